import { type Console, surfaceOf } from '../console/console';
import { checkOptions, checkString, wrongValue } from '../errors';
import type { Position, Size } from '../terminal/geometry';
import { isSimple } from '../text/code-points';
import { type StyledText, toSpans } from '../text/spans';
import { type Attribute, DEFAULT_PEN, toStyle } from '../text/style';
import { readAmbiguousWidth, widthFrom, type WidthOptions } from '../text/width';
import { type Cell, checkPosition, trimSpaces } from './cell';
import { drawRepeated, drawText } from './draw';
import { FullViewport } from './full-viewport';
import type { GraphemeTable } from './grapheme-table';
import { Grid } from './grid';
import { Line, NO_HASH, PLAIN, TAIL, WIDE } from './line';
import type { PenTable } from './pen-table';
import { type Canvas, type Clip, NO_CLIP, readCursor, readRectangle, type Rectangle, Region } from './region';
import { isAbsurd, LONGEST_SIDE, MOST_CELLS, Viewport } from './viewport';

/** How a `Screen` measures text. */
export type ScreenOptions = WidthOptions;

/** The tables may always hold this many more pens and graphemes than are in use. */
const SPARE_ENTRIES = 1024;

/**
 * A buffer of cells the size of the terminal. Draw a whole frame into it, then call `render`, which sends only what
 * differs from the frame before.
 */
export class Screen {
  readonly #viewport: Viewport;
  readonly #bounds: Viewport['bounds'];
  readonly #pens: PenTable;
  readonly #graphemes: GraphemeTable;
  /** What is being drawn. */
  #draft = new Grid(0, 0);
  #cursor: Position | null = null;
  /** The viewport's size when the draft last followed it; `undefined` to measure it again. */
  #size: Size | undefined;
  #mostEntries = SPARE_ENTRIES;
  readonly #canvas: Canvas = {
    put: (row, column, text, style, clip) => this.#put(row, column, text, style, clip),
    fill: (...args) => this.#fill(...args),
    setCursor: (position) => (this.#cursor = position),
  };

  constructor(con: Console, options?: ScreenOptions);
  /** @internal */
  constructor(viewport: Viewport, options?: ScreenOptions);
  constructor(target: Console | Viewport, options: ScreenOptions = {}) {
    checkOptions('options', options, ['ambiguousWidth']);
    const ambiguousWidth = readAmbiguousWidth(options);
    this.#viewport = target instanceof Viewport ? target : new FullViewport(surfaceOf(target));
    this.#bounds = this.#viewport.bounds;
    this.#pens = this.#viewport.pens;
    this.#graphemes = this.#viewport.graphemes;
    this.#graphemes.ambiguousWidth = ambiguousWidth;
    this.#followSize();
  }

  /** The terminal's height now. */
  get rows(): number {
    return this.#current().rows;
  }

  /** The terminal's width now. */
  get columns(): number {
    return this.#current().columns;
  }

  /**
   * Draws one line of text. What falls outside the screen is clipped, and control characters show as marks. A span's
   * style goes on top of `style`. Returns the column after the text, which is `column + stringWidth(text)`.
   */
  put(row: number, column: number, text: StyledText, style?: Attribute): number {
    // This runs thousands of times a frame, so the usual case makes few calls, and is small enough to be inlined.
    const line = typeof row === 'number' && this.#size === this.#bounds.size ? this.#draft.lines[row] : undefined;
    const isUsual =
      line !== undefined && typeof text === 'string' && typeof column === 'number' && (column | 0) === column;
    if (!isUsual) {
      checkPosition(row, column);
      return this.#put(row, column, text, style, NO_CLIP);
    }
    if (this.#pens.size + this.#graphemes.size > this.#mostEntries) this.#forgetUnused();
    return drawText(line, column, text, this.#pens.idOf(style), this.#graphemes, 0, this.#draft.columns);
  }

  /** Fills the part of a rectangle that is on the screen with one character, by default a space. */
  fill(area: Rectangle, ch = ' ', style?: Attribute): void {
    this.#fill(readRectangle(area), ch, style, NO_CLIP);
  }

  /** Returns a rectangle of the screen that has its own origin, and clips what is drawn in it. */
  region(area: Rectangle): Region {
    return new Region(this.#canvas, readRectangle(area), NO_CLIP);
  }

  /** Returns a cell of the buffer, or `undefined` outside it. The style is reduced to what the terminal can show. */
  cellAt(row: number, column: number): Cell | undefined {
    checkPosition(row, column);
    const draft = this.#current();
    if (!draft.contains({ row, column })) return undefined;
    const { glyphs, pens } = draft.lines[row];
    const pen = { ...DEFAULT_PEN };
    this.#pens.read(pens[column], pen);
    const glyph = glyphs[column];
    return {
      text: this.#graphemes.textOf(glyph),
      width: glyph === TAIL ? 0 : glyph & WIDE ? 2 : 1,
      style: toStyle(pen),
    };
  }

  /** Returns the text of the buffer: every row, without the spaces at its end, joined by `\n`. */
  toString(): string {
    const textOf = ({ glyphs }: Line): string => Array.from(glyphs, (glyph) => this.#graphemes.textOf(glyph)).join('');
    return this.#current().lines.map(textOf).map(trimSpaces).join('\n');
  }

  /** Blanks the buffer. The terminal does not change until `render`. */
  clear(): void {
    this.#followSize();
    this.#draft.clear();
  }

  /** Sets where `render` leaves the cursor. It is hidden at first, after `null`, and while outside the screen. */
  setCursor(position: Position | null): void {
    this.#cursor = readCursor(position);
  }

  /** Makes the next `render` repaint everything. Call it after `putstr`, `write` or another process has written to the terminal. */
  invalidate(): void {
    this.#viewport.invalidate();
  }

  /**
   * Makes the terminal show the buffer, in one write. During `withoutConsole`, or while the terminal cannot keep up,
   * the frame is sent later, unless a newer one has replaced it.
   */
  render(): void {
    this.#followSize();
    this.#viewport.render(this.#draft, this.#cursor);
    // The application's own resize listener may run before the console's.
    this.#size = undefined;
  }

  #put(row: number, column: number, text: StyledText, style: Attribute | undefined, clip: Clip): number {
    const spans = typeof text === 'string' ? undefined : toSpans('text', text);
    const draft = this.#beforeDrawing();
    const base = this.#pens.idOf(style);
    const right = Math.min(clip.right, draft.columns);
    const line = row >= clip.top && row < clip.bottom && clip.left < right ? draft.lines[row] : undefined;
    if (!spans) return this.#draw(line, column, text as string, base, clip.left, right);
    // Every style is checked before anything is drawn.
    const pens = spans.map((span) => this.#pens.idOnTop(base, span.style));
    for (let index = 0; index < spans.length; index++) {
      column = this.#draw(line, column, spans[index].text, pens[index], clip.left, right);
    }
    return column;
  }

  /** Without a line to draw on, it only measures. */
  #draw(line: Line | undefined, column: number, text: string, pen: number, left: number, right: number): number {
    if (line) return drawText(line, column, text, pen, this.#graphemes, left, right);
    return column + widthFrom(text, 0, this.#graphemes.ambiguousWidth);
  }

  #fill({ row, column, rows, columns }: Rectangle, ch: string, style: Attribute | undefined, clip: Clip): void {
    const draft = this.#beforeDrawing();
    const pen = this.#pens.idOf(style);
    const glyph = this.#glyphFor(ch);
    const right = Math.min(clip.right, draft.columns);
    for (let at = Math.max(row, clip.top); at < Math.min(row + rows, clip.bottom, draft.rows); at++) {
      drawRepeated(draft.lines[at], column, column + columns, glyph, pen, clip.left, right);
    }
  }

  /** The draft, with room in the tables for what is about to be drawn. */
  #beforeDrawing(): Grid {
    const draft = this.#current();
    if (this.#pens.size + this.#graphemes.size > this.#mostEntries) this.#forgetUnused();
    return draft;
  }

  /** The draft. Asking for the size may be a system call, so this asks once a frame, and after a change. */
  #current(): Grid {
    if (this.#size !== this.#bounds.size) this.#followSize();
    return this.#draft;
  }

  #followSize(): void {
    const size = this.#viewport.measure();
    const { rows, columns } = size;
    if (isAbsurd(size)) {
      const allowed = `at most ${LONGEST_SIDE} rows, ${LONGEST_SIDE} columns and ${MOST_CELLS} cells`;
      throw wrongValue("the terminal's size", allowed, { rows, columns });
    }
    if (rows !== this.#draft.rows || columns !== this.#draft.columns) this.#draft = this.#draft.resized(rows, columns);
    this.#size = size;
  }

  #glyphFor(ch: string): number {
    checkString('ch', ch);
    if (ch.length === 1 && isSimple(ch.charCodeAt(0), this.#graphemes.ambiguousWidth)) return ch.charCodeAt(0);
    const width = widthFrom(ch, 0, this.#graphemes.ambiguousWidth);
    const sample = new Line(2);
    drawText(sample, 0, ch, PLAIN, this.#graphemes, 0, 2);
    if (width !== (sample.glyphs[1] === TAIL ? 2 : 1)) throw wrongValue('ch', 'one character', ch);
    return sample.glyphs[0];
  }

  /**
   * Keeps memory flat under ever-new colours and emoji. Ids change, so none may be held outside the grids. The limit
   * grows with the work, so the cost for each entry is fixed.
   */
  #forgetUnused(): void {
    const shown = this.#viewport.grids.flatMap((grid) => grid.lines);
    const lines = [...this.#draft.lines, ...shown];
    this.#pens.keepOnly(lines.map((line) => line.pens));
    this.#graphemes.keepOnly(lines.map((line) => line.glyphs));
    for (const line of shown) line.hash = NO_HASH;
    const cells = this.#draft.rows * this.#draft.columns;
    this.#mostEntries = 2 * (this.#pens.size + this.#graphemes.size) + cells + SPARE_ENTRIES;
  }
}
