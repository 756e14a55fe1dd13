import type { ScreenSurface } from '../console/drawing/screen-surface';
import { HIDE_CURSOR, SHOW_CURSOR } from '../terminal/appearance';
import type { Capabilities } from '../terminal/capabilities';
import type { Position } from '../terminal/geometry';
import { END_LINK } from '../text/link';
import { DEFAULT_PEN } from '../text/style';
import { penChange } from '../text/styled-output';
import type { GraphemeTable } from './grapheme-table';
import { Grid } from './grid';
import { BEGIN_UPDATE, END_UPDATE, FEW_LINES, GridPainter } from './grid-painter';
import { PLAIN } from './line';
import type { PenTable } from './pen-table';
import { MOST_BYTES, Terminal } from './terminal';

/** Turns a frame of the whole screen into the bytes that take the terminal there from the frame before. */
export class Renderer {
  readonly #surface: ScreenSurface;
  readonly #capabilities: Capabilities;
  readonly #terminal: Terminal;
  readonly #painter: GridPainter;
  #mustRepaint = true;
  #penIsLost = false;

  constructor(surface: ScreenSurface, pens: PenTable, graphemes: GraphemeTable) {
    this.#surface = surface;
    this.#capabilities = surface.capabilities;
    this.#terminal = new Terminal(surface.capabilities, pens);
    this.#painter = new GridPainter(this.#terminal, pens, graphemes);
  }

  /** What the terminal is believed to show. */
  get shown(): Grid {
    return this.#terminal.shown;
  }

  /** Makes the next frame a full repaint. */
  invalidate(): void {
    this.#mustRepaint = true;
  }

  /** Notes that other output may have moved the cursor and changed the attributes. */
  loseCursor(): void {
    this.#terminal.cursor.lose();
    this.#penIsLost = true;
  }

  /** Writes the frame in one piece, or nothing if the terminal has it. `caret` is the cursor's place, if it shows. */
  render(frame: Grid, caret: Position | null): void {
    const surface = this.#surface;
    const { out, cursor } = this.#terminal;
    const isRepaint = this.#mustRepaint || frame.rows !== this.shown.rows || frame.columns !== this.shown.columns;
    if (isRepaint) this.#terminal.shown = new Grid(frame.rows, frame.columns);
    const changed = this.#painter.findChangedRows(frame);
    out.length = 0;
    out.reserve(MOST_BYTES);
    const paints = isRepaint || changed.length > 0;
    const synchronized = paints && this.#capabilities.synchronizedOutput;
    if (synchronized) out.ascii(BEGIN_UPDATE);
    const hides = caret === null || isRepaint || changed.length > FEW_LINES;
    const wasHidden = surface.appearance.cursorHidden;
    if (hides && !wasHidden) out.ascii(HIDE_CURSOR);
    if (paints) this.#paint(frame, changed, isRepaint);
    out.reserve(MOST_BYTES);
    if (caret !== null) {
      cursor.moveTo(caret.row, caret.column);
      if (hides || wasHidden) out.ascii(SHOW_CURSOR);
    }
    if (synchronized) out.ascii(END_UPDATE);
    // If the write throws, nobody knows how much of it arrived.
    this.invalidate();
    if (out.length > 0) surface.write(out.bytes.subarray(0, out.length));
    surface.noteCursor(caret === null);
    this.#mustRepaint = false;
  }

  #paint(frame: Grid, changed: number[], isRepaint: boolean): void {
    const terminal = this.#terminal;
    const { pen } = this.#surface.appearance;
    const attributes = penChange(DEFAULT_PEN, pen, this.#capabilities);
    // Starting from an absolute move costs a few bytes, and keeps a stray `console.log` from displacing all that follows.
    terminal.cursor.lose();
    // Resetting the attributes does not end a link.
    if (pen.link !== '' && this.#capabilities.links) terminal.out.ascii(END_LINK);
    if (isRepaint || attributes !== '' || this.#penIsLost) terminal.pen.reset();
    this.#penIsLost = false;
    if (isRepaint) terminal.eraseFrom(0);
    else changed = this.#painter.scroll(frame, changed);
    const blankFrom = changed.length > 0 ? frame.endOfText(changed[0]) : 0;
    for (const row of changed) {
      if (row >= blankFrom) {
        terminal.eraseFrom(row);
        break;
      }
      this.#painter.paintRow(row, frame.lines[row]);
    }
    terminal.out.reserve(MOST_BYTES + attributes.length);
    terminal.pen.use(PLAIN);
    terminal.out.ascii(attributes);
  }
}
