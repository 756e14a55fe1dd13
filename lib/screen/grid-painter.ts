import { findScrolls } from './find-scrolls';
import { findShift } from './find-shift';
import type { GraphemeTable } from './grapheme-table';
import type { Grid } from './grid';
import { endOfDifferences, firstDifference, type Line, NO_HASH } from './line';
import { LinePainter } from './line-painter';
import type { PenTable } from './pen-table';
import type { Terminal } from './terminal';

/** Synchronized output: the terminal shows all that is between these two at once. */
export const BEGIN_UPDATE = '\x1b[?2026h',
  END_UPDATE = '\x1b[?2026l';

/** A visible cursor is hidden while more lines than this are painted, since it could be seen to dart about. */
export const FEW_LINES = 2;

/** Text that scrolls a line or a turn of the wheel at a time stays within this many rows. */
const NEARBY_ROWS = 8;

/** How far a line seems to have moved down to `row`, or 0 if the terminal does not show it. */
function distanceMoved(line: Line, row: number, shown: Line[]): number {
  const hash = line.hashed();
  const last = Math.min(row + NEARBY_ROWS, shown.length - 1);
  for (let source = Math.max(row - NEARBY_ROWS, 0); source <= last; source++) {
    if (shown[source].hashed() === hash) return row - source;
  }
  return 0;
}

/**
 * The stages that take the terminal from one frame to the next, on the whole screen or inline. Each leaves the model
 * of the terminal true, so the last alone is enough for a right picture.
 */
export class GridPainter {
  readonly #terminal: Terminal;
  readonly #painter: LinePainter;

  constructor(terminal: Terminal, pens: PenTable, graphemes: GraphemeTable) {
    this.#terminal = terminal;
    this.#painter = new LinePainter(terminal, pens, graphemes);
  }

  /** Also gives each of the frame's lines its hash, or `NO_HASH` where that is not known yet. */
  findChangedRows({ lines }: Grid): number[] {
    const shown = this.#terminal.shown.lines;
    const changed: number[] = [];
    // Lines move in blocks. Comparing a line with the one that it probably was is far quicker than hashing it.
    let distance = 0;
    for (let row = 0; row < lines.length; row++) {
      const line = lines[row];
      if (line.equals(shown[row])) {
        line.hash = shown[row].hash;
        continue;
      }
      const source = row - distance;
      if (distance !== 0 && source >= 0 && source < shown.length && line.equals(shown[source])) {
        line.hash = shown[source].hash;
      } else {
        line.hash = NO_HASH;
        if (changed.length > 0 && changed[changed.length - 1] === row - 1) distance = distanceMoved(line, row, shown);
      }
      changed.push(row);
    }
    return changed;
  }

  /** Scrolls where that saves bytes, and returns the rows that are still wrong. */
  scroll(frame: Grid, changed: number[]): number[] {
    const terminal = this.#terminal;
    const scrolls = changed.length > 1 ? findScrolls(frame, terminal.shown) : [];
    if (scrolls.length === 0) return changed;
    for (const scroll of scrolls) terminal.scroll(scroll);
    return this.findChangedRows(frame);
  }

  /** Paints a row that differs from what the terminal shows. */
  paintRow(row: number, wanted: Line): void {
    const terminal = this.#terminal;
    const shown = terminal.shown.lines[row];
    const first = firstDifference(wanted, shown, 0, wanted.glyphs.length);
    let end = endOfDifferences(wanted, shown);
    const shift = terminal.capabilities.editCharacters ? findShift(wanted, shown, first, end) : undefined;
    if (shift !== undefined) {
      terminal.shift(row, shift);
      end = endOfDifferences(wanted, shown);
    }
    this.#painter.paint(row, wanted, first, end);
  }
}
