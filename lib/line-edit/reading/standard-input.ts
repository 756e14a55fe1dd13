// Plain lines from a standard input that is a pipe or a file. Input cannot be put back, so no byte past the line feed is
// ever read: whatever follows the line stays for `process.stdin` or a child process.
import { read, readSync } from 'node:fs';
import { EOF } from '../../console/keys';
import { codeOf } from '../../errors';
import { ByteList } from '../../input/byte-list';
import { waitUntilReady } from '../../posix/wait';
import { watchInput } from '../../posix/watch';
import { setTimeout, sleepSync } from '../../timers';
import { peek } from './peek';
import { unlessAborted, wait, type Steps } from './steps';

const STDIN = 0;
const LINE_FEED = 0x0a;
/** How long to pause when the descriptor is non-blocking and has nothing yet. */
const RETRY_MS = 5;
/** A line is read a byte at a time, as shells do. Past this length, it pays to look ahead for its end. */
const LONG_LINE = 64;
/** As much as a pipe holds. */
const BLOCK = 65_536;

let block: Buffer | undefined;
/** The line so far. It outlives a read that is aborted, so that the next one gets the whole line. */
let line: ByteList | undefined;
/** Whether the line's end, or the input's, has been read. */
let isComplete = false;
/** A read on the thread pool cannot be cancelled, so the next `readLine` takes it over. */
let poolRead: Promise<void> | undefined;
let hasLibc: boolean | undefined;
let peekFails = false;

/** False on Windows, and where the native code is missing. */
function canUseLibc(): boolean {
  try {
    if (hasLibc === undefined) waitUntilReady(STDIN, 'read', 0);
    hasLibc ??= true;
  } catch {
    hasLibc = false;
  }
  return hasLibc;
}

/** How many bytes can be read without passing the end of the line. */
function safeCount(buffer: Buffer): number {
  if ((line?.length ?? 0) < LONG_LINE || peekFails || !canUseLibc() || !waitUntilReady(STDIN, 'read', 0)) return 1;
  const count = peek(STDIN, buffer);
  peekFails = count <= 0;
  return peekFails ? 1 : buffer.subarray(0, count).indexOf(LINE_FEED) + 1 || count;
}

/** Takes the bytes that a read has put in the block. */
function take(count: number): void {
  isComplete = count === 0 || block![count - 1] === LINE_FEED;
  if (count > 0) (line ??= new ByteList()).append(block!.subarray(0, count));
}

/** Returns normally if the read should be tried again after a pause, or if the error only marks the end. */
function takeError(error: unknown): void {
  const code = codeOf(error);
  // That is how a pipe ends on Windows.
  if (code === 'EOF') take(0);
  else if (code !== 'EAGAIN' && code !== 'EINTR') throw error;
}

/** Returns false if there was nothing to read yet. */
function readSome(): boolean {
  try {
    take(readSync(STDIN, block!, 0, safeCount(block!), null));
    return true;
  } catch (error) {
    takeError(error);
    return isComplete;
  }
}

function readBlocking(): void {
  while (!isComplete) if (!readSome()) sleepSync(RETRY_MS);
}

function readArrived(): void {
  while (!isComplete && waitUntilReady(STDIN, 'read', 0) && readSome());
}

async function readByPolling(signal: AbortSignal | undefined): Promise<void> {
  for (readArrived(); !isComplete; readArrived()) {
    let stop!: () => void;
    const ready = new Promise<void>((resolve) => ({ stop } = watchInput(STDIN, resolve)));
    await unlessAborted(ready, signal).finally(stop);
  }
}

async function readOnPool(signal: AbortSignal | undefined): Promise<void> {
  while (!isComplete) {
    poolRead ??= new Promise<number>((resolve, reject) => {
      read(STDIN, block!, 0, 1, null, (error, count) => (error ? reject(error) : resolve(count)));
    })
      .then(take, (error) => {
        takeError(error);
        return new Promise<void>((resolve) => setTimeout(resolve, RETRY_MS));
      })
      .finally(() => (poolRead = undefined));
    await unlessAborted(poolRead, signal);
  }
}

/** Reads one line, and returns it without its line end. A last line needs none. */
export function* readStandardInput(signal: AbortSignal | undefined): Steps<string | typeof EOF> {
  block ??= Buffer.alloc(BLOCK);
  yield* wait({ sync: readBlocking, async: () => (canUseLibc() ? readByPolling : readOnPool)(signal) });
  const bytes = line?.take();
  line = undefined;
  isComplete = false;
  return bytes ? new TextDecoder().decode(bytes).replace(/\r?\n$/, '') : EOF;
}
