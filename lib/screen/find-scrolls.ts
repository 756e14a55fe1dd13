import type { Grid } from './grid';
import { countDifferences } from './line';

/** The rows or columns from `start` up to `end` move by `distance`, down or right if positive. Blanks come in. */
export interface Slide {
  start: number;
  end: number;
  distance: number;
}

/** Wanted lines from `start` up to `end`, which the terminal shows `distance` rows higher. */
interface Block extends Slide {
  /** About how many bytes scrolling them into place saves. */
  saving: number;
}

const SCROLL_COST = 14;
const COST_OF_REACHING_A_LINE = 4;
/** Keeps the search linear when lines were shuffled rather than scrolled. */
const MOST_SCROLLS = 16;

/** The scrolls that bring `shown` nearer to `wanted`, in the order to make them. Both need their lines' hashes. */
export function findScrolls(wanted: Grid, shown: Grid): Slide[] {
  const blocks = findBlocks(wanted, shown);
  if (blocks.length === 0) return blocks;
  estimateSavings(blocks, wanted, shown);
  const chosen: Block[] = [];
  for (const block of blocks.sort((one, other) => other.saving - one.saving)) {
    if (block.saving <= 0 || chosen.length === MOST_SCROLLS) break;
    if (chosen.every((other) => isAbove(block, other) || isAbove(other, block))) chosen.push(block);
  }
  // In this order, no scroll wipes out lines that a later one needs.
  chosen.sort((one, other) => one.start - other.start);
  const upward = chosen.filter(({ distance }) => distance < 0);
  const downward = chosen.filter(({ distance }) => distance > 0).reverse();
  return [...upward, ...downward].map(({ start, end, distance }) => sweptBy(start, end, distance));
}

/** The slide that moves something by `distance` to the place from `start` up to `end`. */
export function sweptBy(start: number, end: number, distance: number): Slide {
  return { start: Math.min(start, start - distance), end: Math.max(end, end - distance), distance };
}

/** Grows a block around each changed line that the terminal shows somewhere else. */
function findBlocks({ lines, rows, blank }: Grid, { lines: shown }: Grid): Block[] {
  const sources = new Map<number, number>();
  for (let row = 0; row < rows; row++) if (shown[row].hash !== lines[row].hash) sources.set(shown[row].hash, row);
  sources.delete(blank.hash);
  const blocks: Block[] = [];
  for (let row = 0; row < rows; row++) {
    const source = lines[row].hash === shown[row].hash ? undefined : sources.get(lines[row].hash);
    if (source === undefined) continue;
    const distance = row - source;
    let start = row;
    let end = row + 1;
    while (start > Math.max(0, distance) && lines[start - 1].hash === shown[start - 1 - distance].hash) start--;
    while (end < rows + Math.min(0, distance) && lines[end].hash === shown[end - distance].hash) end++;
    blocks.push({ start, end, distance, saving: 0 });
    row = end - 1;
  }
  return blocks;
}

/** A scroll saves painting all the rows that it sweeps, but those that it leaves blank must be painted from nothing. */
function estimateSavings(blocks: Block[], { lines, rows, columns, blank }: Grid, shown: Grid): void {
  const inPlace = [0];
  const fromNothing = [0];
  for (let row = 0; row < rows; row++) {
    const line = lines[row];
    const whole = line.hash === blank.hash ? 0 : COST_OF_REACHING_A_LINE + countDifferences(line, blank, 0, columns);
    const changed = line.hash === shown.lines[row].hash ? 0 : countDifferences(line, shown.lines[row], 0, columns);
    inPlace.push(inPlace[row] + (changed && COST_OF_REACHING_A_LINE + Math.min(changed, whole)));
    fromNothing.push(fromNothing[row] + whole);
  }
  for (const block of blocks) {
    const { start, end } = sweptBy(block.start, block.end, block.distance);
    const blanked = fromNothing[block.start] - fromNothing[start] + fromNothing[end] - fromNothing[block.end];
    block.saving = inPlace[end] - inPlace[start] - blanked - SCROLL_COST;
  }
}

/** Whether one block is above another both before and after they move. */
function isAbove(one: Block, other: Block): boolean {
  return one.end <= other.start && one.end - one.distance <= other.start - other.distance;
}
