import type { ByteString } from '../../console/streams/taken-writes';
import { type Appearance, HIDE_CURSOR, SHOW_CURSOR } from '../../terminal/appearance';
import type { Capabilities } from '../../terminal/capabilities';
import { type Position, type Size, stepSequence } from '../../terminal/geometry';
import { DEFAULT_PEN, samePen } from '../../text/style';
import { penChange } from '../../text/styled-output';
import type { GraphemeTable } from '../grapheme-table';
import type { Grid } from '../grid';
import { BEGIN_UPDATE, END_UPDATE, FEW_LINES, GridPainter } from '../grid-painter';
import { PLAIN } from '../line';
import type { PenTable } from '../pen-table';
import { InlineTerminal } from './inline-terminal';
import { heightOf } from './log-lines';

/** Captured output may show or hide the cursor, or reset the terminal. */
const SETS_CURSOR = /\x1b(\[\?25|c)/;

/** The rows to show, and the cursor's place in them if it is visible. */
export interface Picture {
  frame: Grid;
  caret: Position | null;
}

/** All that one write is to do. */
export interface Update {
  /** If there is none, the rows are erased. */
  picture?: Picture;
  /** Lines to print above the picture. */
  logs: ByteString;
  window: Size;
  /** The console's own attributes and cursor, to go back to. */
  base: Appearance;
}

/** Turns log lines and a frame into the bytes that print the one and show the other below it. */
export class InlineRenderer {
  readonly #capabilities: Capabilities;
  readonly #terminal: InlineTerminal;
  readonly #painter: GridPainter;
  /** What has happened to the rows since the last update. If they are `lost`, the cursor is at no known place in them. */
  #damage: 'cells' | 'resize' | 'lost' | undefined;
  /** Present while the cursor is as a frame has left it. */
  #cursorState: 'hidden' | 'visible' | 'unknown' | undefined;

  constructor(capabilities: Capabilities, pens: PenTable, graphemes: GraphemeTable) {
    this.#capabilities = capabilities;
    this.#terminal = new InlineTerminal(capabilities, pens);
    this.#painter = new GridPainter(this.#terminal, pens, graphemes);
  }

  /** What the terminal is believed to show. It has no rows while nothing is drawn. */
  get shown(): Grid {
    return this.#terminal.shown;
  }

  /** Which of the rows the cursor is in. */
  get cursorRow(): number {
    return this.#terminal.cursor.row;
  }

  /** Makes the next update erase the rows first. */
  damaged(damage: 'cells' | 'resize' | 'lost'): void {
    if (this.shown.rows === 0 || this.#damage === 'lost') return;
    if (damage !== 'cells' || this.#damage === undefined) this.#damage = damage;
  }

  /** Notes that the console may have shown or hidden the cursor. */
  restyled(): void {
    this.#cursorState &&= 'unknown';
  }

  /** The bytes are valid until the next call. There are none if the terminal is up to date. */
  render({ picture, logs, window, base }: Update): Uint8Array {
    const terminal = this.#terminal;
    const { out } = terminal;
    if (picture && terminal.isJoined && !this.#mayJoin(picture)) this.damaged('cells');
    const insertedRows = logs === '' ? 0 : this.#rowsToInsert(logs, window);
    const erases = this.shown.rows > 0 && (!picture || this.#damage !== undefined || insertedRows === undefined);
    const keepsRows = !erases && this.shown.rows > 0;
    const isSameHeight = keepsRows && picture!.frame.rows === this.shown.rows;
    const changed = isSameHeight ? this.#painter.findChangedRows(picture!.frame) : undefined;
    const isSmall =
      keepsRows && logs === '' && (changed?.length ?? this.#countChangedRows(picture!.frame)) <= FEW_LINES;
    const paints = erases || logs !== '' || (picture !== undefined && changed?.length !== 0);
    const synchronized = !isSmall && (erases || picture !== undefined) && this.#capabilities.synchronizedOutput;

    out.length = 0;
    if (synchronized) terminal.write(BEGIN_UPDATE);
    if (picture && (!isSmall || !picture.caret)) this.#setCursor('hidden');
    if (paints) {
      terminal.write(penChange(base.pen, DEFAULT_PEN, this.#capabilities));
      if (erases) this.#erase(window.columns);
      else if (!keepsRows) terminal.startFreshRow(window.columns);
      if (keepsRows && insertedRows) terminal.insertAbove(insertedRows);
      this.#writeLogs(logs);
      if (picture) this.#paint(picture, changed);
      terminal.write(penChange(DEFAULT_PEN, base.pen, this.#capabilities));
    }
    if (picture?.caret && samePen(base.pen, DEFAULT_PEN)) terminal.passBlank(picture.caret);
    if (picture) this.#park(picture.caret);
    else this.#giveCursorBack(base);
    if (synchronized) terminal.write(END_UPDATE);
    return out.bytes.subarray(0, out.length);
  }

  /** Gives the rows up after the shell has taken the terminal. Its prompt may be in them, so only what follows goes. */
  abandon(): string {
    const sequence = (this.shown.rows > 0 ? '\x1b[J' : '') + (this.#cursorState ? SHOW_CURSOR : '');
    this.#terminal.forget();
    this.#damage = this.#cursorState = undefined;
    return sequence;
  }

  /** What another process could write to leave the cursor below the rows, or to erase them. */
  rescue(keeps: boolean): string {
    const { rows } = this.shown;
    if (rows === 0) return '';
    const leave = keeps ? '\n'.repeat(rows - this.cursorRow) : `${stepSequence(-this.cursorRow, 'B', 'A')}\x1b[J`;
    return `\r${leave}${SHOW_CURSOR}`;
  }

  /** urxvt moves the cursor to the first row of a line that it rewraps, and going up from there would reach the user's text. */
  #mayJoin({ caret }: Picture): boolean {
    const { isXtermJs = false, mayBeXtermJs = false } = this.#capabilities;
    return caret && caret.row > 0 ? isXtermJs : mayBeXtermJs;
  }

  /** For a frame of another height, in which each row that comes or goes counts too. */
  #countChangedRows({ lines }: Grid): number {
    const shown = this.shown.lines;
    const differing = lines.filter((line, row) => row < shown.length && !line.equals(shown[row]));
    return differing.length + Math.abs(lines.length - shown.length);
  }

  /** The rows that the logs need, if they can be inserted above the picture. Otherwise it is erased and repainted. */
  #rowsToInsert(logs: ByteString, { rows, columns }: Size): number | undefined {
    return this.#capabilities.editLines ? heightOf(logs, { rows: rows - this.shown.rows, columns }) : undefined;
  }

  #erase(columns: number): void {
    const terminal = this.#terminal;
    if (this.#damage === 'resize') terminal.eraseAfterResize(columns);
    else if (this.#damage !== 'lost') terminal.erase();
    else {
      terminal.forget();
      terminal.startFreshRow(columns);
    }
    this.#damage = undefined;
  }

  #writeLogs(logs: ByteString): void {
    if (logs === '') return;
    const { out } = this.#terminal;
    out.reserve(logs.length);
    out.length += Buffer.from(out.bytes.buffer).write(logs, out.length, 'latin1');
    if (SETS_CURSOR.test(logs)) this.restyled();
  }

  #paint(picture: Picture, changed: number[] | undefined): void {
    const { frame, caret } = picture;
    const terminal = this.#terminal;
    if (this.shown.rows === 0) terminal.open(frame.columns, this.#mayJoin(picture));
    terminal.setRows(frame.rows);
    changed ??= this.#painter.findChangedRows(frame);
    // A scroll changes neighbouring rows. Bars that move here and there are not worth the search.
    if (changed.some((row, index, all) => all[index + 1] === row + 1)) changed = this.#painter.scroll(frame, changed);
    for (const row of changed) {
      if (!terminal.keepJoin(row, frame.lines[row])) this.#painter.paintRow(row, frame.lines[row]);
    }
    // With a visible cursor, each typed character would pay for the trip to the last column.
    if (!caret) terminal.pad();
    terminal.write('');
    terminal.pen.use(PLAIN);
  }

  /** A hidden cursor waits at the top left, the one place that can be found again after the rows are rewrapped. */
  #park(caret: Position | null): void {
    this.#terminal.moveTo(caret?.row ?? 0, caret?.column ?? 0);
    this.#setCursor(caret ? 'visible' : 'hidden');
  }

  #setCursor(state: 'hidden' | 'visible'): void {
    if (state !== this.#cursorState) this.#terminal.write(state === 'hidden' ? HIDE_CURSOR : SHOW_CURSOR);
    this.#cursorState = state;
  }

  #giveCursorBack({ cursorHidden }: Appearance): void {
    if (this.#cursorState) this.#setCursor(cursorHidden ? 'hidden' : 'visible');
    this.#cursorState = undefined;
  }
}
