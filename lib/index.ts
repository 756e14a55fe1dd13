export { InputDecoder } from './input/input-decoder';
export type {
  ConsoleEvent,
  FocusEvent,
  KeyEvent,
  MouseButton,
  MouseEvent,
  PasteEvent,
  ResizeEvent,
  ResumeEvent,
  UnknownEvent,
} from './input/events';
export type { ColorDepth } from './console/capabilities';
export { Console } from './console/console';
export type { Position, Size } from './console/device';
export { EOF, type Key, type SpecialKey } from './console/keys';
export type { CursorShape } from './console/look';
export type { ConsoleOptions, WaitOptions } from './console/options';
export { makeDefaultConsole, vt100Compatible, withConsole } from './console/select';
export { Vt100Console, type Vt100ConsoleOptions } from './console/vt100-console';
export { WindowsConsole, type WindowsConsoleOptions } from './console/windows/windows-console';
export type { Mode } from './termios/modes';
export type { Attribute, Color, Style } from './text/style';
export { Screen, type Rectangle } from './screen/screen';
export { stringWidth } from './text/width';
