import { bytesWaiting } from '../../posix/tty';
import { waitUntilReady } from '../../posix/wait';
import { retireDeadTerminal } from '../../termios/hang-up';
import { clearTimeout, now, setTimeout } from '../../timers';
import type { InputSink } from '../device';
import { DescriptorSource } from './descriptor-source';
import { pauseOtherReaders, type PausedReaders } from './other-readers';
import type { TtyDriver } from './tty-driver';
import { TypeAhead } from './type-ahead';

/** How often a waiting read checks that the terminal is still in its mode. Nothing tells of a change. */
const MODE_CHECK_MS = 220;
/** A program that reads again within this time is following the keyboard, so other readers stay paused in between. */
const BETWEEN_READS_MS = 150;

/** Input from a Unix terminal, which other code and other processes use too. It takes no byte past the next event. */
export class TtySource extends DescriptorSource {
  readonly #driver: TtyDriver;
  readonly #typeAhead = new TypeAhead();
  /** Set while unwanted input waits, and the event loop is therefore not watching. */
  #countTimer: NodeJS.Timeout | undefined;
  #waiting = false;
  #lastReadAt = 0;
  /** Both are set while the program is reading: while a read waits, and for a moment after each. */
  #others: PausedReaders | undefined;
  #checkTimer: NodeJS.Timeout | undefined;
  #checkedAt = 0;

  constructor(driver: TtyDriver, sink: InputSink) {
    super(driver.fd, sink);
    this.#driver = driver;
  }

  override poll(): boolean {
    const count = this.read(
      Math.min(
        this.sink.safeLength(() => bytesWaiting(this.fd)),
        this.#typeAhead.untilPause,
      ),
    );
    if (count === 0) retireDeadTerminal();
    const pauseMs = count ? this.#typeAhead.consume(count) : undefined;
    if (pauseMs !== undefined) this.sink.pause(pauseMs);
    return count !== null;
  }

  override watch(waiting: boolean): void {
    if (waiting) this.#stopCounting();
    if (waiting !== this.#waiting) this.#noteRead();
    if (waiting && !this.#waiting) this.#driver.keepMode();
    this.#waiting = waiting;
    if (!this.#countTimer) super.watch(waiting);
  }

  override unwatch(): void {
    this.#waiting = false;
    this.#resumeOthers();
    this.#stopCounting();
    super.unwatch();
  }

  override withSignals(read: () => void): void {
    this.#noteRead();
    super.withSignals(read);
  }

  override waitSync(timeoutMs: number): void {
    this.#driver.keepMode();
    super.waitSync(Math.min(timeoutMs, MODE_CHECK_MS));
  }

  protected override onUnwanted(): void {
    super.unwatch();
    const timer = setTimeout(
      () => {
        this.sink.readable();
        if (timer !== this.#countTimer) return;
        this.#countTimer = undefined;
        if (waitUntilReady(this.fd, 'read', 0)) return this.onUnwanted();
        this.#typeAhead.count(0);
        super.watch(false);
      },
      this.#typeAhead.count(bytesWaiting(this.fd)),
    );
    this.#countTimer = timer.unref();
  }

  #stopCounting(): void {
    clearTimeout(this.#countTimer);
    this.#countTimer = undefined;
  }

  #noteRead(): void {
    this.#lastReadAt = now();
    // A loop that never awaits gives the timer no turn.
    if (!this.#others || this.#lastReadAt - this.#checkedAt > MODE_CHECK_MS) this.#check();
  }

  #check(): void {
    const isReading = (): boolean => this.#waiting || now() - this.#lastReadAt < BETWEEN_READS_MS;
    (this.#others ??= pauseOtherReaders(this.#driver.terminal)).update();
    this.#checkedAt = now();
    clearTimeout(this.#checkTimer);
    // It keeps the process alive, as a paused reader would have.
    this.#checkTimer = setTimeout(() => (isReading() ? this.#check() : this.#resumeOthers()), MODE_CHECK_MS);
    this.#driver.keepMode();
  }

  #resumeOthers(): void {
    clearTimeout(this.#checkTimer);
    this.#others?.resume();
    this.#others = undefined;
  }
}
