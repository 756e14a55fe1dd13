import { CTRL, keyEvent, SHIFT, type KeyEvent } from './events';

/** Control characters that have a key of their own. The driver turns an Enter typed in cooked mode into a line feed. */
const NAMED_CONTROLS: Readonly<Record<number, string>> = {
  0x08: 'backspace',
  0x09: 'tab',
  0x0a: 'enter',
  0x0d: 'enter',
  0x1b: 'escape',
  0x7f: 'backspace',
};

/** The key that gives each control character when Ctrl is held. */
const CONTROL_KEYS = ' abcdefghijklmnopqrstuvwxyz[\\]^_';

/** Further keys that terminals turn into a control character, after the VT100 and xterm. */
const CONTROL_ALIASES: Readonly<Record<string, number>> = {
  '@': 0x00,
  '2': 0x00,
  '3': 0x1b,
  '4': 0x1c,
  '5': 0x1d,
  '6': 0x1e,
  '~': 0x1e,
  '7': 0x1f,
  '/': 0x1f,
  '8': 0x7f,
  '?': 0x7f,
};

/** Whether a character is an upper-case letter, the only kind that shows that Shift was held. */
export function isUpperCase(character: string): boolean {
  const code = character.charCodeAt(0);
  if (code < 0x80) return code >= 0x41 && code <= 0x5a;
  // Nothing from Hiragana to the end of the ideographs has case, and looking it up is slow.
  return (code < 0x3040 || code > 0x9fff) && character !== character.toLowerCase();
}

/** The event for a character that arrived as itself. */
export function characterEvent(character: string, modifiers: number, action?: KeyEvent['action']): KeyEvent {
  const code = character.charCodeAt(0);
  if (code >= 0x20 && code !== 0x7f) {
    const event = keyEvent(character, isUpperCase(character) ? modifiers | SHIFT : modifiers, action);
    if (code >= 0x80 && code < 0xa0) event.text = '';
    return event;
  }
  const name = NAMED_CONTROLS[code];
  return name ? keyEvent(name, modifiers, action) : keyEvent(CONTROL_KEYS[code], modifiers | CTRL, action);
}

/** What a plain terminal sends for a character's key with Ctrl held. */
export function withControl(character: string): string {
  const index = character.charCodeAt(0) < 0x80 ? CONTROL_KEYS.indexOf(character.toLowerCase()) : -1;
  const code = index >= 0 ? index : CONTROL_ALIASES[character];
  return code === undefined ? character : String.fromCharCode(code);
}
