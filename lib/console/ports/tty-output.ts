import { Backoff } from '../../posix/backoff';
import { nonBlockingTerminal } from '../../posix/controlling-terminal';
import { writeWithLibc, writeWithoutBlocking } from '../../posix/descriptors';
import { waitUntilReady } from '../../posix/wait';
import { onProcess } from '../../restore/process-events';
import { actOnFatalSignals, isOutOfTime } from '../../restore/signals';
import { now } from '../../timers';
import { type Undo, undoAll } from '../../undo';
import type { Output } from '../device';
import { interceptWrites } from '../streams/intercept';
import { RETRY_MS, toBytes, tryWrite, writeAll } from './outputs';

/** A terminal that is ready has room for about this much. A longer write may block half way. */
const SAFE_LENGTH = 256;
/** How long a frame waits for a terminal that is behind. One that is only busy takes the whole frame well within this. */
const FRAME_WAIT_MS = 40;
/** The longest gap between two tries to send the rest of a frame. */
const LONGEST_GAP_MS = 250;

/** A terminal may stop reading, as on a stalled ssh link, and a signal must still be able to end the process. */
function writeInterruptibly(fd: number, bytes: Uint8Array): number {
  while (!waitUntilReady(fd, 'write', 0)) {
    if (isOutOfTime()) return bytes.length;
    actOnFatalSignals();
    waitUntilReady(fd, 'write', RETRY_MS);
  }
  if (bytes.length > SAFE_LENGTH) actOnFatalSignals();
  return writeWithLibc(fd, bytes);
}

/** Output to a Unix terminal. A write blocks until all is written, but a frame leaves the rest for later. */
export class TtyOutput implements Output {
  readonly #fd: number;
  readonly #isControlling: boolean;
  readonly #standardStreams: () => NodeJS.WriteStream[];
  readonly #retry = new Backoff(() => this.#sendBacklog(), LONGEST_GAP_MS);
  /** The end of a frame that the terminal has had no room for. */
  #backlog: Uint8Array | undefined;
  #stopListening: Undo | undefined;
  #onDrained = new Set<() => void>();

  constructor(fd: number, isControlling: boolean, standardStreams: () => NodeJS.WriteStream[]) {
    this.#fd = fd;
    this.#isControlling = isControlling;
    this.#standardStreams = standardStreams;
  }

  write(data: string | Uint8Array): void {
    this.flush();
    writeAll(this.#fd, toBytes(data), writeInterruptibly);
  }

  writeFrame(frame: Uint8Array): void {
    this.flush();
    const end = now() + FRAME_WAIT_MS;
    let rest = this.#writeWhatFits(frame);
    while (rest.length > 0 && now() < end) {
      waitUntilReady(this.#fd, 'write', Math.max(end - now(), 0));
      rest = this.#writeWhatFits(rest);
    }
    if (rest.length === 0) return;
    this.#backlog = new Uint8Array(rest);
    // Nothing may land in the middle of the frame's sequences.
    const flushFirst = (): boolean => (this.flush(), false);
    this.#stopListening = undoAll(
      onProcess('exit', flushFirst),
      interceptWrites(this.#standardStreams(), { wants: flushFirst }),
    );
    this.#retry.schedule();
  }

  isBehind(onDrained?: () => void): boolean {
    if (this.#backlog) this.#setBacklog(this.#writeWhatFits(this.#backlog));
    if (this.#backlog && onDrained) this.#onDrained.add(onDrained);
    return this.#backlog !== undefined;
  }

  flush(): void {
    // A signal that ends the process writes from inside this loop, and must find what is still unwritten.
    while (this.#backlog && this.isBehind()) {
      if (isOutOfTime()) return this.#setBacklog(new Uint8Array(0));
      actOnFatalSignals();
      waitUntilReady(this.#fd, 'write', RETRY_MS);
    }
  }

  #sendBacklog(): void {
    if (this.isBehind()) return this.#retry.schedule();
    this.#retry.reset();
    const callbacks = this.#onDrained;
    this.#onDrained = new Set();
    for (const callback of callbacks) callback();
  }

  /** Returns the rest. */
  #writeWhatFits(bytes: Uint8Array): Uint8Array {
    // Another terminal is not opened again, as its owner may count on closing the last descriptor.
    const fd = this.#isControlling ? nonBlockingTerminal() : null;
    return bytes.subarray(tryWrite(fd ?? this.#fd, bytes, fd === null ? writeWithoutBlocking : writeWithLibc));
  }

  #setBacklog(rest: Uint8Array): void {
    if (rest.length < this.#backlog!.length) {
      this.#retry.reset();
      this.#retry.schedule();
    }
    this.#backlog = rest.length > 0 ? rest : undefined;
    if (!this.#backlog) this.#stopListening!();
  }
}
