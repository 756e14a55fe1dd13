// Output that cannot be shown yet.
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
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

/** Keeps output in order, first in memory and then in a file. */
export class Spool {
  readonly #write: (bytes: ByteString, stream: number) => void;
  readonly #onFull: () => void;
  #runs: Run[] = [];
  #size = 0;
  #limit = MOST_IN_MEMORY;
  #file: number | undefined;
  /** Where each list of runs is in the file. */
  #blocks: { start: number; length: number }[] = [];

  /** `onFull` is called if the file cannot be written. It is to `release` the output, if that can be shown. */
  constructor(write: (bytes: ByteString, stream: number) => void, onFull: () => void) {
    this.#write = write;
    this.#onFull = onFull;
  }

  add(bytes: ByteString, stream = 0): void {
    if (bytes === '') return;
    const last = this.#runs.at(-1);
    if (last?.[0] === stream) last[1] += bytes;
    else this.#runs.push([stream, bytes]);
    this.#size += bytes.length + OVERHEAD;
    if (this.#size <= this.#limit) return;
    try {
      this.#moveToFile();
    } catch {
      this.#limit *= 2;
      this.#onFull();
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
    this.#limit = MOST_IN_MEMORY;
    for (const [stream, bytes] of this.#runs.splice(0)) this.#write(bytes, stream);
  }

  #moveToFile(): void {
    const file = (this.#file ??= openPrivateFile());
    const block = Buffer.from(JSON.stringify(this.#runs), 'latin1');
    const last = this.#blocks.at(-1);
    const start = last ? last.start + last.length : 0;
    for (let done = 0; done < block.length;) done += writeSync(file, block, done, block.length - done, start + done);
    this.#blocks.push({ start, length: block.length });
    this.#runs = [];
    this.#size = 0;
  }
}
