import { writeSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { checked, libcFunction } from '../../termios/libc';
import { sleepSync, waitUntilReady } from '../../termios/wait';
import type { Output } from '../device';

/** What a write says when the other end has gone. */
const VANISHED = ['EIO', 'EPIPE', 'ENXIO', 'ECONNRESET', 'EOF'];

function writeSome(fd: number, bytes: Uint8Array): number {
  if (!process.versions.deno || process.platform === 'win32') return writeSync(fd, bytes);
  // Deno's writeSync throws EAGAIN after a short write, without saying how much it wrote.
  return checked('write', () =>
    libcFunction('intptr_t write(int fd, const void *bytes, size_t count)')(fd, bytes, bytes.length),
  );
}

/** Output to a file descriptor. It blocks until all is written, so nothing is left over at exit. */
export function descriptorOutput(fd: number): Output {
  return {
    write(data) {
      const bytes = typeof data === 'string' ? Buffer.from(data) : data;
      for (let written = 0; written < bytes.length;) {
        try {
          written += writeSome(fd, written === 0 ? bytes : bytes.subarray(written));
        } catch (error) {
          const { code = '' } = error as NodeJS.ErrnoException;
          if (VANISHED.includes(code)) return;
          if (code !== 'EAGAIN' && code !== 'EINTR') throw error;
          if (process.platform === 'win32') sleepSync(1);
          else waitUntilReady(fd, 'write', 1000);
        }
      }
    },
    whenDrained: () => false,
  };
}

/** Output to a Node stream. */
export function streamOutput(stream: Writable): Output {
  // A stream tells the write's callback of a failure first, and then throws it if no one listens.
  const afterWrite = (error?: Error | null): void => {
    if (error && stream.listenerCount('error') === 0) stream.once('error', () => {});
  };
  return {
    write(data) {
      if (stream.destroyed || stream.writableEnded) return;
      stream.write(typeof data === 'string' ? data : Buffer.from(data), afterWrite);
    },
    whenDrained(callback) {
      if (!stream.writableNeedDrain) return false;
      stream.once('drain', callback);
      return true;
    },
  };
}
