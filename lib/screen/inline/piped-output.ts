// In `app | tee log`, what the program writes to a standard stream comes back to the terminal through another process.
import { type Chunk, interceptWrites } from '../../console/streams/intercept';
import { pipedStreams } from '../../console/streams/standard-streams';
import { clearTimeout, now, setTimeout } from '../../timers';
import type { Undo } from '../../undo';

/** How long the other process gets to print a line. */
const PASSING_MS = 30;
/** Lines that keep coming for this long, and far faster than anyone reads, are taken for data that goes elsewhere. */
const DATA_MS = 500,
  DATA_BYTES_PER_MS = 100;

/** Knows when lines may be on their way to the terminal through a pipe. It never changes or delays them. */
export class PipedOutput {
  #burstBegan = -Infinity;
  #burstBytes = 0;
  #lastWrite = -Infinity;
  #timer: NodeJS.Timeout | undefined;

  get isFlowing(): boolean {
    return now() - this.#lastWrite < PASSING_MS;
  }

  /** Whether the views should keep off the screen. */
  get needsScreen(): boolean {
    const duration = this.#lastWrite - this.#burstBegan;
    return this.isFlowing && (duration < DATA_MS || this.#burstBytes < duration * DATA_BYTES_PER_MS);
  }

  /** Calls `update` before a burst of lines goes into the pipe, and after it. */
  watch(update: () => void): Undo {
    const wants = (chunk: Chunk): boolean => {
      const isFirst = !this.isFlowing;
      this.#lastWrite = now();
      if (isFirst) this.#burstBegan = this.#lastWrite;
      this.#burstBytes = (isFirst ? 0 : this.#burstBytes) + chunk.length;
      if (isFirst) update();
      this.#timer = this.#timer?.refresh() ?? setTimeout(update, 2 * PASSING_MS).unref();
      return false;
    };
    const stop = interceptWrites(pipedStreams(), { wants });
    return () => {
      stop();
      clearTimeout(this.#timer);
      this.#timer = undefined;
    };
  }
}
