import type { Position, Size } from '../terminal/geometry';
import type { StyleSupport } from '../text/sgr';
import { GraphemeTable } from './grapheme-table';
import type { Grid } from './grid';
import { PenTable } from './pen-table';

/** An 8K display in a tiny font has about 2,000 by 500 cells. A remote client can claim any size. */
export const MOST_CELLS = 4_000_000,
  LONGEST_SIDE = 10_000;

/** Whether a size is too large to draw on. */
export function isAbsurd({ rows, columns }: Size): boolean {
  return rows > LONGEST_SIDE || columns > LONGEST_SIDE || rows * columns > MOST_CELLS;
}

/** The part of the terminal in which a `Screen` shows its frames. */
export abstract class Viewport {
  /** What the ids in the cells of its frames stand for. */
  readonly pens: PenTable;
  readonly graphemes = new GraphemeTable();

  constructor(support: StyleSupport) {
    this.pens = new PenTable(support);
  }

  /** Has the size as last measured, which is a new object only when it differs. Each `put` reads it, so it is no getter. */
  abstract readonly bounds: { readonly size: Size };

  /** The frames that it keeps. Their ids change when the tables forget what is unused. */
  abstract get grids(): Grid[];

  /** Asks for the size afresh, which may be a system call. */
  abstract measure(): Size;

  /** Shows a frame, now or as soon as it can. The caller may go on drawing on `frame`. */
  abstract render(frame: Grid, cursor: Position | null): void;

  /** Makes the next frame a full repaint. */
  abstract invalidate(): void;
}
