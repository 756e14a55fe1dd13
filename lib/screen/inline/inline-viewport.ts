import type { Position, Size } from '../../terminal/geometry';
import type { StyleSupport } from '../../text/sgr';
import { makeSpan, type Span, type StyledText } from '../../text/spans';
import { DEFAULT_PEN, toStyle } from '../../text/style';
import type { Grid } from '../grid';
import { endOfDifferences, PLAIN } from '../line';
import { Viewport } from '../viewport';

/** Where views go: the rows below the text on a terminal, or a stream that only takes lines. */
export interface Area {
  readonly live: boolean;
  readonly support: StyleSupport;
  /** The width as last measured. */
  readonly columns: number;
  measure(): void;
  /** How many of a view's rows can show. */
  rowsFor(view: InlineViewport): number;
  /** With `captures`, the standard streams' output appears above the views, until the last of them ends. */
  add(view: InlineViewport, captures: boolean): void;
  /** Prints what the view leaves behind, and removes it. */
  remove(view: InlineViewport): void;
  /** Shows the views' latest frames. */
  render(): void;
  invalidate(): void;
  /** Prints text and a line break. */
  print(text: StyledText): void;
  clearWindow(): void;
  /** Which cell of a view is at this place on the screen, if any. */
  locate(view: InlineViewport, position: Position): Promise<Position | null>;
}

/** One view's part of an area. Its frames have all the rows that were asked for, even if fewer fit in the window. */
export class InlineViewport extends Viewport {
  readonly area: Area;
  /** Whether the last frame stays on the screen afterwards. */
  readonly keeps: boolean;
  readonly bounds = { size: { rows: 0, columns: 0 } };
  /** A copy of the last rendered frame. */
  frame: Grid | undefined;
  cursor: Position | null = null;
  /** Makes what is left behind in place of the last frame. */
  lastText: (() => StyledText | undefined) | undefined;
  /** Once it has, nothing more is drawn. */
  hasEnded = false;
  #isMeasured = false;

  constructor(area: Area, rows: number, keeps: boolean) {
    super(area.support);
    this.area = area;
    this.keeps = keeps;
    this.fit(rows);
  }

  /** Sets the height, and takes the area's width as it is now. */
  fit(rows = this.rows): void {
    const { columns } = this.area;
    if (rows !== this.rows || columns !== this.bounds.size.columns) this.bounds.size = { rows, columns };
  }

  /** The rows that were asked for. */
  get rows(): number {
    return this.bounds.size.rows;
  }

  get grids(): Grid[] {
    return this.frame ? [this.frame] : [];
  }

  measure(): Size {
    // The area measures before it writes, so once at the start of each frame is enough.
    if (!this.hasEnded && !this.#isMeasured) this.area.measure();
    this.#isMeasured = true;
    return this.bounds.size;
  }

  render(frame: Grid, cursor: Position | null): void {
    this.#isMeasured = false;
    if (this.hasEnded) return;
    this.frame = frame.copyOver(this.frame);
    this.cursor = cursor && frame.contains(cursor) ? cursor : null;
    this.area.render();
  }

  invalidate(): void {
    if (!this.hasEnded) this.area.invalidate();
  }

  /** Ends the view, and returns the text that it leaves behind, if any. */
  end(mayKeepFrame: boolean): StyledText | undefined {
    if (this.hasEnded) return undefined;
    this.hasEnded = true;
    if (this.lastText) return this.lastText();
    return this.keeps && mayKeepFrame && this.frame ? this.#textOf(this.frame) : undefined;
  }

  /** A frame as lines of text, without the blank cells at their ends and the blank rows at the bottom. */
  #textOf(frame: Grid): Span[] | undefined {
    const { lines, blank } = frame;
    const spans: Span[] = [];
    const pen = { ...DEFAULT_PEN };
    for (const line of lines.slice(0, frame.endOfText())) {
      for (let column = 0, end = endOfDifferences(line, blank); column < end;) {
        const id = line.pens[column];
        let text = '';
        while (column < end && line.pens[column] === id) text += this.graphemes.textOf(line.glyphs[column++]);
        this.pens.read(id, pen);
        spans.push(makeSpan(text, id === PLAIN ? undefined : toStyle(pen)));
      }
      spans.push({ text: '\n' });
    }
    return spans.pop() && spans;
  }
}
