// Tells the event loop when a descriptor has input. Nothing is read in advance and the descriptor stays as it is, so
// watching can stop at any moment and leave every byte to a child process or to `process.stdin`.
import { closeSync } from 'node:fs';
import { loadKoffi } from '../native';
import { checked, libcFunction } from './libc';
import { waitInBackground, waitUntilReady } from './wait';

const F_SETFD = 2;
const F_GETFL = 3;
const F_SETFL = 4;
const FD_CLOEXEC = 1;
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

function fcntl(fd: number, command: number, value = 0): number {
  return checked('fcntl', () => libcFunction('int fcntl(int fd, int command, ...)')(fd, command, 'int', value));
}

function watchInLoop(fd: number, ready: () => void): Watch {
  // libuv allows one watcher for each descriptor number, and `process.stdin` may have it.
  const copy = checked('dup', () => libcFunction('int dup(int fd)')(fd));
  try {
    fcntl(copy, F_SETFD, FD_CLOEXEC);
    const flags = fcntl(copy, F_GETFL);
    let soon: NodeJS.Immediate | undefined;
    // koffi calls back outside Node's callback scope, where promises would not run and errors would be lost.
    const handle = loadKoffi().node.poll(copy, { readable: true }, () => {
      soon ??= setImmediate(() => {
        soon = undefined;
        ready();
      });
    });
    // libuv has made it non-blocking, which the shell and every child would feel.
    fcntl(copy, F_SETFL, flags);
    return {
      keepAlive: (keep) => (keep ? handle.ref() : handle.unref()),
      stop() {
        clearImmediate(soon);
        handle.close();
        closeSync(copy);
      },
    };
  } catch (error) {
    closeSync(copy);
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
