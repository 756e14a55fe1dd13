export {
  isatty,
  tcflow,
  tcflush,
  tcgetattr,
  tcgetpgrp,
  tcgetwinsize,
  tcsendbreak,
  tcsetattr,
  tcsetpgrp,
  tcsetwinsize,
  ttyname,
  type NewWindowSize,
  type WindowSize,
} from './calls';
export { constants, type Constants } from './constants';
export type { Port } from './port';
export { Termios } from './termios';
