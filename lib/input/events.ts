/** A key going down, repeating or coming up. */
export interface KeyEvent {
  type: 'key';
  /** The character (`'a'`, `'A'`, `' '`; Ctrl-A is `'a'` with `ctrl`), or a name such as `'up'`, `'f5'` or `'enter'`. */
  key: string;
  /** What the key types, or `''`. */
  text: string;
  ctrl: boolean;
  alt: boolean;
  shift: boolean;
  /** The Super, Command, Windows or Meta key. */
  meta: boolean;
  action: 'press' | 'repeat' | 'release';
}

/** A mouse button, a direction of the wheel, or `'none'` for a move. */
export type MouseButton =
  'left' | 'middle' | 'right' | 'back' | 'forward' | 'none' | 'wheel-up' | 'wheel-down' | 'wheel-left' | 'wheel-right';

/** A mouse report. Rows and columns start at 0. */
export interface MouseEvent {
  type: 'mouse';
  action: 'press' | 'release' | 'drag' | 'move' | 'wheel';
  button: MouseButton;
  row: number;
  column: number;
  ctrl: boolean;
  alt: boolean;
  shift: boolean;
}

/** Pasted text, exactly as the terminal sent it. */
export interface PasteEvent {
  type: 'paste';
  text: string;
}

/** The terminal's window gained or lost the focus. */
export interface FocusEvent {
  type: 'focus';
  focused: boolean;
}

/** The terminal has a new size. */
export interface ResizeEvent {
  type: 'resize';
  rows: number;
  columns: number;
}

/** The process was stopped and has the terminal again; what it drew may be gone. */
export interface ResumeEvent {
  type: 'resume';
}

/** An escape sequence that is no key or report. */
export interface UnknownEvent {
  type: 'unknown';
  bytes: Uint8Array;
}

/** Anything that a console reports. */
export type ConsoleEvent = KeyEvent | MouseEvent | PasteEvent | FocusEvent | ResizeEvent | ResumeEvent | UnknownEvent;

/**
 * Takes decoded events. `character` is what `getch` gives for a key, where the event alone does not say:
 * both 7f and 08 are Backspace.
 */
export type EventSink = (event: ConsoleEvent, character?: string) => void;

/** Modifier bits, in the order that xterm and kitty number them. */
export const SHIFT = 1;
export const ALT = 2;
export const CTRL = 4;
export const META = 8;

/** Whether `key` is one character, and so no name. */
export function isCharacter(key: string): boolean {
  return key.length === 1 || (key.length === 2 && key.codePointAt(0)! > 0xffff);
}

/** Makes the event for a key. A character types itself, unless it comes up or Ctrl, Alt or Meta is held. */
export function keyEvent(key: string, modifiers = 0, action: KeyEvent['action'] = 'press'): KeyEvent {
  return {
    type: 'key',
    key,
    text: modifiers <= SHIFT && action !== 'release' && isCharacter(key) ? key : '',
    ctrl: (modifiers & CTRL) !== 0,
    alt: (modifiers & ALT) !== 0,
    shift: (modifiers & SHIFT) !== 0,
    meta: (modifiers & META) !== 0,
    action,
  };
}
