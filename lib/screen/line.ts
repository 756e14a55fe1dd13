// A cell is two integers: a glyph, and the id of a pen. A glyph is a code point, or `INTERNED` and an index into the
// `GraphemeTable`. A wide one also has `WIDE`, and the next cell then holds `TAIL` in the same pen.

/** The glyph of a blank cell. */
export const SPACE = 0x20;
/** The right half of a wide glyph. */
export const TAIL = 0;
/** What the terminal shows here is not known. It equals no glyph that can be drawn. */
export const UNKNOWN = 1;
/** Marks a glyph of two columns. */
export const WIDE = 1 << 28;
/** Marks an index, in a glyph or in a pen's id. */
export const INTERNED = 1 << 29;
/** The bits that hold the code point or the index. */
export const VALUE = WIDE - 1;
/** The id of the pen without colours or attributes. */
export const PLAIN = 0;

/** The bytes that a cell takes. */
export const CELL_BYTES = 8;

/** Stands for a hash that has not been worked out. No line has it. */
export const NO_HASH = -1;

/** One row of cells. */
export class Line {
  readonly glyphs: Int32Array;
  readonly pens: Int32Array;
  /** Both of those, so that a line is compared or copied by one native call. */
  readonly bytes: Uint8Array;
  /** Kept by `hashed` until it is set to `NO_HASH`. It only guides the search for scrolls, so a collision costs only bytes. */
  hash = NO_HASH;

  constructor(columns: number, memory = new ArrayBuffer(columns * CELL_BYTES), offset = 0) {
    this.bytes = new Uint8Array(memory, offset, columns * CELL_BYTES);
    this.glyphs = new Int32Array(memory, offset, columns).fill(SPACE);
    this.pens = new Int32Array(memory, offset + this.glyphs.byteLength, columns);
  }

  equals(other: Line): boolean {
    return Buffer.compare(this.bytes, other.bytes) === 0;
  }

  copy(other: Line): void {
    this.bytes.set(other.bytes);
    this.hash = other.hash;
  }

  hashed(): number {
    if (this.hash !== NO_HASH) return this.hash;
    const { glyphs, pens } = this;
    let hash = 0;
    for (let column = 0; column < glyphs.length; column++) {
      hash = (Math.imul(hash, 0x01000193) + glyphs[column] + (pens[column] << 7)) | 0;
    }
    // 30 bits stay a small integer in every engine.
    return (this.hash = hash >>> 2);
  }

  /** Fills the cells from `start` up to `end` with one narrow glyph. */
  fill(start: number, end: number, glyph: number, pen: number): void {
    this.glyphs.fill(glyph, start, end);
    this.pens.fill(pen, start, end);
  }

  /** Blanks the outer half of each wide glyph that was cut by new cells from `start` up to `end`. */
  mend(start: number, end: number): void {
    const { glyphs } = this;
    if (start > 0 && glyphs[start - 1] & WIDE) glyphs[start - 1] = SPACE;
    if (end < glyphs.length && glyphs[end] === TAIL) glyphs[end] = SPACE;
  }
}

/** How many cells from `start` up to `end` differ between two lines. It stops counting at `most`. */
export function countDifferences(one: Line, other: Line, start: number, end: number, most = end): number {
  const { glyphs, pens } = one;
  const { glyphs: otherGlyphs, pens: otherPens } = other;
  let count = 0;
  for (let column = start; column < end && count < most; column++) {
    if (glyphs[column] !== otherGlyphs[column] || pens[column] !== otherPens[column]) count++;
  }
  return count;
}

/** The first column from `start` up to `end` in which two lines differ, or `end`. */
export function firstDifference(one: Line, other: Line, start: number, end: number): number {
  const { glyphs, pens } = one;
  const { glyphs: otherGlyphs, pens: otherPens } = other;
  let column = start;
  while (column < end && glyphs[column] === otherGlyphs[column] && pens[column] === otherPens[column]) column++;
  return column;
}

/** The column after the last in which two lines differ, or 0. */
export function endOfDifferences({ glyphs, pens }: Line, { glyphs: otherGlyphs, pens: otherPens }: Line): number {
  let end = glyphs.length;
  while (end > 0 && glyphs[end - 1] === otherGlyphs[end - 1] && pens[end - 1] === otherPens[end - 1]) end--;
  return end;
}
