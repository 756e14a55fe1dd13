// The way into this folder for code that also runs on Unix.
import type { ReadStream } from 'node:tty';
import { codeOf } from '../errors';
import type { Port } from '../posix/port';
import { isatty } from '../posix/tty';

/** Loads the code for the Windows console on first use. */
export function loadWindows(): typeof import('./on-demand') {
  return require('./on-demand');
}

/** Whether this is Windows and the process has a console now. */
export function hasWindowsConsole(): boolean {
  if (process.platform !== 'win32') return false;
  try {
    loadWindows().consoleHandles();
    return true;
  } catch (error) {
    if (codeOf(error) === 'ERR_NO_TERMINAL') return false;
    throw error;
  }
}

/** Node's stream for a standard descriptor on a Windows console, which through the descriptor would not speak UTF-8. */
export function consoleStreamFor(port: Port): Port {
  if (process.platform !== 'win32' || typeof port !== 'number' || port > 2 || !isatty(port)) return port;
  return process[(['stdin', 'stdout', 'stderr'] as const)[port]];
}

/** Whether a port is a stream of Node's that reads the Windows console. */
export function isConsoleInput(port: Port): port is ReadStream {
  return process.platform === 'win32' && typeof port === 'object' && 'setRawMode' in port;
}
