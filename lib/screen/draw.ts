import { CONTROL, DISPUTED, JOINS, traitsOf, WIDTH } from '../text/code-points';
import { graphemeAt, startsAfresh } from '../text/graphemes';
import { markFor } from '../text/safe';
import { widthFrom } from '../text/width';
import type { GraphemeTable } from './grapheme-table';
import { type Line, SPACE, TAIL, WIDE } from './line';

/** Puts the part of `text` that falls on the line into its cells. Returns the column after the whole text. */
export function drawText(line: Line, column: number, text: string, pen: number, graphemes: GraphemeTable): number {
  // Most text is printable ASCII, which needs no look-up.
  const { glyphs, pens } = line;
  const room = column < 0 ? 0 : glyphs.length - column;
  const count = text.length < room ? text.length : room;
  let index = 0;
  for (; index < count; index++) {
    const unit = text.charCodeAt(index);
    if (unit < 0x20 || unit > 0x7e) break;
    glyphs[column + index] = unit;
    pens[column + index] = pen;
  }
  let end = column + index;
  if (index < text.length) {
    // The last ASCII character is drawn again, since a mark may follow it.
    const again = index > 0 ? index - 1 : 0;
    end = drawGraphemes(line, column + again, text, again, pen, graphemes);
  }
  if (end > column && end > 0 && column < glyphs.length) line.mend(column, end);
  return end;
}

function drawGraphemes(
  { glyphs, pens }: Line,
  column: number,
  text: string,
  index: number,
  pen: number,
  graphemes: GraphemeTable,
): number {
  const columns = glyphs.length;
  while (index < text.length) {
    if (column >= columns) return column + widthFrom(text, index);
    let glyph = text.codePointAt(index)!;
    const traits = traitsOf(glyph);
    const next = index + (glyph > 0xffff ? 2 : 1);
    let width = traits & WIDTH;
    if (traits & CONTROL) {
      glyph = markFor(glyph);
      index = next;
    } else if ((traits & (JOINS | DISPUTED)) === 0 && startsAfresh(text, next)) {
      if (width === 2) glyph |= WIDE;
      index = next;
    } else {
      const grapheme = graphemeAt(text, index);
      index += grapheme.length;
      width = grapheme.width;
      if (width === 0) continue;
      if (column >= 0) glyph = graphemes.glyphOf(grapheme);
    }
    // Where an edge cuts a wide glyph, the half inside is blank.
    if (column >= 0) {
      glyphs[column] = column + width > columns ? SPACE : glyph;
      pens[column] = pen;
    }
    if (width === 2 && column >= -1 && column + 1 < columns) {
      glyphs[column + 1] = column < 0 ? SPACE : TAIL;
      pens[column + 1] = pen;
    }
    column += width;
  }
  return column;
}

/** Repeats a glyph from `start` up to `end`, which may lie outside the line. A half of a wide glyph is left blank. */
export function drawRepeated(line: Line, start: number, end: number, glyph: number, pen: number): void {
  const first = Math.max(start, 0);
  const last = Math.min(end, line.glyphs.length);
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
