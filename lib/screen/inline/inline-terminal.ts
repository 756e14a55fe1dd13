import type { Capabilities } from '../../terminal/capabilities';
import type { Position } from '../../terminal/geometry';
import { INDEX, LOST } from '../cursor';
import type { Slide } from '../find-scrolls';
import { Grid } from '../grid';
import { type Line, NO_HASH, PLAIN, SPACE, TAIL, UNKNOWN } from '../line';
import type { PenTable } from '../pen-table';
import { MOST_BYTES, Terminal } from '../terminal';

/** From the start of a row. The erasure begins in the second column: at the home position, tmux would save the screen. */
const ERASE_BELOW = '\x1b[C\x1b[J\r\x1b[K';
/** In kitty and GNU screen an erased row is still part of a soft-wrapped line, so new rows take the place of the old. */
const REPLACE_ROWS = '\x1b[500L';
/** With reverse wrapping, a backspace in the first column goes up a row, but only within one soft-wrapped line. */
const REVERSE_WRAP_ON = '\x1b[?45h';
const REVERSE_WRAP_OFF = '\x1b[?45l';
/** A move by this much more than the width reaches the edge even if the window has just been widened. */
const BEYOND_THE_EDGE = 800;

/** The columns that a view may use. On a terminal that wraps at once, the last would move the cursor down. */
export function usableColumns(columns: number, { deferredWrap }: Capabilities): number {
  return deferredWrap ? columns : Math.max(columns - 1, 1);
}

/** As the painter sees it. Inserting characters would push cells into a last column that the view does not use. */
function withinUsableColumns(capabilities: Capabilities): Capabilities {
  return capabilities.deferredWrap ? capabilities : { ...capabilities, deferredWrap: true, editCharacters: false };
}

/**
 * A model of the rows below the user's text. Nobody knows where they are on the screen, so every move is relative.
 *
 * When a window narrows, xterm.js rewraps every line but the cursor's, and does not move the cursor along. So there the
 * rows are joined into one soft-wrapped line, which it then leaves alone.
 */
export class InlineTerminal extends Terminal {
  #isJoined = false;
  /** Whether the last row is known to reach the last column, which decides how the joined line would be rewrapped. */
  #isPadded = false;

  constructor(capabilities: Capabilities, pens: PenTable) {
    super(withinUsableColumns(capabilities), pens, true);
  }

  get isJoined(): boolean {
    return this.#isJoined;
  }

  /** Writes ASCII. */
  write(sequence: string): void {
    this.out.reserve(sequence.length + MOST_BYTES);
    this.out.ascii(sequence);
  }

  moveTo(row: number, column: number): void {
    this.out.reserve(MOST_BYTES);
    this.cursor.moveTo(row, column);
  }

  /** Reaches a place that is one blank cell to the right by writing a space, as after a typed one. */
  passBlank({ row, column }: Position): void {
    const { glyphs, pens } = this.shown.lines[row];
    if (this.cursor.row !== row || column === 0 || this.cursor.column !== column - 1) return;
    if (glyphs[column - 1] === SPACE && pens[column - 1] === PLAIN) this.#writeSpace(row, column - 1, PLAIN);
  }

  /** Gives up the rows without erasing them. */
  forget(): void {
    this.shown = new Grid(0, 0);
  }

  /** Goes to the start of an empty row, and erases all below. The spaces wrap only if this row has text. */
  startFreshRow(columns: number): void {
    this.write(`${' '.repeat(columns)}\r`);
    this.#eraseBelow();
  }

  /** Erases the rows, and leaves the cursor where they began. */
  erase(): void {
    this.moveTo(0, 0);
    this.#eraseBelow();
    this.forget();
  }

  /** Like `erase`, after the terminal may have rewrapped the rows. When in doubt, it leaves a row too many. */
  eraseAfterResize(columns: number): void {
    const { cursor, out } = this;
    if (columns <= this.shown.columns) {
      cursor.column = LOST;
      return this.erase();
    }
    if (this.#isJoined) {
      const doubt = this.#rowsSavedByRewrapping(columns);
      cursor.column = LOST;
      this.moveTo(doubt, 0);
      if (doubt > 0) this.write(REVERSE_WRAP_ON + '\b\r'.repeat(doubt) + REVERSE_WRAP_OFF);
      this.#eraseBelow();
    } else {
      // If the first row was reached by wrapping, it may now be the end of the user's line.
      this.moveTo(0, cursor.column);
      if (cursor.column > 0) out.command(cursor.column, 'D');
      this.startFreshRow(columns);
    }
    this.forget();
  }

  /** Takes one row, from the start of the empty row that the cursor is on. */
  open(columns: number, joins: boolean): void {
    this.shown = new Grid(1, columns);
    this.cursor.row = this.cursor.column = 0;
    this.#isJoined = joins && columns > 1;
    this.#isPadded = false;
  }

  /** Adds blank rows at the bottom, scrolling the screen if need be, or gives some back. */
  setRows(rows: number): void {
    const before = this.shown.rows;
    if (rows === before) return;
    if (rows < before) {
      this.moveTo(rows, 0);
      this.#eraseBelow();
    }
    this.shown = this.shown.resized(rows, this.shown.columns);
    this.#isPadded = false;
    if (this.#isJoined) for (let row = before; row < rows; row++) this.#join(row);
    else if (rows > before) this.moveTo(rows - 1, 0);
  }

  /** Moves the rows down, and leaves the cursor on the first of `count` blank ones above them. All must fit the window. */
  insertAbove(count: number): void {
    // Scrolling with SU would lose the top line in xterm.js, and scrolling between margins would in Zellij.
    this.moveTo(this.shown.rows - 1, 0);
    this.write(INDEX.repeat(count));
    this.cursor.row += count;
    this.commandAt(0, 0, count, 'L');
  }

  /** Scrolls without margins, which would need the rows' place on the screen. */
  override scroll({ start, end, distance }: Slide): void {
    if (!this.capabilities.editLines) return;
    const count = Math.abs(distance);
    const blank = distance > 0 ? start : end - count;
    this.commandAt(distance > 0 ? end - count : start, 0, count, 'M');
    if (distance > 0 || end < this.shown.rows) this.commandAt(blank, 0, count, 'L');
    this.shown.scroll(start, end, distance);
    if (!this.#isJoined) return;
    this.#isPadded = false;
    if (start === 0 && distance < 0) {
      // The row that is now the first would count as the end of the user's last line.
      this.commandAt(0, 0, 1, 'K');
      this.shown.erase(0, 1);
    }
    for (let row = Math.max(blank, 1); row <= Math.min(blank + count, this.shown.rows - 1); row++) this.#join(row);
  }

  /**
   * Call it before painting a row. Erasing from the first column would part the row from the one above, so
   * a blank there is written now. Returns whether that was all that the row needed.
   */
  keepJoin(row: number, wanted: Line): boolean {
    if (!this.#isJoined || row === 0) return false;
    if (row === this.shown.rows - 1) this.#isPadded = false;
    const { glyphs, pens } = this.shown.lines[row];
    if (wanted.glyphs[0] !== SPACE || (glyphs[0] === SPACE && pens[0] === wanted.pens[0])) return false;
    this.#writeSpace(row, 0, wanted.pens[0]);
    this.#noteSpace(row, 0, wanted.pens[0]);
    return wanted.equals(this.shown.lines[row]);
  }

  /** Makes joined rows a line of full rows, which a slightly wider window cannot hold in fewer. */
  pad(): void {
    const { rows, columns, lines } = this.shown;
    if (!this.#isJoined || this.#isPadded || rows === 1) return;
    const { glyphs, pens } = lines[rows - 1];
    if (glyphs[columns - 1] === SPACE) this.#writeSpace(rows - 1, columns - 1, pens[columns - 1]);
    this.#isPadded = true;
  }

  /**
   * The most rows by which the cursor can have come nearer to the user's text. A terminal that rewraps the joined line
   * moves the cursor with its cell; xterm.js with `reflowCursorLine` moves it up by all the rows that are saved.
   */
  #rowsSavedByRewrapping(columns: number): number {
    const { rows, columns: before } = this.shown;
    const { row, column } = this.cursor;
    const length = (rows - 1) * before + (this.#isPadded ? before : 1);
    return Math.max(rows - Math.ceil(length / columns), row - Math.floor((row * before + column) / columns));
  }

  #eraseBelow(): void {
    this.write((this.capabilities.editLines ? REPLACE_ROWS : '') + ERASE_BELOW);
  }

  /** Wraps from the row above into `row`. */
  #join(row: number): void {
    const { cursor, shown } = this;
    this.moveTo(row - 1, cursor.column);
    this.pen.use(PLAIN);
    this.out.command(shown.columns + BEYOND_THE_EDGE, 'C');
    this.out.ascii('  ');
    cursor.row = row;
    cursor.column = 1;
    this.#noteSpace(row - 1, shown.columns - 1, PLAIN);
    this.#noteSpace(row, 0, PLAIN);
  }

  #writeSpace(row: number, column: number, pen: number): void {
    this.moveTo(row, column);
    this.pen.use(pen);
    this.out.byte(SPACE);
    this.cursor.column = column + 1 < this.shown.columns ? column + 1 : LOST;
  }

  #noteSpace(row: number, column: number, pen: number): void {
    const line = this.shown.lines[row];
    if (line.glyphs[column] === TAIL) line.glyphs[column - 1] = UNKNOWN;
    if (line.glyphs[column + 1] === TAIL) line.glyphs[column + 1] = UNKNOWN;
    line.fill(column, column + 1, SPACE, pen);
    line.hash = NO_HASH;
  }
}
