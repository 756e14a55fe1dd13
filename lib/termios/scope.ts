// The shape of every `with…` function: synchronous for a synchronous callback, and waiting for a promise otherwise.
import { canTrap } from './signal-trap';
import { holdSignalsForTerminals, type Undo } from './undo-stack';

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

/** Calls `proc`, and `leave` when it has returned or thrown; or, if it gave a promise, `leaveLater` once that settles. */
export function scoped<T>(proc: () => T, leave: Undo, leaveLater: () => unknown = leave): T {
  let result: T;
  try {
    result = proc();
  } catch (error) {
    leave();
    throw error;
  }
  if (isThenable(result)) return Promise.resolve(result).finally(leaveLater) as T;
  leave();
  return result;
}

/** Calls `callback` after the event loop has looked for input and signals once more. */
export function afterPolling(callback: () => void): void {
  // The first may run before the loop's next poll, if it was set from the present one.
  setImmediate(() => setImmediate(callback));
}

/**
 * `scoped`, for a `leave` that may end the need for signal listeners. A Ctrl-C that came while an asynchronous callback
 * was busy has not reached them yet, and would vanish with them, so they stay for one more turn of the event loop.
 */
export function scopedTerminal<T>(proc: () => T, leave: Undo): T {
  return scoped(proc, leave, async () => {
    if (!canTrap()) return leave();
    const release = holdSignalsForTerminals();
    try {
      leave();
    } finally {
      await new Promise<void>(afterPolling);
      release();
    }
  });
}
