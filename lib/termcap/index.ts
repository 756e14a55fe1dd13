export type { Capability } from './capability';
export { parseTerminfo, type Terminfo } from './terminfo';
export { loadTerminfo, type TerminfoOptions } from './terminfo-search';
