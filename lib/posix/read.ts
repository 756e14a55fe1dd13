import { readSync } from 'node:fs';
import { codeOf } from '../errors';
import { waitUntilReady } from './wait';

/** Reads what is waiting, without blocking. Gives the count, 0 if the input has ended or failed, or `null` for none yet. */
export function readWaiting(fd: number, buffer: Uint8Array): number | null {
  if (!waitUntilReady(fd, 'read', 0)) return null;
  try {
    return readSync(fd, buffer, 0, buffer.length, null);
  } catch (error) {
    const code = codeOf(error);
    return code === 'EAGAIN' || code === 'EINTR' ? null : 0;
  }
}
