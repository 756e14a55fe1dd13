import { type Slide, sweptBy } from './find-scrolls';
import { countDifferences, type Line, SPACE, TAIL } from './line';

/** How far to look each way. Typing, indenting and sideways scrolling stay within this. */
const FARTHEST = 16;
/** How many glyphs must agree before a distance is looked at closely. */
const PROBE = 4;
/** About the bytes of one insertion or deletion, with the move to it. */
const EDIT_COST = 8;

/**
 * Looks for text that has moved sideways, in a line that has changed from column `first` up to `last`.
 * It takes a few glyphs from the middle of the change, and looks for them nearby in what the terminal shows.
 */
export function findShift(wanted: Line, shown: Line, first: number, last: number): Slide | undefined {
  if (last - first <= EDIT_COST + PROBE) return undefined;
  // In a progress bar, every distance would be tried in vain.
  if (countDifferences(wanted, shown, first, last, EDIT_COST + 1) <= EDIT_COST) return undefined;
  const { glyphs } = wanted;
  const old = shown.glyphs;
  let anchor = (first + last) >> 1;
  while (anchor > first && glyphs[anchor] <= SPACE) anchor--;
  let best: Slide | undefined;
  let bestSaving = 0;
  const lastSource = Math.min(anchor + FARTHEST, glyphs.length - PROBE);
  for (let source = Math.max(anchor - FARTHEST, first); source <= lastSource; source++) {
    let agreed = 0;
    while (agreed < PROBE && glyphs[anchor + agreed] === old[source + agreed]) agreed++;
    if (agreed < PROBE || source === anchor) continue;
    const distance = anchor - source;
    const start = extend(wanted, shown, anchor - 1, -1, distance, first + Math.max(0, distance) - 1) + 1;
    const end = extend(wanted, shown, anchor, 1, distance, glyphs.length + Math.min(0, distance));
    const shift = sweptBy(start, end, distance);
    const edits = shift.end === glyphs.length ? 1 : 2;
    const saving = countDifferences(wanted, shown, start, end) - Math.abs(distance) - edits * EDIT_COST;
    if (saving > bestSaving && !cutsWideGlyph(shown, shift)) {
      best = shift;
      bestSaving = saving;
    }
  }
  return best;
}

/** Steps from `column` toward `limit` while the wanted cells are those shown `distance` columns to the left. */
function extend(wanted: Line, shown: Line, column: number, step: number, distance: number, limit: number): number {
  while (
    column !== limit &&
    wanted.glyphs[column] === shown.glyphs[column - distance] &&
    wanted.pens[column] === shown.pens[column - distance]
  ) {
    column += step;
  }
  return column;
}

/** Terminals differ on what becomes of the halves. */
function cutsWideGlyph({ glyphs }: Line, { start, end, distance }: Slide): boolean {
  const cuts = [start, end, distance > 0 ? end - distance : start - distance];
  return cuts.some((column) => column < glyphs.length && glyphs[column] === TAIL);
}
