import type { ByteString } from '../../console/streams/taken-writes';
import { now, setImmediate } from '../../timers';

/** In each turn of the event loop, this many lines are written at once, in case the program is about to block. */
const PROMPT_WRITES = 4;
/** The rest of a burst is gathered until there is this much, or for this long. */
const BATCH_BYTES = 64 * 1024;
const BATCH_MS = 50;

/** The lines that are waiting to be printed above the views, and the timing of their writes. */
export class LogQueue {
  readonly #flush: () => void;
  #lines: ByteString = '';
  #isScheduled = false;
  #addsThisTurn = 0;
  #takenAt = 0;

  /** `flush` is to `take` the lines and print them. */
  constructor(flush: () => void) {
    this.#flush = flush;
  }

  get isEmpty(): boolean {
    return this.#lines === '';
  }

  /** Adds whole lines, and has them printed now or soon. */
  add(lines: ByteString): void {
    const isFirst = this.isEmpty;
    this.append(lines);
    this.flushSoon();
    if (lines === '') return;
    const isDue = this.#lines.length >= BATCH_BYTES || now() - this.#takenAt >= BATCH_MS;
    if (this.#addsThisTurn++ < PROMPT_WRITES || isDue) this.#flush();
    else if (isFirst) process.nextTick(this.#flushIfWaiting);
  }

  /** Adds lines for a flush that is about to happen. */
  append(lines: ByteString): void {
    this.#lines += lines;
  }

  take(): ByteString {
    const lines = this.#lines;
    this.#lines = '';
    this.#takenAt = now();
    return lines;
  }

  /** Flushes when the event loop next turns. */
  flushSoon(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    setImmediate(() => {
      this.#isScheduled = false;
      this.#addsThisTurn = 0;
      this.#flush();
    });
  }

  /** Runs when the burst is over, and before the callbacks of its writes. */
  readonly #flushIfWaiting = (): void => {
    if (!this.isEmpty) this.#flush();
  };
}
