import { readWaiting } from '../../posix/read';
import { waitUntilReady } from '../../posix/wait';
import { watchInput, type Watch } from '../../posix/watch';
import { actOnTrappedSignals, trapSignals } from '../../restore/signals';
import { holdSignalsForTerminals } from '../../restore/undo-stack';
import { now } from '../../timers';
import type { InputSink, InputSource } from '../device';

/** A signal that comes just before the wait, or goes to another thread, does not end it. It is found after this long. */
const LONGEST_WAIT_MS = 500;
/** Looking for signals takes a system call for each, which is too much for every key of a paste. */
const SIGNAL_CHECK_MS = 2;

let buffer: Buffer | undefined;
/** For the usual read from a terminal. */
const oneByte = new Uint8Array(1);

/** Input from a Unix file descriptor, such as a pipe or a file. */
export class DescriptorSource implements InputSource {
  readonly needsEventLoop = false;
  protected readonly fd: number;
  protected readonly sink: InputSink;
  #watch: Watch | undefined;
  #signalsCheckedAt = -Infinity;

  constructor(fd: number, sink: InputSink) {
    this.fd = fd;
    this.sink = sink;
  }

  poll(): boolean {
    return this.read(Infinity) !== null;
  }

  watch(waiting: boolean): void {
    (this.#watch ??= watchInput(this.fd, () => this.#onReadable())).keepAlive(waiting);
  }

  unwatch(): void {
    this.#watch?.stop();
    this.#watch = undefined;
  }

  withSignals(read: () => void): void {
    trapSignals();
    read();
    if (now() - this.#signalsCheckedAt < SIGNAL_CHECK_MS) return;
    actOnTrappedSignals();
    this.#signalsCheckedAt = now();
  }

  waitSync(timeoutMs: number): void {
    const release = holdSignalsForTerminals();
    try {
      trapSignals();
      if (!actOnTrappedSignals()) waitUntilReady(this.fd, 'read', Math.min(timeoutMs, LONGEST_WAIT_MS));
      actOnTrappedSignals();
    } finally {
      release();
    }
  }

  close(): void {
    this.unwatch();
  }

  /** Passes up to `limit` bytes to the sink. Returns their count: 0 at the end of the input, and `null` for none yet. */
  protected read(limit: number): number | null {
    buffer ??= Buffer.allocUnsafeSlow(16_384);
    const room = limit === 1 ? oneByte : buffer.subarray(0, limit);
    const count = readWaiting(this.fd, room);
    if (count === 0) this.sink.end();
    else if (count !== null) this.sink.bytes(count === room.length ? room : room.subarray(0, count));
    return count;
  }

  /** The event loop goes on reporting input for as long as any is unread. */
  #onReadable(): void {
    const watch = this.#watch;
    if (!this.sink.readable() && watch === this.#watch && waitUntilReady(this.fd, 'read', 0)) this.onUnwanted();
  }

  /** Input is waiting that no one wants yet. */
  protected onUnwanted(): void {
    this.unwatch();
  }
}
