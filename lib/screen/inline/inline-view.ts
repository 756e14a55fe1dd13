import { checkInteger, wrongType } from '../../errors';
import type { Position } from '../../terminal/geometry';
import { makeSpan, type StyledText, toSpans } from '../../text/spans';
import { checkPosition } from '../cell';
import { Screen, type ScreenOptions } from '../screen';
import { LONGEST_SIDE, MOST_CELLS } from '../viewport';
import type { InlineViewport } from './inline-viewport';

/**
 * Throws unless a view of this width can have so many rows.
 * @internal
 */
export function checkRows(rows: unknown, columns: number): void {
  checkInteger('rows', rows, 0, Math.min(LONGEST_SIDE, Math.floor(MOST_CELLS / columns)));
}

function withoutLastLineBreak(text: StyledText): StyledText {
  const trim = (line: string): string => (line.endsWith('\n') ? line.slice(0, line.endsWith('\r\n') ? -2 : -1) : line);
  if (typeof text === 'string') return trim(text);
  const spans = toSpans('text', text);
  const last = spans.findLastIndex((span) => span.text !== '');
  return spans.map((span, index) => (index === last ? makeSpan(trim(span.text), span.style) : span));
}

/** A `Screen` of a few rows, below the text that is on the terminal. Get one from `withInline`. */
export class InlineView extends Screen {
  readonly #viewport: InlineViewport;

  /** @internal */
  constructor(viewport: InlineViewport, options: ScreenOptions) {
    super(viewport, options);
    this.#viewport = viewport;
  }

  /** False where there is no terminal to redraw, as in a pipe. Frames are not shown then, except for a kept last one. */
  get live(): boolean {
    return this.#viewport.area.live;
  }

  /** How many of the view's rows fit in the window. */
  override get rows(): number {
    return Math.min(super.rows, this.#viewport.area.rowsFor(this.#viewport));
  }

  /** Sets the view's height, from the next `render` on. It may be 0, or more than the window has. */
  setRows(rows: number): void {
    checkRows(rows, this.columns);
    this.#viewport.fit(rows);
  }

  /**
   * Prints whole lines above the view, adding a line break if the text does not end with one. Control characters other
   * than line breaks and tabs show as marks.
   */
  print(text: StyledText): void {
    this.#viewport.area.print(withoutLastLineBreak(text));
  }

  /**
   * Converts a place on the screen, such as that of a mouse event, to a cell of the view. Resolves with `null` if it is
   * outside the view. It asks the terminal where the cursor is, and rejects as `queryCursorPosition` does.
   */
  async locate(position: Position): Promise<Position | null> {
    if (typeof position !== 'object' || position === null) throw wrongType('position', '{ row, column }', position);
    checkPosition(position.row, position.column);
    return this.#viewport.area.locate(this.#viewport, position);
  }

  /**
   * Has the view leave this text and a line break behind, in place of its last frame, however it ends.
   * @internal
   */
  leaveWith(lastText: () => StyledText | undefined): void {
    this.#viewport.lastText = lastText;
  }

  /**
   * Clears the window, and draws the view again at its top.
   * @internal
   */
  clearWindow(): void {
    this.#viewport.area.clearWindow();
  }
}
