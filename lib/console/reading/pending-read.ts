import type { Asker, Tenure, Waiter } from './turn';

/** One kind of read. */
export interface Read<T> {
  /** Takes the result, if it is there. */
  take(): T | undefined;
  /** The result when the read is dismissed. */
  closed(): T;
}

/** A timer that lets input in first: it may have fired late, with the bytes that it waits for already there. */
export function afterInput(delayMs: number, callback: () => void): NodeJS.Timeout {
  return setTimeout(() => setImmediate(callback), Math.max(Math.ceil(delayMs), 0));
}

/** An asynchronous read, which ends once: with its result, its time-out, its abort or its dismissal. */
export class PendingRead<T> implements Waiter {
  readonly owner: unknown;
  readonly tenure: Tenure | undefined;
  readonly promise: Promise<T | null>;
  done = false;
  readonly #read: Read<T>;
  readonly #cleanups: (() => void)[];
  #resolve!: (result: T | null | Promise<never>) => void;

  constructor(read: Read<T>, { owner, tenure }: Asker, onDone: () => void) {
    this.owner = owner;
    this.tenure = tenure;
    this.#read = read;
    this.#cleanups = [onDone];
    this.promise = new Promise((resolve) => (this.#resolve = resolve));
  }

  serve(): void {
    const result = this.done ? undefined : this.#read.take();
    if (result !== undefined) this.#finish(result);
  }

  dismiss(): void {
    this.#finish(this.#read.closed());
  }

  /** Ends the read with `null` after `timeoutMs` and a `lastLook`. Calls `afterwards` in any case then. */
  expireAfter(timeoutMs: number, lastLook: () => void, afterwards: () => void): void {
    const timer = afterInput(timeoutMs, () => {
      lastLook();
      this.#finish(null);
      afterwards();
    });
    this.#cleanups.push(() => clearTimeout(timer));
  }

  /** Rejects the read when `signal` aborts, and then calls `afterwards`. */
  abortOn(signal: AbortSignal, afterwards: () => void): void {
    const abort = (): void => {
      this.#finish(Promise.reject(signal.reason));
      afterwards();
    };
    signal.addEventListener('abort', abort);
    this.#cleanups.push(() => signal.removeEventListener('abort', abort));
  }

  #finish(result: T | null | Promise<never>): void {
    if (this.done) return;
    this.done = true;
    for (const cleanup of this.#cleanups) cleanup();
    this.#resolve(result);
  }
}
