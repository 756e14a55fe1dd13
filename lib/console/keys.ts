// Gauche's view of a key, as `getch` gives it.
import { withControl } from '../input/characters';
import { isCharacter, type KeyEvent } from '../input/events';

/** What a read gives once the input is closed. */
export const EOF: unique symbol = Symbol.for('text-console.EOF');

/** The name of a key that is no character. */
export type SpecialKey =
  | `KEY_${'UP' | 'DOWN' | 'LEFT' | 'RIGHT' | 'HOME' | 'END' | 'INS' | 'DEL' | 'PGDN' | 'PGUP'}`
  | `KEY_F${1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12}`;

/** One character, a special key's name, a character with Alt, or `EOF`. */
export type Key = SpecialKey | (string & {}) | ['ALT', string] | typeof EOF;

const SPECIAL_KEYS: Readonly<Record<string, SpecialKey | undefined>> = {
  up: 'KEY_UP',
  down: 'KEY_DOWN',
  left: 'KEY_LEFT',
  right: 'KEY_RIGHT',
  home: 'KEY_HOME',
  end: 'KEY_END',
  insert: 'KEY_INS',
  delete: 'KEY_DEL',
  'page-down': 'KEY_PGDN',
  'page-up': 'KEY_PGUP',
};

const CONTROL_KEYS: Readonly<Record<string, string | undefined>> = {
  enter: '\r',
  tab: '\t',
  escape: '\x1b',
  backspace: '\x7f',
};

/** The character that a plain terminal sends for a key, Alt apart; `undefined` if it sends a sequence. */
export function characterOf({ key, ctrl }: KeyEvent): string | undefined {
  if (isCharacter(key)) return ctrl ? withControl(key) : key;
  return key === 'backspace' && ctrl ? '\b' : CONTROL_KEYS[key];
}

/** What `getch` gives for a key event; `undefined` if it passes over it. */
export function keyOf(event: KeyEvent, character = characterOf(event)): Key | undefined {
  if (event.action === 'release') return undefined;
  if (character !== undefined) return event.alt || event.meta ? ['ALT', character] : character;
  return /^f([1-9]|1[0-2])$/.test(event.key) ? `KEY_${event.key.toUpperCase()}` : SPECIAL_KEYS[event.key];
}
