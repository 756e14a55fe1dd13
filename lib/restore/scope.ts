// The shape of every `with…` function: synchronous for a synchronous callback, and waiting for a promise otherwise.
import { isThenable } from '../errors';
import { afterPolling } from '../timers';
import type { Undo } from '../undo';
import { canTrap } from './signal-trap';
import { noteSignalsSeen } from './signals';
import { holdSignalsForTerminals } from './undo-stack';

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

/**
 * `scoped`, for a `leave` that may end the need for signal listeners. After an asynchronous callback they stay for one
 * turn of the event loop, so that a Ctrl-C that came while it was busy acts before the caller goes on.
 */
export function scopedTerminal<T>(proc: () => T, leave: Undo): T {
  return scoped(proc, leave, async () => {
    if (!canTrap()) return leave();
    const release = holdSignalsForTerminals();
    try {
      leave();
    } finally {
      await new Promise<void>(afterPolling);
      noteSignalsSeen();
      release();
    }
  });
}
