import { CONTROL, DISPUTED, isSimple, JOINS, traitsOf, widthOf } from '../text/code-points';
import { graphemeAt } from '../text/graphemes';
import { markFor } from '../text/safe';
import { widthFrom } from '../text/width';
import type { GraphemeTable } from './grapheme-table';
import { type Line, SPACE, TAIL, WIDE } from './line';

/** From this length on, a few native calls are as quick as an optimized loop, and ten times as quick as a new one. */
const LONG_TEXT = 64;
const NOT_PRINTABLE_ASCII = /[^ -~]/;
const scratch = Buffer.alloc(1024);
/** The start of `scratch`, by length. */
const scratchViews: Uint8Array[] = [];

/** Copies the first `count` characters of a text into the line, if all are printable ASCII. Returns whether it did. */
function copyAscii({ glyphs, pens }: Line, column: number, text: string, count: number, pen: number): boolean {
  if (text.length > scratch.length || NOT_PRINTABLE_ASCII.test(text)) return false;
  scratch.write(text);
  glyphs.set((scratchViews[count] ??= scratch.subarray(0, count)), column);
  pens.fill(pen, column, column + count);
  return true;
}

/**
 * Puts the part of `text` that falls from column `left` up to `right` into the line's cells. Those must be on the line,
 * with `left` before `right`. Returns the column after the whole text.
 */
export function drawText(
  line: Line,
  column: number,
  text: string,
  pen: number,
  graphemes: GraphemeTable,
  left: number,
  right: number,
): number {
  // Most text is printable ASCII, which needs no look-up.
  const { glyphs, pens } = line;
  const room = column < left ? 0 : right - column;
  const count = text.length < room ? text.length : room;
  if (count >= LONG_TEXT && copyAscii(line, column, text, count, pen)) {
    line.mend(column, column + count);
    return column + text.length;
  }
  let index = 0;
  for (; index < count; index++) {
    const unit = text.charCodeAt(index);
    if (unit < 0x20 || unit > 0x7e) break;
    glyphs[column + index] = unit;
    pens[column + index] = pen;
  }
  if (index < text.length) return drawRest(line, column, text, index, pen, graphemes, left, right);
  if (index > 0) line.mend(column, column + index);
  return column + index;
}

/** Finishes `drawText`, which has drawn `count` characters. It is separate so that `drawText` is small enough to be inlined. */
function drawRest(
  line: Line,
  column: number,
  text: string,
  count: number,
  pen: number,
  graphemes: GraphemeTable,
  left: number,
  right: number,
): number {
  if (column >= left) count = drawSimple(line, column, text, count, pen, graphemes, right);
  // The last of them is drawn again, since a mark may follow it.
  const again = count > 0 ? count - 1 : 0;
  const isDone = count === text.length;
  const end = isDone ? column + count : drawGraphemes(line, column + again, text, again, pen, graphemes, left, right);
  if (end > column && end > left && column < right) line.mend(Math.max(column, left), Math.min(end, right));
  return end;
}

/** Draws from `index` on for as long as each unit is one cell, as in borders and most alphabets. Returns where it stopped. */
function drawSimple(
  { glyphs, pens }: Line,
  column: number,
  text: string,
  index: number,
  pen: number,
  { ambiguousWidth }: GraphemeTable,
  right: number,
): number {
  const count = Math.min(text.length, right - column);
  // Borders and bars repeat one character, which is looked up once.
  for (let known = SPACE; index < count; index++) {
    const unit = text.charCodeAt(index);
    if (unit !== known && !isSimple(unit, ambiguousWidth)) break;
    glyphs[column + index] = known = unit;
    pens[column + index] = pen;
  }
  return index;
}

function drawGraphemes(
  { glyphs, pens }: Line,
  column: number,
  text: string,
  index: number,
  pen: number,
  graphemes: GraphemeTable,
  left: number,
  right: number,
): number {
  const { ambiguousWidth } = graphemes;
  // Each code point is looked up once: first to see whether it joins the one before, and then to be drawn.
  let following = text.codePointAt(index)!;
  let followingTraits = traitsOf(following);
  while (index < text.length) {
    if (column >= right) return column + widthFrom(text, index, ambiguousWidth);
    let glyph = following;
    const traits = followingTraits;
    const next = index + (glyph > 0xffff ? 2 : 1);
    following = next < text.length ? text.codePointAt(next)! : SPACE;
    followingTraits = traitsOf(following);
    let width = widthOf(traits, ambiguousWidth);
    if (traits & CONTROL) {
      glyph = markFor(glyph) | (width === 2 ? WIDE : 0);
      index = next;
    } else if ((traits & (JOINS | DISPUTED)) === 0 && (followingTraits & JOINS) === 0) {
      if (width === 2) glyph |= WIDE;
      index = next;
    } else {
      const grapheme = graphemeAt(text, index, ambiguousWidth);
      index += grapheme.length;
      following = text.codePointAt(index) ?? SPACE;
      followingTraits = traitsOf(following);
      width = grapheme.width;
      if (width === 0) continue;
      if (column >= left) glyph = graphemes.glyphOf(grapheme);
    }
    // Where an edge cuts a wide glyph, the half inside is blank.
    if (column >= left) {
      glyphs[column] = column + width > right ? SPACE : glyph;
      pens[column] = pen;
    }
    if (width === 2 && column + 1 >= left && column + 1 < right) {
      glyphs[column + 1] = column < left ? SPACE : TAIL;
      pens[column + 1] = pen;
    }
    column += width;
  }
  return column;
}

/** Repeats a glyph from `start` up to `end`, but only from `left` up to `right`. A half of a wide glyph is left blank. */
export function drawRepeated(
  line: Line,
  start: number,
  end: number,
  glyph: number,
  pen: number,
  left: number,
  right: number,
): void {
  const first = Math.max(start, left);
  const last = Math.min(end, right);
  if (first >= last) return;
  line.fill(first, last, glyph & WIDE ? SPACE : glyph, pen);
  if (glyph & WIDE) {
    for (let column = first + ((first - start) % 2); column + 1 < last; column += 2) {
      line.glyphs[column] = glyph;
      line.glyphs[column + 1] = TAIL;
    }
  }
  line.mend(first, last);
}
