// Tells the event loop when a descriptor has input. Nothing is read in advance and the descriptor stays as it is, so
// watching can stop at any moment and leave every byte to a child process or to `process.stdin`.
import { loadKoffi } from '../native';
import { closeNative, duplicate, isBlocking, setBlocking } from './descriptors';
import { waitInBackground, waitUntilReady } from './wait';

/** A wait on the thread pool cannot be cancelled, so this is the longest that one can hold up the end of the process. */
const SLICE_MS = 100;
/** How often to look when a wait on the pool will not do, because it would keep the process alive. */
const GLANCE_MS = 25;

/** A descriptor being watched. */
export interface Watch {
  /** Sets whether the watch keeps the process alive. At first it does. */
  keepAlive(keep: boolean): void;
  stop(): void;
}

function watchInLoop(fd: number, ready: () => void): Watch {
  // libuv allows one watcher for each descriptor number, and `process.stdin` may have it.
  const copy = duplicate(fd, 3);
  try {
    const blocking = isBlocking(copy);
    let soon: NodeJS.Immediate | undefined;
    // koffi calls back outside Node's callback scope, where promises would not run and errors would be lost.
    const noticed = (): void => {
      soon ??= setImmediate(() => {
        soon = undefined;
        // libuv stops watching a descriptor that reports an error, as a terminal that has hung up does.
        handle.start({ readable: true }, noticed);
        ready();
      });
    };
    const handle = loadKoffi().node.poll(copy, { readable: true }, noticed);
    // libuv has made it non-blocking, which the shell and every child would feel.
    setBlocking(copy, blocking);
    return {
      keepAlive: (keep) => (keep ? handle.ref() : handle.unref()),
      stop() {
        clearImmediate(soon);
        handle.close();
        closeNative(copy);
      },
    };
  } catch (error) {
    closeNative(copy);
    throw error;
  }
}

function watchInPool(fd: number, ready: () => void): Watch {
  let state: 'waiting' | 'glancing' | 'stopped' = 'waiting';
  let timer: NodeJS.Timeout | undefined;
  const next = (): void => {
    timer = undefined;
    if (state === 'waiting') waitInBackground(fd, SLICE_MS, (early) => setImmediate(finish, early));
    else if (state === 'glancing') timer = setTimeout(() => finish(waitUntilReady(fd, 'read', 0)), GLANCE_MS).unref();
  };
  const finish = (isReady: boolean): void => {
    timer = undefined;
    if (isReady && state !== 'stopped') ready();
    next();
  };
  next();
  return {
    keepAlive(keep) {
      state = keep ? 'waiting' : 'glancing';
      if (!keep || !timer) return;
      clearTimeout(timer);
      next();
    },
    stop() {
      state = 'stopped';
      clearTimeout(timer);
    },
  };
}

/** Calls `ready` again and again while `fd` has input or has failed. */
export function watchInput(fd: number, ready: () => void): Watch {
  // Bun and Deno have no libuv loop to join.
  if (process.versions.bun || process.versions.deno) return watchInPool(fd, ready);
  try {
    return watchInLoop(fd, ready);
  } catch {
    // The system's event queue refuses some descriptors, such as /dev/tty on macOS.
    return watchInPool(fd, ready);
  }
}
