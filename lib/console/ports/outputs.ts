import { writeSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { codeOf } from '../../errors';
import { IS_BUN, IS_DENO } from '../../native';
import { writeWithLibc } from '../../posix/descriptors';
import { waitUntilReady } from '../../posix/wait';
import { sleepSync } from '../../timers';
import { blockingOutput, type Output } from '../device';
import { asOwnOutput } from '../streams/intercept';

/** What a write says when the other end has gone. */
const VANISHED = ['EIO', 'EPIPE', 'ENXIO', 'ECONNRESET', 'EOF'];

/** How long to wait for room before looking for signals again. */
export const RETRY_MS = 100;

type WriteSome = (fd: number, bytes: Uint8Array) => number;

/** Output as UTF-8. */
export function toBytes(data: string | Uint8Array): Uint8Array {
  return typeof data === 'string' ? Buffer.from(data) : data;
}

/** Returns how many bytes are dealt with: none if there is no room, and all if the other end has gone. */
export function tryWrite(fd: number, bytes: Uint8Array, writeSome: WriteSome): number {
  try {
    return writeSome(fd, bytes);
  } catch (error) {
    const code = codeOf(error);
    if (VANISHED.includes(code)) return bytes.length;
    if (code === 'EAGAIN' || code === 'EINTR') return 0;
    throw error;
  }
}

/** Blocks until all is written, so that nothing is left over at exit. */
export function writeAll(fd: number, bytes: Uint8Array, writeSome: WriteSome): void {
  for (let rest = bytes; rest.length > 0;) {
    const count = tryWrite(fd, rest, writeSome);
    if (count > 0) rest = rest.subarray(count);
    else if (process.platform === 'win32') sleepSync(1);
    else waitUntilReady(fd, 'write', RETRY_MS);
  }
}

/** Output to a file descriptor that is no Unix terminal. */
export function descriptorOutput(fd: number): Output {
  const needsLibc = IS_DENO && process.platform !== 'win32';
  return blockingOutput((data) => writeAll(fd, toBytes(data), needsLibc ? writeWithLibc : writeSync));
}

/** Output to a Node stream. */
export function streamOutput(stream: Writable): Output {
  // A stream tells the write's callback of a failure first, and then throws it if no one listens.
  const afterWrite = (error?: Error | null): void => {
    if (error && stream.listenerCount('error') === 0) stream.once('error', () => {});
  };
  const write = (data: string | Uint8Array): void => {
    if (stream.destroyed || stream.writableEnded) return;
    asOwnOutput(() => stream.write(typeof data === 'string' ? data : Buffer.from(data), afterWrite));
  };
  return {
    ...blockingOutput(write),
    isBehind(onDrained) {
      if (stream.writableNeedDrain && !stream.listeners('drain').includes(onDrained)) stream.once('drain', onDrained);
      return stream.writableNeedDrain;
    },
  };
}

/**
 * Writes to `process.stdout` so that an exit cannot lose it, as it would what Node has queued for a full pipe. The
 * stream stays synchronous, since there is no asking whether other code had made it so.
 */
export function standardOutput(): Output['write'] {
  // Bun's stream cannot be made so. Its `console.log` writes to the descriptor too.
  if (IS_BUN) return descriptorOutput(1).write;
  const { write } = streamOutput(process.stdout);
  const { _handle: handle } = process.stdout as { _handle?: { setBlocking?(blocking: boolean): void } };
  // Opening another stream on the same pipe undoes this: standard error under `2>&1`, or a child's output.
  void process.stderr;
  handle?.setBlocking?.(true);
  return (data) => {
    handle?.setBlocking?.(true);
    // Ending the stream leaves its descriptor open. A worker's stream has none.
    if (process.stdout.writableEnded && process.stdout.fd === 1) descriptorOutput(1).write(data);
    else write(data);
  };
}
