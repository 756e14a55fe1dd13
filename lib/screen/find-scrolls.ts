import type { Grid } from './grid';
import { countDifferences, type Line, NO_HASH } from './line';

/** The rows or columns from `start` up to `end` move by `distance`, down or right if positive. Blanks come in. */
export interface Slide {
  start: number;
  end: number;
  distance: number;
}

/** Wanted lines from `start` up to `end`, which the terminal shows `distance` rows higher. */
type Block = Slide;

const SCROLL_COST = 14;
const COST_OF_REACHING_A_LINE = 4;
/** Only the longest blocks are weighed, which keeps the search linear when lines were shuffled. */
const MOST_BLOCKS = 16;

/** The scrolls that bring `shown` nearer to `wanted`, in the order to make them. */
export function findScrolls(wanted: Grid, shown: Grid): Slide[] {
  const blocks = findBlocks(wanted, shown);
  // Usually there is at most one, and nothing to choose or put in order.
  if (blocks.length <= 1) return blocks.filter((block) => savesBytes(block, wanted, shown)).map(scrollFor);
  blocks.sort((one, other) => other.end - other.start - (one.end - one.start));
  const chosen: Block[] = [];
  for (const block of blocks.slice(0, MOST_BLOCKS)) {
    const isClear = chosen.every((other) => isAbove(block, other) || isAbove(other, block));
    if (isClear && savesBytes(block, wanted, shown)) chosen.push(block);
  }
  // In this order, no scroll wipes out lines that a later one needs.
  chosen.sort((one, other) => one.start - other.start);
  const upward = chosen.filter(({ distance }) => distance < 0);
  const downward = chosen.filter(({ distance }) => distance > 0).reverse();
  return [...upward, ...downward].map(scrollFor);
}

function scrollFor({ start, end, distance }: Block): Slide {
  return sweptBy(start, end, distance);
}

/** The slide that moves something by `distance` to the place from `start` up to `end`. */
export function sweptBy(start: number, end: number, distance: number): Slide {
  return { start: Math.min(start, start - distance), end: Math.max(end, end - distance), distance };
}

/** Grows a block around each changed line that the terminal shows somewhere else. It leaves every line hashed. */
function findBlocks({ lines, rows, blank }: Grid, { lines: shown }: Grid): Block[] {
  // The hashes of the lines that are no longer wanted where they are.
  const movable: number[] = [];
  blank.hashed();
  for (let row = 0; row < rows; row++) {
    if (lines[row].hash === NO_HASH) lines[row].hashed();
    if (shown[row].hash === NO_HASH) shown[row].hashed();
    movable.push(shown[row].hash === lines[row].hash ? blank.hash : shown[row].hash);
  }
  const blocks: Block[] = [];
  for (let row = 0; row < rows; row++) {
    const { hash } = lines[row];
    const source = hash === shown[row].hash || hash === blank.hash ? -1 : movable.lastIndexOf(hash);
    if (source < 0) continue;
    const distance = row - source;
    let start = row;
    let end = row + 1;
    while (start > Math.max(0, distance) && lines[start - 1].hash === shown[start - 1 - distance].hash) start--;
    while (end < rows + Math.min(0, distance) && lines[end].hash === shown[end - distance].hash) end++;
    blocks.push({ start, end, distance });
    row = end - 1;
  }
  return blocks;
}

/** A scroll saves painting the block, but the other rows that it sweeps must then be painted from nothing. */
function savesBytes(block: Block, { lines, blank }: Grid, { lines: shown }: Grid): boolean {
  const inPlace = (row: number): number => Math.min(paintCost(lines[row], shown[row]), paintCost(lines[row], blank));
  const { start, end } = scrollFor(block);
  let saving = -SCROLL_COST;
  const [first, last] = block.distance > 0 ? [start, block.start] : [block.end, end];
  for (let row = first; row < last; row++) saving -= paintCost(lines[row], blank) - inPlace(row);
  for (let row = block.start; row < block.end && saving <= 0; row++) saving += inPlace(row);
  return saving > 0;
}

/** About how many bytes turn one line into another. */
function paintCost(wanted: Line, shown: Line): number {
  if (wanted.hash === shown.hash) return 0;
  return COST_OF_REACHING_A_LINE + countDifferences(wanted, shown, 0, wanted.glyphs.length);
}

/** Whether one block is above another both before and after they move. */
function isAbove(one: Block, other: Block): boolean {
  return one.end <= other.start && one.end - one.distance <= other.start - other.distance;
}
