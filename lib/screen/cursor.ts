import { commandLength, digitCount, type FrameBytes } from './frame-bytes';

/** A row or column that only an absolute move can make sure of. */
export const LOST = -1;

const IMPOSSIBLE = 1000;
/** So many backspaces are no longer than a sequence. */
const MOST_BACKSPACES = 4;
const RETURN = 0x0d;

/** Moves down a row, and at the bottom scrolls. Unlike a line feed, it keeps the column and the row's soft wrap. */
export const INDEX = '\x1bD';

/** Follows the terminal's cursor, and moves it by the fewest bytes. */
export class Cursor {
  row = LOST;
  column = LOST;
  readonly #out: FrameBytes;
  readonly #axisMoves: boolean;
  readonly #relative: boolean;

  /** If `relative`, rows count from the top of a view whose place on the screen is not known. */
  constructor(out: FrameBytes, axisMoves: boolean, relative = false) {
    this.#relative = relative;
    this.#out = out;
    this.#axisMoves = axisMoves;
  }

  lose(): void {
    this.row = this.column = LOST;
  }

  moveTo(row: number, column: number): void {
    if (row === this.row && column === this.column) return;
    if (this.#relative) this.#moveRelatively(row, column);
    else this.#moveOnScreen(row, column);
    this.row = row;
    this.column = column;
  }

  #moveOnScreen(row: number, column: number): void {
    const out = this.#out;
    const down = row - this.row;
    const absolute = column === 0 ? commandLength(row + 1) : 4 + digitCount(row + 1) + digitCount(column + 1);
    const byAxes =
      this.row === LOST
        ? IMPOSSIBLE
        : commandLength(Math.abs(down)) + Math.min(this.#relativeCost(column), this.#fromStartCost(column));
    // A line feed keeps the column in raw mode and loses it in the others. After a carriage return they agree.
    const byLines = this.row === LOST || down <= 0 ? IMPOSSIBLE : 1 + down + commandLength(column);
    if (absolute <= byAxes && absolute <= byLines) {
      if (column === 0) out.command(row + 1, 'H');
      else out.position(row + 1, column + 1);
    } else if (byAxes < byLines) {
      if (down !== 0) out.command(Math.abs(down), down > 0 ? 'B' : 'A');
      this.#moveAlongRow(column);
    } else {
      out.ascii('\r' + '\n'.repeat(down));
      if (column > 0) out.command(column, 'C');
    }
  }

  /**
   * If the window has just lost height, CUD stops short at the bottom, and the next move up would end above the view,
   * in the user's text. An index always moves by a row.
   */
  #moveRelatively(row: number, column: number): void {
    if (row < this.row) this.#out.command(this.row - row, 'A');
    else if (row > this.row) this.#out.extra(INDEX.repeat(row - this.row));
    if (column !== this.column) this.#moveAlongRow(column);
  }

  #relativeCost(column: number): number {
    if (this.column === LOST) return IMPOSSIBLE;
    const left = this.column - column;
    return left > 0 && left <= MOST_BACKSPACES ? left : commandLength(Math.abs(left));
  }

  /** The cost of reaching a column without knowing the present one. */
  #fromStartCost(column: number): number {
    return this.#axisMoves && column > 0 ? commandLength(column + 1) : 1 + commandLength(column);
  }

  #moveAlongRow(column: number): void {
    const out = this.#out;
    const left = this.column - column;
    if (this.#relativeCost(column) <= this.#fromStartCost(column)) {
      if (left < 0 || left > MOST_BACKSPACES) out.command(Math.abs(left), left < 0 ? 'C' : 'D');
      else out.ascii('\b'.repeat(left));
    } else if (this.#axisMoves && column > 0) out.command(column + 1, 'G');
    else {
      out.byte(RETURN);
      if (column > 0) out.command(column, 'C');
    }
  }
}
