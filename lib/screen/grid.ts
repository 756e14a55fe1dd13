import type { Position } from '../terminal/geometry';
import { CELL_BYTES, Line, SPACE, WIDE } from './line';

/** A rectangle of cells in one block of memory. It starts blank. */
export class Grid {
  readonly rows: number;
  readonly columns: number;
  readonly lines: Line[] = [];
  /** A line of plain spaces, to compare and copy. Nothing draws on it. */
  readonly blank: Line;
  readonly #bytes: Uint8Array;

  constructor(rows: number, columns: number) {
    this.rows = rows;
    this.columns = columns;
    this.blank = new Line(columns);
    const memory = new ArrayBuffer(rows * columns * CELL_BYTES);
    this.#bytes = new Uint8Array(memory);
    for (let row = 0; row < rows; row++) {
      this.lines.push(new Line(columns, memory, row * columns * CELL_BYTES));
    }
  }

  /** Blanks a grid that is drawn on. The hashes of such a grid's lines are set anew for each frame. */
  clear(): void {
    if (this.rows === 0) return;
    // Doubling the blank part takes a few native calls, instead of one for each line.
    const bytes = this.#bytes;
    bytes.set(this.blank.bytes);
    for (let done = this.blank.bytes.length; done < bytes.length; done *= 2) bytes.copyWithin(done, 0, done);
  }

  /** Blanks the lines from `start` up to `end`. */
  erase(start: number, end = this.rows): void {
    for (let row = start; row < end; row++) this.lines[row].copy(this.blank);
  }

  /** The row after the last that is not blank, or `least` if that is more. */
  endOfText(least = 0): number {
    let end = this.rows;
    while (end > least && this.lines[end - 1].equals(this.blank)) end--;
    return end;
  }

  contains({ row, column }: Position): boolean {
    return row >= 0 && row < this.rows && column >= 0 && column < this.columns;
  }

  /** A copy of this grid's cells, made in `spare` if that has the right size. Neither may have been scrolled. */
  copyOver(spare: Grid | undefined): Grid {
    if (spare?.rows !== this.rows || spare.columns !== this.columns) return this.resized(this.rows, this.columns);
    spare.#bytes.set(this.#bytes);
    return spare;
  }

  /** Moves the lines from `start` up to `end` down by `distance`, or up if it is negative. Blank ones come in. */
  scroll(start: number, end: number, distance: number): void {
    const count = Math.abs(distance);
    const lost = this.lines.splice(distance > 0 ? end - count : start, count);
    for (const line of lost) line.copy(this.blank);
    this.lines.splice(distance > 0 ? start : end - count, 0, ...lost);
  }

  /** A grid of another size with the same top left corner. */
  resized(rows: number, columns: number): Grid {
    const grid = new Grid(rows, columns);
    const kept = Math.min(columns, this.columns);
    for (let row = 0; row < Math.min(rows, this.rows); row++) {
      const { glyphs, pens } = grid.lines[row];
      glyphs.set(this.lines[row].glyphs.subarray(0, kept));
      pens.set(this.lines[row].pens.subarray(0, kept));
      if (glyphs[kept - 1] & WIDE) glyphs[kept - 1] = SPACE;
    }
    return grid;
  }
}
