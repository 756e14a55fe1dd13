// Captured output may draw, as a progress bar or a prompt does. A view must then keep clear of the rows that it uses.
import type { ByteString } from '../../console/streams/taken-writes';
import { stepSequence } from '../../terminal/geometry';
import { withoutStyles } from './log-lines';

const ESC = '\x1b';
/** Ends a control string, cuts any other sequence off, and otherwise does nothing. */
const STRING_TERMINATOR = '\x1b\\';
/** The one-character forms of DCS, SOS, CSI, ST, OSC, PM and APC, in UTF-8. */
const EIGHT_BIT_CONTROL = /\xc2[\x90\x98\x9b-\x9f]/g;
/** What follows `ESC` in a whole sequence. A control string that ends with ST counts as cut off by it. */
const SEQUENCE = /^(?:\[([\d;]*)([@-~])|\[[0-?]*[ -/]*[@-~]|\][^\x07]*\x07|[ -/]+[0-~]|(?![[\]PX^_k])[0-~])/;
/** This much of an unfinished sequence tells what kind it is. */
const SEQUENCE_START = 64;
const TAKES_ROOM = /[^\x00-\x08\x0a-\x1f]/;

/** Where the cursor is, in relation to the text. */
interface Place {
  /** Counted from any row, or `NaN` after a move to a fixed place. */
  row: number;
  /** How many rows may have text, from the cursor's row down. */
  rowsInUse: number;
  /** How far up the cursor may go. */
  rowsAbove: number;
  column: 'first' | 'after text' | 'other';
}

/** Follows the cursor through captured output. Where it is unsure, it takes too many rows to be in use. */
export class CursorTracker {
  readonly #windowRows: () => number;
  #place: Place = { row: 0, rowsInUse: 0, rowsAbove: Infinity, column: 'first' };
  #saved: Place | undefined;
  #isScreenBlank = false;
  #wraps = true;
  /** The start of a sequence that has not ended. */
  #open = '';
  /** How far `stepAside` has taken the cursor down. */
  #rowsAside = 0;

  constructor(windowRows: () => number) {
    this.#windowRows = windowRows;
  }

  /** Whether the cursor is at the start of a blank row, with nothing below it. */
  get isClear(): boolean {
    return this.#place.rowsInUse === 0 && this.#place.column === 'first' && this.#open === '';
  }

  /** Whether it would be after `bytes`. */
  wouldBeClear(bytes: ByteString): boolean {
    const copy = new CursorTracker(this.#windowRows);
    copy.#place = { ...this.#place };
    copy.#isScreenBlank = this.#isScreenBlank;
    copy.#saved = this.#saved;
    copy.follow(bytes);
    return copy.isClear;
  }

  /** Notes output that is about to be written. Returns it, with any move beyond the `fence` cut short. */
  follow(bytes: ByteString): ByteString {
    const output = bytes.includes('\xc2') ? bytes.replace(EIGHT_BIT_CONTROL, toSevenBit) : bytes;
    const unstyled = output.includes(ESC) ? withoutStyles(output) : output;
    if (this.#open === '' && !unstyled.includes(ESC)) {
      this.#passText(unstyled);
      return bytes;
    }
    const isContinued = this.#open !== '';
    const [text, ...pieces] = (this.#open + output).split(ESC);
    const written = this.#open.length;
    let isCutShort = false;
    this.#passText(text);
    const followed = pieces.map((piece, index) => {
      const sequence = SEQUENCE.exec(piece);
      this.#open = sequence ? '' : ESC + piece.slice(0, SEQUENCE_START);
      if (!sequence) return ESC + piece;
      const rest = piece.slice(sequence[0].length);
      const allowed = this.#passSequence(sequence);
      this.#passText(rest);
      if (allowed === undefined || (isContinued && index === 0)) return ESC + piece;
      isCutShort = true;
      return allowed + rest;
    });
    return isCutShort ? (text + followed.join('')).slice(written) : bytes;
  }

  /** Ends a sequence that is still open, so that it cannot take in other text. */
  endSequence(): string {
    if (this.#open === '') return '';
    this.#open = '';
    this.#place.column = 'other';
    this.#place.rowsInUse ||= 1;
    return STRING_TERMINATOR;
  }

  /** Takes the cursor below the text, and turns wrapping on. With `mayStay`, it stays at the end of the last row. */
  stepAside(mayStay = false): string {
    const { rowsInUse, column } = this.#place;
    const wrap = this.#wraps ? '' : '\x1b[?7h';
    const stays = mayStay && rowsInUse === 1 && column === 'after text';
    this.#rowsAside = stays ? 0 : rowsInUse;
    return stays ? wrap : wrap + (column === 'first' ? '' : '\r') + '\r\n'.repeat(rowsInUse);
  }

  /** Undoes `stepAside`. */
  stepBack(): string {
    const up = stepSequence(-this.#rowsAside, 'B', 'A');
    this.#rowsAside = 0;
    return this.#wraps ? up : `${up}\x1b[?7l`;
  }

  /** Notes that other text has been written since `stepAside`. The output goes on below it, and may not move up to it. */
  fence(): void {
    this.#place = { row: 0, rowsInUse: 0, rowsAbove: 0, column: 'first' };
    this.#saved = undefined;
    this.#isScreenBlank = false;
    this.#rowsAside = 0;
  }

  #passText(text: ByteString): void {
    const place = this.#place;
    let start = 0;
    for (let end; (end = text.indexOf('\n', start)) >= 0; start = end + 1) {
      place.rowsInUse = Math.max(place.rowsInUse - 1, 0);
      place.rowsAbove++;
      place.row++;
      place.column = 'first';
      this.#isScreenBlank = false;
    }
    if (start === text.length) return;
    const parts = text.slice(start).split('\r');
    if (parts.length > 1) place.column = 'first';
    if (TAKES_ROOM.test(parts.at(-1)!)) place.column = 'after text';
    if (!parts.some((part) => TAKES_ROOM.test(part))) return;
    place.rowsInUse ||= 1;
    this.#isScreenBlank = false;
  }

  /** Returns what to write in place of the sequence, if it would go beyond the fence. */
  #passSequence([whole, parameters, final]: RegExpExecArray): string | undefined {
    const place = this.#place;
    const [first, second] = (parameters ?? '').split(';').map(Number);
    const count = first || 1;
    switch (final ?? `ESC ${whole}`) {
      case 'A':
      case 'ESC M':
        return this.#moveUp(count, '');
      case 'F':
        place.column = 'first';
        return this.#moveUp(count, '\r');
      case 'B':
      case 'E':
        place.row += count;
        // The bottom of the screen may stop it sooner.
        place.rowsAbove += Math.min(count, place.rowsInUse);
        place.rowsInUse = Math.max(place.rowsInUse - count, 0);
        if (final === 'E') place.column = 'first';
        else if (place.column === 'after text') place.column = 'other';
        break;
      case 'C':
      case 'D':
        if (final === 'C' || place.column !== 'first') place.column = 'other';
        break;
      case 'G':
        place.column = count === 1 ? 'first' : 'other';
        break;
      case 'H':
      case 'f':
        this.#moveTo(count, second || 1);
        break;
      case 'J':
        this.#eraseInDisplay(first);
        break;
      case 'K':
        if (place.rowsInUse === 1 && (first === 2 || (first === 0 && place.column === 'first'))) place.rowsInUse = 0;
        break;
      case 'ESC c':
        this.#eraseInDisplay(2);
        this.#moveTo(1, 1);
        this.#wraps = true;
        break;
      case 's':
      case 'ESC 7':
        place.row ||= 0;
        this.#saved = { ...place };
        break;
      case 'u':
      case 'ESC 8':
        return this.#restore();
      case 'ESC [?7h':
      case 'ESC [?7l':
        this.#wraps = whole.endsWith('h');
    }
    return undefined;
  }

  #moveUp(count: number, after: string): string | undefined {
    const place = this.#place;
    const allowed = Math.min(count, place.rowsAbove);
    place.row -= allowed;
    place.rowsAbove -= allowed;
    place.rowsInUse = Math.min(place.rowsInUse + allowed, this.#windowRows());
    if (place.column === 'after text') place.column = 'other';
    return allowed === count ? undefined : stepSequence(-allowed, 'B', 'A') + after;
  }

  /** A place that was saved before the fence is out of reach. */
  #restore(): string | undefined {
    const saved = this.#saved;
    if (!saved) return '';
    const { row, rowsInUse } = this.#place;
    const rows = Number.isNaN(row) ? saved.rowsInUse || 1 : Math.max(rowsInUse + row - saved.row, 0);
    this.#place = { ...saved, rowsInUse: Math.min(rows, this.#windowRows()) };
    return undefined;
  }

  /** Counts from 1, as the sequence does. */
  #moveTo(row: number, column: number): void {
    const rowsInUse = this.#isScreenBlank ? 0 : Math.max(this.#windowRows() - row + 1, 1);
    this.#place = { row: NaN, rowsInUse, rowsAbove: Infinity, column: column === 1 ? 'first' : 'other' };
  }

  #eraseInDisplay(part: number): void {
    const place = this.#place;
    if (part === 2) this.#isScreenBlank = true;
    if (part === 2 || (part === 0 && place.column === 'first')) place.rowsInUse = 0;
    else if (part === 0) place.rowsInUse = Math.min(place.rowsInUse, 1);
  }
}

function toSevenBit(control: ByteString): string {
  return ESC + String.fromCharCode(control.charCodeAt(1) - 0x40);
}
