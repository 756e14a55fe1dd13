import { scoped } from '../restore/scope';
import type { Output } from './device';
import { onProcess } from '../restore/process-events';
import type { Ownership } from './ownership';

type Data = string | Uint8Array;

/** A console's output: written at once, or gathered by a batch, or kept back while another program has the terminal. */
export class Writer {
  closed = false;
  readonly #output: Output;
  readonly #ownership: Ownership;
  #gathered: Data[] = [];
  #batches = 0;
  #cancelExitFlush: (() => void) | undefined;
  readonly #afterBatch = new Set<() => void>();

  constructor(output: Output, ownership: Ownership) {
    this.#output = output;
    this.#ownership = ownership;
  }

  write(data: Data): void {
    if (this.closed || data.length === 0) return;
    const { callerHasTerminal, current } = this.#ownership;
    if (callerHasTerminal && this.#batches === 0) return this.#output.write(data);
    const kept = typeof data === 'string' ? data : new Uint8Array(data);
    if (callerHasTerminal) this.#gathered.push(kept);
    else current.deferred.push(() => this.write(kept));
  }

  /** Writes now, after what a batch has gathered. For changes on the undo stack, and for queries. */
  send(data: Data): void {
    if (data.length === 0) return;
    this.#gathered.push(data);
    this.flush();
  }

  /** Writes a frame for whoever has the terminal now, even if other code has caused it. */
  writeFrame(frame: Uint8Array): void {
    if (this.#batches === 0) this.#output.writeFrame(frame);
    else this.#gathered.push(new Uint8Array(frame));
  }

  readonly flush = (): void => {
    const parts = this.#gathered;
    if (parts.length === 0) return;
    this.#gathered = [];
    if (parts.every((part) => typeof part === 'string')) this.#output.write(parts.join(''));
    else this.#output.write(Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part))));
  };

  /** Calls `callback` now, or at the end of the batch that is open. */
  whenWritten(callback: () => void): void {
    if (this.#batches === 0) callback();
    else this.#afterBatch.add(callback);
  }

  batch<T>(proc: () => T): T {
    if (this.#batches++ === 0) this.#cancelExitFlush = onProcess('exit', this.flush);
    return scoped(proc, () => {
      if (--this.#batches > 0) return;
      this.#cancelExitFlush!();
      this.flush();
      const callbacks = [...this.#afterBatch];
      this.#afterBatch.clear();
      for (const callback of callbacks) callback();
    });
  }
}
