import { LOST } from './cursor';
import { findGap, firstPartOf, mayWrap, withoutGap } from './find-gap';
import { commandLength, type FrameBytes } from './frame-bytes';
import type { GraphemeTable } from './grapheme-table';
import { firstDifference, INTERNED, type Line, PLAIN, SPACE, TAIL, UNKNOWN, VALUE, WIDE } from './line';
import type { PenTable } from './pen-table';
import { MOST_BYTES, type Terminal } from './terminal';

const WRAP_OFF = '\x1b[?7l';
const WRAP_ON = '\x1b[?7h';
const ERASE_LINE_COST = 3;
/** Across this many unchanged cells, writing them again is no longer than a move. */
const SHORT_GAP = 3;
/** No run shorter than this gains by a repeat or an erasure. */
const SHORT_RUN = 6;

/** Writes the cells of a line that differ from what the terminal shows. */
export class LinePainter {
  readonly #terminal: Terminal;
  readonly #pens: PenTable;
  readonly #graphemes: GraphemeTable;

  constructor(terminal: Terminal, pens: PenTable, graphemes: GraphemeTable) {
    this.#terminal = terminal;
    this.#pens = pens;
    this.#graphemes = graphemes;
  }

  /** Paints a row on which nothing has changed before column `first` or from `end` on. */
  paint(row: number, wanted: Line, first: number, end: number): void {
    const { out, cursor, pen, shown: grid } = this.#terminal;
    const { glyphs, pens } = wanted;
    const shown = grid.lines[row];
    const { glyphs: shownGlyphs, pens: shownPens } = shown;
    const columns = glyphs.length;
    const blanks = glyphs[end - 1] === SPACE ? this.#erasableEnd(wanted, first) : columns;
    out.reserve(MOST_BYTES * columns);
    for (let column = first, next; column < end; column = next) {
      const glyph = glyphs[column];
      next = column + (glyph & WIDE ? 2 : 1);
      if (glyph === shownGlyphs[column] && pens[column] === shownPens[column]) {
        next = firstDifference(wanted, shown, next, end);
        // The right half of a wide glyph is not painted by itself.
        if (next < end && glyphs[next] === TAIL) next++;
        continue;
      }
      if (column >= blanks && end - column > ERASE_LINE_COST) {
        this.#eraseToEnd(row, column, blanks, pens[column]);
        break;
      }
      if (glyph >= INTERNED && this.#pushToEdge(row, wanted, column)) return;
      if (column !== cursor.column || row !== cursor.row) this.#reach(row, column, wanted);
      if (pens[column] !== pen.id) pen.use(pens[column]);
      if (glyph >= INTERNED || next === columns) {
        const spoilt = this.#writeWithCare(row, column, glyph);
        shownGlyphs.fill(UNKNOWN, next, spoilt);
        end = Math.max(end, spoilt);
        continue;
      }
      const isRun = glyphs[next] === glyph && startsRun(glyphs, column, end);
      if (isRun && this.#mayShortenRuns(pens[column])) next = this.#writeRun(wanted, shown, column, end);
      else {
        out.codePoint(glyph & VALUE);
        if (pens[next] === pens[column]) next = writeText(out, wanted, shown, next, Math.min(end, blanks), !isRun);
        cursor.column = next;
      }
    }
    shown.copy(wanted);
  }

  /**
   * Paints the rest of a row, if the grapheme at `column` might wrap. Turning wrapping off does not stop st, PuTTY,
   * Neovim or GNU screen. So the end of the row is painted further left, and pushed into place by inserting blanks.
   */
  #pushToEdge(row: number, wanted: Line, column: number): boolean {
    const terminal = this.#terminal;
    const gap = terminal.capabilities.editCharacters ? findGap(wanted, column, this.#graphemes) : undefined;
    if (gap === undefined) return false;
    const shown = terminal.shown.lines[row];
    const columns = wanted.glyphs.length;
    shown.glyphs.set(wanted.glyphs.subarray(0, gap.start));
    shown.pens.set(wanted.pens.subarray(0, gap.start));
    shown.glyphs.fill(UNKNOWN, gap.start);
    this.paint(row, withoutGap(wanted, gap), gap.start, columns);
    terminal.shift(row, { start: gap.start, end: columns, distance: gap.end - gap.start });
    this.paint(row, wanted, gap.start, gap.end);
    return true;
  }

  #isErasable(pen: number): boolean {
    return pen === PLAIN || (this.#terminal.capabilities.backColorErase && this.#pens.isBackgroundOnly(pen));
  }

  #mayShortenRuns(pen: number): boolean {
    const { repeatCharacter, eraseCharacters } = this.#terminal.capabilities;
    return repeatCharacter || (eraseCharacters && this.#isErasable(pen));
  }

  /** Where the blanks begin that an erasure to the end of the line can make; the line's length if there are none. */
  #erasableEnd({ glyphs, pens }: Line, first: number): number {
    let column = glyphs.length;
    const pen = pens[column - 1];
    if (!this.#isErasable(pen)) return column;
    while (column > first && glyphs[column - 1] === SPACE && pens[column - 1] === pen) column--;
    return column;
  }

  /** The erasure may start anywhere from `blanks` to `column`. */
  #eraseToEnd(row: number, column: number, blanks: number, blankPen: number): void {
    const { out, cursor, pen } = this.#terminal;
    if (cursor.row !== row || cursor.column < blanks || cursor.column > column) cursor.moveTo(row, column);
    pen.use(blankPen);
    out.command(1, 'K');
  }

  /** Moves the cursor, by writing the cells on the way again where that is shortest. */
  #reach(row: number, column: number, { glyphs, pens }: Line): void {
    const { out, cursor, pen } = this.#terminal;
    if (cursor.row === row && cursor.column !== LOST && column - cursor.column <= SHORT_GAP) {
      let at = cursor.column;
      while (at < column && glyphs[at] >= SPACE && glyphs[at] < 0x80 && pens[at] === pen.id) at++;
      if (at === column) while (cursor.column < column) out.byte(glyphs[cursor.column++]);
    }
    cursor.moveTo(row, column);
  }

  /**
   * Writes a run of equal cells, or just its first, and returns the column after what it did. Only for ASCII, which is
   * all that some terminals repeat.
   */
  #writeRun(wanted: Line, shown: Line, start: number, end: number): number {
    const { out, cursor, capabilities } = this.#terminal;
    const glyph = wanted.glyphs[start];
    const mayRepeat = capabilities.repeatCharacter;
    const mayErase = capabilities.eraseCharacters && glyph === SPACE && this.#isErasable(wanted.pens[start]);
    // The last column is left to `writeWithCare`.
    const limit = Math.min(end, wanted.glyphs.length - 1);
    const erasures = mayErase ? runLength(wanted, shown, start, limit, true) : 0;
    // An erasure leaves the cursor behind, so it costs a move as well.
    if (erasures >= SHORT_RUN && (start + erasures === end || (!mayRepeat && erasures > 2 * commandLength(erasures)))) {
      out.command(erasures, 'X');
      return start + erasures;
    }
    const count = mayRepeat ? runLength(wanted, shown, start, limit, false) : 1;
    const repeats = count >= SHORT_RUN ? count - 1 : 0;
    out.byte(glyph);
    if (repeats > 0) out.command(repeats, 'b');
    return (cursor.column = start + 1 + repeats);
  }

  /**
   * Writes a glyph that is in the last column, or whose width terminals may count otherwise, so that it neither wraps
   * nor moves what follows. Returns the column after the last that it may have touched.
   */
  #writeWithCare(row: number, column: number, glyph: number): number {
    const { out, cursor, capabilities, shown } = this.#terminal;
    const width = glyph & WIDE ? 2 : 1;
    const grapheme = glyph >= INTERNED ? this.#graphemes.get(glyph) : undefined;
    const isDisputed = grapheme !== undefined && grapheme.reach > 0;
    const end = column + (isDisputed ? grapheme.reach : width);
    const wrapsAtOnce = end === shown.columns && !capabilities.deferredWrap;
    const mustNotWrap =
      (grapheme !== undefined && mayWrap(grapheme, shown.columns - column)) ||
      (wrapsAtOnce && (isDisputed || row === shown.rows - 1));
    if (mustNotWrap) out.ascii(WRAP_OFF);
    if (isDisputed) {
      // A terminal that draws it narrower would leave old cells beside it.
      out.ascii(' '.repeat(width));
      cursor.column = column + width < shown.columns ? column + width : LOST;
      cursor.moveTo(row, column);
    }
    if (grapheme === undefined) out.codePoint(glyph & VALUE);
    else {
      out.reserve(3 * grapheme.text.length + MOST_BYTES * shown.columns);
      out.text(end > shown.columns ? firstPartOf(grapheme) : grapheme.text);
    }
    if (mustNotWrap) out.ascii(WRAP_ON);
    cursor.column = isDisputed || end === shown.columns ? LOST : end;
    if (wrapsAtOnce) cursor.lose();
    return Math.min(end, shown.columns);
  }
}

/** Whether two equal cells at `column` may start a run of ASCII that is long enough for a repeat or an erasure. */
function startsRun(glyphs: Int32Array, column: number, end: number): boolean {
  const glyph = glyphs[column];
  return glyph < 0x80 && column + SHORT_RUN <= end && glyphs[column + SHORT_RUN - 1] === glyph;
}

/**
 * Writes the changed cells from `column` up to `end` for as long as they need nothing but their characters: no move,
 * no other pen, and no care. Returns the column after them.
 */
function writeText(
  out: FrameBytes,
  { glyphs, pens }: Line,
  shown: Line,
  column: number,
  end: number,
  stopsAtRun: boolean,
): number {
  const pen = pens[column];
  const { glyphs: shownGlyphs, pens: shownPens } = shown;
  while (column < end && pens[column] === pen) {
    const glyph = glyphs[column];
    const next = column + (glyph & WIDE ? 2 : 1);
    if (glyph >= INTERNED || next === glyphs.length) break;
    if (glyph === shownGlyphs[column] && pen === shownPens[column]) {
      // One unchanged byte, such as the space between two words, is shorter than any move.
      if (glyph >= 0x80 || next >= end || glyphs[next] === shownGlyphs[next]) break;
    } else if (stopsAtRun && glyph === glyphs[next] && startsRun(glyphs, column, end)) break;
    if (glyph < 0x80) out.bytes[out.length++] = glyph;
    else out.codePoint(glyph & VALUE);
    column = next;
  }
  return column;
}

/**
 * How many cells from `start` equal the first, as far as the last of them that the terminal does not show yet. A run
 * that is to be erased stops at what may be a wide character, because mlterm 3.9 then erases too few columns.
 */
function runLength({ glyphs, pens }: Line, shown: Line, start: number, end: number, erases: boolean): number {
  let last = start;
  for (let column = start; column < end && glyphs[column] === glyphs[start] && pens[column] === pens[start]; column++) {
    if (erases && (shown.glyphs[column] < SPACE || shown.glyphs[column] >= WIDE)) break;
    if (glyphs[column] !== shown.glyphs[column] || pens[column] !== shown.pens[column]) last = column;
  }
  return last + 1 - start;
}
