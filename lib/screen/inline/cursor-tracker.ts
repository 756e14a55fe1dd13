// Captured output may draw, as a progress bar or a prompt does. A view must then keep clear of the rows that it uses.
import type { ByteString } from '../../console/streams/taken-writes';
import { type Size, stepSequence } from '../../terminal/geometry';
import { toSevenBit } from '../../text/parse-ansi';
import { stringWidth } from '../../text/width';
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
/** The modes that would spoil other text, and what resets each: no wrapping, insertion, and two character sets. */
const MODES: readonly (readonly [sets: RegExp, reset: string])[] = [
  [/^\[\?7[hl]$/, '[?7h'],
  [/^\[4[hl]$/, '[4l'],
  [/^\(/, '(B'],
  [/^\)/, ')B'],
];
const TAKES_ROOM = /[^\x00-\x08\x0a-\x1f]/;

/** Where the cursor is, in relation to the text. */
interface Place {
  /** Counted from any row, or `NaN` after a move to a fixed place. */
  row: number;
  /** How many rows may have text, from the cursor's row down. */
  rowsInUse: number;
  /** How far up the cursor may go. */
  rowsAbove: number;
  /** It is never taken for 0 by mistake. */
  column: number;
  isAfterText: boolean;
}

const FRESH_ROW: Readonly<Place> = { row: 0, rowsInUse: 0, rowsAbove: Infinity, column: 0, isAfterText: false };

/** Follows the cursor through captured output. Where it is unsure, it takes too many rows to be in use. */
export class CursorTracker {
  readonly #window: () => Size;
  #place: Place = { ...FRESH_ROW };
  #saved: Place | undefined;
  #isScreenBlank = false;
  /** The sequences that have changed a mode, by the ones that change it back. */
  readonly #modes = new Map<string, string>();
  /** The start of a sequence that has not ended. */
  #open = '';
  /** How far `stepAside` has taken the cursor down. */
  #rowsAside = 0;

  constructor(window: () => Size) {
    this.#window = window;
  }

  /** Whether the cursor is at the start of a blank row, with nothing below it. */
  get isClear(): boolean {
    return this.#place.rowsInUse === 0 && this.#place.column === 0 && this.#open === '';
  }

  /** Whether it would be after `bytes`. */
  wouldBeClear(bytes: ByteString): boolean {
    const copy = new CursorTracker(this.#window);
    copy.#place = { ...this.#place };
    copy.#isScreenBlank = this.#isScreenBlank;
    copy.#saved = this.#saved;
    copy.follow(bytes);
    return copy.isClear;
  }

  /** Notes output that is about to be written. Returns it, with any move beyond the `fence` cut short. */
  follow(bytes: ByteString): ByteString {
    const output = bytes.includes('\xc2') ? bytes.replace(EIGHT_BIT_CONTROL, (pair) => toSevenBit(pair[1])) : bytes;
    const unstyled = output.includes(ESC) ? withoutStyles(output) : output;
    if (this.#open === '' && !unstyled.includes(ESC)) {
      this.#passText(unstyled);
      return bytes;
    }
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
      if (allowed === undefined || (written > 0 && index === 0)) return ESC + piece;
      isCutShort = true;
      return allowed + rest;
    });
    return isCutShort ? (text + followed.join('')).slice(written) : bytes;
  }

  /** Ends a sequence that is still open, so that it cannot take in other text. */
  endSequence(): string {
    if (this.#open === '') return '';
    this.#open = '';
    this.#place.column ||= 1;
    this.#place.rowsInUse ||= 1;
    return STRING_TERMINATOR;
  }

  /** Takes the cursor below the text, and resets the modes. With `mayStay`, it stays at the end of the last row. */
  stepAside(mayStay: boolean): string {
    const { rowsInUse, column, isAfterText } = this.#place;
    const resets = this.#modes.size > 0 ? [...this.#modes.keys()].join('') : '';
    const stays = mayStay && rowsInUse === 1 && isAfterText;
    this.#rowsAside = stays ? 0 : rowsInUse;
    return stays ? resets : resets + (column === 0 ? '' : '\r') + '\r\n'.repeat(rowsInUse);
  }

  /** Undoes `stepAside`. */
  stepBack(): string {
    const up = stepSequence(-this.#rowsAside, 'B', 'A');
    this.#rowsAside = 0;
    return this.#modes.size > 0 ? up + [...this.#modes.values()].join('') : up;
  }

  /** Notes that other text has been written since `stepAside`. The output goes on below it, and may not move up to it. */
  fence(): void {
    this.#place = { ...FRESH_ROW, rowsAbove: 0 };
    this.#saved = undefined;
    this.#isScreenBlank = false;
    this.#rowsAside = 0;
  }

  #passText(text: ByteString): void {
    const place = this.#place;
    let start = 0;
    for (let end; (end = text.indexOf('\n', start)) >= 0; start = end + 1) {
      if (place.rowsAbove < Infinity) this.#passLine(text.slice(start, end));
      place.rowsInUse = Math.max(place.rowsInUse - 1, 0);
      // Beyond the top of the window, the fence is out of reach.
      place.rowsAbove = place.rowsAbove < this.#window().rows ? place.rowsAbove + 1 : Infinity;
      place.row++;
      this.#setColumn(0);
      this.#isScreenBlank = false;
    }
    if (start < text.length) this.#passLine(text.slice(start));
  }

  #passLine(line: ByteString): void {
    const place = this.#place;
    const { columns } = this.#window();
    line.split('\r').forEach((part, index) => {
      if (index > 0) this.#setColumn(0);
      if (!TAKES_ROOM.test(part)) return;
      const end = place.column + (stringWidth(Buffer.from(part, 'latin1').toString()) || 1);
      const wrapped = this.#modes.has('\x1b[?7h') ? 0 : Math.floor((end - 1) / columns);
      place.rowsAbove += wrapped;
      place.column = end - wrapped * columns;
      place.isAfterText = true;
      place.rowsInUse ||= 1;
      this.#isScreenBlank = false;
    });
  }

  #setColumn(column: number): void {
    this.#place.column = column;
    this.#place.isAfterText = false;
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
        this.#setColumn(0);
        return this.#moveUp(count, '\r');
      case 'B':
      case 'E':
        place.row += count;
        // The bottom of the screen may stop it sooner.
        place.rowsAbove += Math.min(count, place.rowsInUse);
        place.rowsInUse = Math.max(place.rowsInUse - count, 0);
        this.#setColumn(final === 'E' ? 0 : place.column);
        break;
      case 'C':
        this.#setColumn(place.column + count);
        break;
      case 'D':
        // The width of the text is an estimate.
        this.#setColumn(place.column === 0 || count >= this.#window().columns ? 0 : Math.max(place.column - count, 1));
        break;
      case 'G':
        this.#setColumn(count - 1);
        break;
      case 'H':
      case 'f':
        this.#moveTo(count, second || 1);
        break;
      case 'J':
        this.#eraseInDisplay(first);
        break;
      case 'K':
        if (place.rowsInUse === 1 && (first === 2 || (first === 0 && place.column === 0))) place.rowsInUse = 0;
        break;
      case 'ESC c':
        this.#eraseInDisplay(2);
        this.#moveTo(1, 1);
        this.#modes.clear();
        break;
      case 's':
      case 'ESC 7':
        place.row ||= 0;
        this.#saved = { ...place };
        break;
      case 'u':
      case 'ESC 8':
        return this.#restore();
      default:
        this.#noteMode(whole);
    }
    return undefined;
  }

  #noteMode(sequence: string): void {
    const reset = MODES.find(([sets]) => sets.test(sequence))?.[1];
    if (reset === sequence) this.#modes.delete(ESC + reset);
    else if (reset) this.#modes.set(ESC + reset, ESC + sequence);
  }

  #moveUp(count: number, after: string): string | undefined {
    const place = this.#place;
    const allowed = Math.min(count, place.rowsAbove);
    place.row -= allowed;
    place.rowsAbove -= allowed;
    place.rowsInUse = Math.min(place.rowsInUse + allowed, this.#window().rows);
    place.isAfterText = false;
    return allowed === count ? undefined : stepSequence(-allowed, 'B', 'A') + after;
  }

  /** A place that was saved before the fence is out of reach. */
  #restore(): string | undefined {
    const saved = this.#saved;
    if (!saved) return '';
    const { row, rowsInUse } = this.#place;
    const rows = Number.isNaN(row) ? saved.rowsInUse || 1 : Math.max(rowsInUse + row - saved.row, 0);
    this.#place = { ...saved, rowsInUse: Math.min(rows, this.#window().rows) };
    return undefined;
  }

  /** Counts from 1, as the sequence does. */
  #moveTo(row: number, column: number): void {
    const rowsInUse = this.#isScreenBlank ? 0 : Math.max(this.#window().rows - row + 1, 1);
    this.#place = { ...FRESH_ROW, row: NaN, rowsInUse, column: column - 1 };
  }

  #eraseInDisplay(part: number): void {
    const place = this.#place;
    if (part === 2) this.#isScreenBlank = true;
    if (part === 2 || (part === 0 && place.column === 0)) place.rowsInUse = 0;
    else if (part === 0) place.rowsInUse = Math.min(place.rowsInUse, 1);
  }
}
