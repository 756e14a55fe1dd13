// Output that cannot be shown yet.
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { postponeSignals } from '../../restore/signals';
import type { ByteString } from './taken-writes';

/** Beyond this many bytes, output goes to a temporary file. */
const MOST_IN_MEMORY = 1024 * 1024;
/** About what a write takes in memory besides its bytes. */
const OVERHEAD = 32;

/** Output, and the number of the stream that it is for. */
type Run = [stream: number, bytes: ByteString];

/** Only its owner can read it, and it has no name, so nothing is left behind however the process ends. */
function openPrivateFile(): number {
  const { randomUUID } = require('node:crypto') as typeof import('node:crypto');
  const path = join(tmpdir(), `text-console-${randomUUID()}`);
  const fd = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return fd;
}

/** Keeps output in order, first in memory and then in a file. If the file cannot be written, it lets the output through. */
export class Spool {
  readonly #write: (bytes: ByteString, stream: number) => void;
  #runs: Run[] = [];
  #size = 0;
  #file: number | undefined;
  /** Where each list of runs is in the file. */
  #blocks: { start: number; length: number }[] = [];

  constructor(write: (bytes: ByteString, stream: number) => void) {
    this.#write = write;
  }

  add(bytes: ByteString, stream = 0): void {
    if (bytes === '') return;
    const last = this.#runs.at(-1);
    if (last?.[0] === stream) last[1] += bytes;
    else this.#runs.push([stream, bytes]);
    this.#size += bytes.length + OVERHEAD;
    if (this.#size <= MOST_IN_MEMORY) return;
    try {
      this.#moveToFile();
    } catch {
      this.release();
    }
  }

  /** Writes all that is kept. A signal must not end the process half way. */
  release(): void {
    if (this.#runs.length > 0 || this.#file !== undefined) postponeSignals(() => this.#writeAll());
  }

  #writeAll(): void {
    while (this.#blocks.length > 0) {
      const { start, length } = this.#blocks.shift()!;
      const block = Buffer.allocUnsafe(length);
      readSync(this.#file!, block, 0, length, start);
      for (const [stream, bytes] of JSON.parse(block.toString('latin1')) as Run[]) this.#write(bytes, stream);
    }
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
    this.#size = 0;
    for (const [stream, bytes] of this.#runs.splice(0)) this.#write(bytes, stream);
  }

  #moveToFile(): void {
    const block = Buffer.from(JSON.stringify(this.#runs), 'latin1');
    writeFileSync((this.#file ??= openPrivateFile()), block);
    const last = this.#blocks.at(-1);
    this.#blocks.push({ start: last ? last.start + last.length : 0, length: block.length });
    this.#runs = [];
    this.#size = 0;
  }
}
