export { InputDecoder } from './input/input-decoder';
export type { ConsoleEvent, FocusEvent, KeyEvent, MouseButton, MouseEvent, PasteEvent, ResizeEvent, ResumeEvent, UnknownEvent } from './input/events';
