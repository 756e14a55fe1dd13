export type { Capability } from './capability';
export type { Output } from './output';
export { tgetent, type Termcap, type TermcapOptions } from './termcap';
export { parseTerminfo, type Terminfo } from './terminfo';
export { loadTerminfo, type TerminfoOptions } from './terminfo-search';
