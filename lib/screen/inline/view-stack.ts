import type { Position, Size } from '../../terminal/geometry';
import type { StyleSupport } from '../../text/sgr';
import { DEFAULT_PEN, toStyle } from '../../text/style';
import { GraphemeTable } from '../grapheme-table';
import { Grid } from '../grid';
import { INTERNED, type Line, NO_HASH } from '../line';
import { PenTable } from '../pen-table';
import type { Picture } from './inline-renderer';
import type { InlineViewport } from './inline-viewport';

/** The tables may always hold this many more pens and graphemes than there are cells. */
const SPARE_ENTRIES = 1024;

/** Which rows of a view's frame show, and where. */
interface Placement {
  /** The first row of the frame that shows. */
  first: number;
  /** The row of the picture that it is in. */
  top: number;
  rows: number;
}

/** The views of one area, from the top down, and the one picture that they make. */
export class ViewStack {
  /** What the ids in the picture stand for. Each view has tables of its own. */
  readonly pens: PenTable;
  readonly graphemes = new GraphemeTable();
  readonly #placements = new Map<InlineViewport, Placement>();
  #frame = new Grid(0, 0);

  constructor(support: StyleSupport) {
    this.pens = new PenTable(support);
  }

  get views(): InlineViewport[] {
    return [...this.#placements.keys()];
  }

  get isEmpty(): boolean {
    return this.#placements.size === 0;
  }

  add(view: InlineViewport): void {
    this.#placements.set(view, { first: 0, top: 0, rows: 0 });
  }

  remove(view: InlineViewport): boolean {
    return this.#placements.delete(view);
  }

  /** Shares the window's rows out evenly among the views that want more than their share. */
  share(windowRows: number, wanted: (view: InlineViewport) => number): Map<InlineViewport, number> {
    const shares = new Map<InlineViewport, number>();
    const views = this.views.sort((one, other) => wanted(one) - wanted(other));
    let left = windowRows;
    for (const view of views) {
      const rows = Math.min(wanted(view), Math.floor(left / (views.length - shares.size)));
      shares.set(view, rows);
      left -= rows;
    }
    return shares;
  }

  /** The picture, if it has any rows. The cursor is that of the lowest view that has one. */
  compose(window: Size, shown: Grid): Picture | undefined {
    return this.#soleFrame(window) ?? this.#stackFrames(window, shown);
  }

  /** Where a view was in the last picture. */
  placementOf(view: InlineViewport): Placement {
    return { first: 0, top: 0, rows: 0, ...this.#placements.get(view) };
  }

  /** Nearly always there is one view, which fits and has no ids to translate. Then its frame is the picture. */
  #soleFrame(window: Size): Picture | undefined {
    if (this.#placements.size !== 1) return undefined;
    const view: InlineViewport = this.#placements.keys().next().value!;
    const { frame, cursor, pens, graphemes } = view;
    if (!frame?.rows || frame.rows > window.rows || frame.columns !== window.columns) return undefined;
    if (pens.size + graphemes.size > 0) return undefined;
    this.#placements.set(view, { first: 0, top: 0, rows: frame.rows });
    return { frame, caret: cursor };
  }

  #stackFrames({ rows: windowRows, columns }: Size, shown: Grid): Picture | undefined {
    const shares = this.share(windowRows, (view) => view.frame?.rows ?? 0);
    let height = 0;
    for (const rows of shares.values()) height += rows;
    if (this.#frame.rows !== height || this.#frame.columns !== columns) this.#frame = new Grid(height, columns);
    this.#forgetUnused(shown);
    let caret: Position | null = null;
    let top = 0;
    for (const [view, placement] of this.#placements) {
      const rows = shares.get(view)!;
      const first = firstRowToShow(view, placement.first, rows);
      Object.assign(placement, { first, top, rows });
      if (rows === 0) continue;
      const frame = view.frame!.columns === columns ? view.frame! : view.frame!.resized(first + rows, columns);
      for (let row = 0; row < rows; row++) this.#copy(view, frame.lines[first + row], this.#frame.lines[top + row]);
      const { cursor } = view;
      if (cursor) caret = { row: top + cursor.row - first, column: Math.min(cursor.column, columns - 1) };
      top += rows;
    }
    return height > 0 ? { frame: this.#frame, caret } : undefined;
  }

  #copy(view: InlineViewport, from: Line, to: Line): void {
    to.copy(from);
    if (view.pens.size + view.graphemes.size === 0) return;
    const { glyphs, pens } = from;
    const pen = { ...DEFAULT_PEN };
    for (let column = 0; column < glyphs.length; column++) {
      if (glyphs[column] >= INTERNED) to.glyphs[column] = this.graphemes.glyphOf(view.graphemes.get(glyphs[column]));
      if (pens[column] < INTERNED) continue;
      if (pens[column] === pens[column - 1]) to.pens[column] = to.pens[column - 1];
      else {
        view.pens.read(pens[column], pen);
        to.pens[column] = this.pens.idOf(toStyle(pen));
      }
    }
  }

  #forgetUnused({ rows, columns, lines }: Grid): void {
    if (this.pens.size + this.graphemes.size <= 4 * rows * columns + SPARE_ENTRIES) return;
    this.pens.keepOnly(lines.map((line) => line.pens));
    this.graphemes.keepOnly(lines.map((line) => line.glyphs));
    for (const line of lines) line.hash = NO_HASH;
  }
}

/** A frame that is too tall shows its top; or if it has a cursor, scrolls no further than it must to show that. */
function firstRowToShow({ frame, cursor }: InlineViewport, before: number, rows: number): number {
  if (!cursor || rows === 0) return 0;
  return Math.max(Math.min(before, cursor.row, frame!.rows - rows), cursor.row - rows + 1);
}
