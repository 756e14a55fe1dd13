import type { Capabilities } from '../terminal/capabilities';
import { Cursor } from './cursor';
import type { Slide } from './find-scrolls';
import { FrameBytes } from './frame-bytes';
import { Grid } from './grid';
import { firstDifference, PLAIN, SPACE, UNKNOWN, WIDE } from './line';
import type { PenTable } from './pen-table';
import { PenWriter } from './pen-writer';

/** More than the bytes of any one operation, or of one cell with its move and its pen, graphemes aside. */
export const MOST_BYTES = 128;

/**
 * A model of the terminal: its cells, its cursor and its pen. Each operation here writes a sequence and changes the
 * cells to match. With the plain pen, it does not matter whether the terminal erases with the background colour.
 */
export class Terminal {
  readonly capabilities: Capabilities;
  readonly out = new FrameBytes();
  readonly cursor: Cursor;
  readonly pen: PenWriter;
  shown = new Grid(0, 0);

  constructor(capabilities: Capabilities, pens: PenTable, relative = false) {
    this.capabilities = capabilities;
    this.cursor = new Cursor(this.out, capabilities.axisMoves, relative);
    this.pen = new PenWriter(this.out, pens, capabilities.colorDepth);
  }

  /** Erases from the start of a row to the end of the screen. Unlike ED 2 and 3, this leaves the scrollback alone. */
  eraseFrom(row: number): void {
    this.commandAt(row, 0, 1, 'J');
    this.shown.erase(row);
  }

  /** Scrolls some rows, if the terminal has a way to. Scrolls come first in a frame, while the pen is plain. */
  scroll({ start, end, distance }: Slide): void {
    const { editLines, scrollRegion } = this.capabilities;
    const count = Math.abs(distance);
    const reachesBottom = end === this.shown.rows;
    if (editLines && reachesBottom) this.commandAt(start, 0, count, distance > 0 ? 'L' : 'M');
    else if (reachesBottom && start === 0) this.#scrollRegion(start, end, distance);
    else if (scrollRegion) {
      // A deletion and an insertion would be as short, but would make the rows below jump for a moment.
      this.#setRegion(`${start + 1};${end}`);
      this.#scrollRegion(start, end, distance);
      this.#setRegion('');
    } else if (editLines) {
      this.commandAt(distance > 0 ? end - count : start, 0, count, 'M');
      this.commandAt(distance > 0 ? start : end - count, 0, count, 'L');
    } else return;
    this.shown.scroll(start, end, distance);
  }

  /** Shifts some cells of a row sideways. The terminal must have `editCharacters`. */
  shift(row: number, { start, end, distance }: Slide): void {
    const count = Math.abs(distance);
    const [deleteAt, insertAt] = distance > 0 ? [end - count, start] : [start, end - count];
    const { columns, blank } = this.shown;
    const reachesEdge = end === columns;
    const line = this.shown.lines[row];
    if (distance < 0 || !reachesEdge) {
      // Deleting past the end of the text makes urxvt take the line for shorter than it is, when copying or rewrapping.
      const isLast = firstDifference(line, blank, deleteAt + count, columns) === columns;
      this.commandAt(row, deleteAt, isLast ? 1 : count, isLast ? 'K' : 'P');
      // kitty 0.26 blanks a wide character that a deletion brings under the cursor. An interned one may be wide there.
      if (line.glyphs[deleteAt + count] >= WIDE) line.glyphs[deleteAt + count] = UNKNOWN;
    }
    if (distance > 0 || !reachesEdge) this.commandAt(row, insertAt, count, '@');
    const from = distance > 0 ? start : start + count;
    line.glyphs.copyWithin(from + distance, from, from + end - start - count);
    line.pens.copyWithin(from + distance, from, from + end - start - count);
    line.fill(insertAt, insertAt + count, SPACE, PLAIN);
  }

  protected commandAt(row: number, column: number, count: number, final: string): void {
    this.out.reserve(MOST_BYTES);
    this.pen.use(PLAIN);
    this.cursor.moveTo(row, column);
    this.out.command(count, final);
  }

  #setRegion(parameters: string): void {
    this.out.reserve(MOST_BYTES);
    this.out.ascii(`\x1b[${parameters}r`);
    this.cursor.lose();
  }

  #scrollRegion(start: number, end: number, distance: number): void {
    const count = Math.abs(distance);
    this.out.reserve(MOST_BYTES + 2 * count);
    if (this.capabilities.scrollCommands) return this.out.command(count, distance > 0 ? 'T' : 'S');
    this.cursor.moveTo(distance > 0 ? start : end - 1, 0);
    this.out.ascii((distance > 0 ? '\x1bM' : '\n').repeat(count));
  }
}
