import { codedError } from '../../errors';
import { onResume } from '../../restore/undo-stack';
import type { Reports } from '../../terminal/features';
import { clearTimeout, now, setImmediate, setTimeout } from '../../timers';
import { type Undo, undoAll } from '../../undo';
import type { Device } from '../device';
import type { WaitOptions } from '../options';
import type { Owner, Ownership } from '../ownership';
import { drain } from './drain';
import { InputBuffer } from './input-buffer';
import { PendingRead, type Caller, type Read } from './pending-read';

/** For this long after the event loop has reported input, reads take what is waiting without going back to it. */
const BURST_MS = 4;

/** The one reader of a terminal. It takes input from the system only while someone wants it, and decides whose it is. */
export class Reader {
  readonly buffer: InputBuffer;
  readonly #ownership: Ownership;
  readonly #reads = new Set<PendingRead>();
  #syncReads = 0;
  #onRequestOnly = 0;
  #readableAt = -Infinity;
  #unsubscribe: Undo | undefined;
  /** Ends the wait for the rest of a sequence. */
  #timer: NodeJS.Timeout | undefined;
  #timerDeadline = Infinity;

  constructor(device: Device, ownership: Ownership) {
    this.#ownership = ownership;
    this.buffer = new InputBuffer(device, () => {
      this.#readableAt = now();
      return this.#takeWanted(false);
    });
  }

  /** Whether a read of either kind is waiting for input. */
  get isReading(): boolean {
    return this.#syncReads > 0 || this.#isAwaited();
  }

  /** Reads through this device from now on; or, given none, lets go of the present one. */
  use(device: Device | undefined): void {
    this.#rest();
    if (!device) return this.buffer.flush();
    this.buffer.use(device);
    this.update();
  }

  /** Notes that a hand-over has begun; or that one has `ended`, and its reads go to its `heir`. */
  changeOwner(ended?: Owner, heir?: Owner): void {
    if (!heir) this.buffer.flush();
    else for (const read of this.#reads) if (read.owner === ended) read.owner = heir;
    this.update();
  }

  /** Notes which reports the terminal has been told to send. */
  setReports(reports: Reports): void {
    this.buffer.reports.switchTo(reports);
  }

  /** Ends the waiting reads of a console. */
  dismiss(session: unknown): void {
    for (const read of this.#reads) if (read.caller.session === session) read.dismiss();
    this.update();
  }

  /** Resolves with the result of a read, or with `null` when its time is up. */
  read<T>(read: Read<T>, caller: Caller, { timeoutMs = Infinity, signal }: WaitOptions): Promise<T | null> {
    signal?.throwIfAborted();
    const pending: PendingRead<T> = new PendingRead(read, caller, this.#ownership.caller, () => {
      this.#reads.delete(pending);
      // The program may now compute for long, and then block or leave.
      this.buffer.device.trapSignals();
    });
    const update = (): void => this.update();
    this.#reads.add(pending);
    try {
      // Otherwise a descriptor is read from the event loop, so that endless input cannot keep signals and timers waiting.
      if (this.buffer.source.needsEventLoop || now() - this.#readableAt < BURST_MS) this.#takeWanted(false);
      else update();
    } catch (error) {
      this.#reads.delete(pending);
      throw error;
    }
    if (!pending.done && signal) pending.abortOn(signal, update);
    if (!pending.done && timeoutMs !== Infinity) {
      pending.expireAfter(timeoutMs, () => pending.done || this.#takeWanted(true), update);
    }
    return pending.promise;
  }

  /** Blocks for the result of a read, or returns `null` when its time is up. */
  readSync<T>(read: Read<T>, { timeoutMs = Infinity, signal }: WaitOptions, beforeWaiting: () => void): T | null {
    if (!this.#ownership.callerHasTerminal) throw cannotBlock('another program has the terminal');
    const { buffer } = this;
    const end = now() + timeoutMs;
    let result: T | undefined;
    const enough = (): boolean => (result ??= read.take()) !== undefined;
    signal?.throwIfAborted();
    this.#syncReads++;
    try {
      while (!enough()) {
        this.update();
        buffer.source.withSignals(() => buffer.fill(enough, true));
        if (enough()) break;
        signal?.throwIfAborted();
        if (now() >= end) return null;
        if (buffer.source.needsEventLoop && buffer.deadline === Infinity)
          throw cannotBlock('its input is a stream, which needs the event loop');
        beforeWaiting();
        buffer.source.waitSync(Math.max(Math.min(end, buffer.deadline) - now(), 0));
      }
      return result!;
    } finally {
      this.#syncReads--;
      this.update();
    }
  }

  /** Takes input that has already arrived, until `enough`. Returns whether there was enough. */
  poll(enough: () => boolean): boolean {
    if (!this.#ownership.callerHasTerminal) return false;
    if (enough()) return true;
    const { buffer } = this;
    buffer.source.withSignals(() => buffer.fill(enough, !buffer.source.needsEventLoop));
    this.update();
    return enough();
  }

  /** Takes the reports that have arrived, for a program that is not letting the event loop do it. */
  takeReports(): void {
    if (this.#isAwaited() || !this.#wantsReports()) return;
    this.buffer.device.trapSignals();
    this.#takeWanted(false);
  }

  /**
   * Takes no reports while no read waits, until the returned function is called. It is for a caller that reads again at
   * once, and so finds an enhanced Ctrl-C itself.
   */
  takeOnlyOnRequest(): Undo {
    this.#onRequestOnly++;
    return () => void this.#onRequestOnly--;
  }

  /** Takes in what is still on its way from the terminal, so that none of it is left for the shell to read. */
  drain(device: Device): void {
    drain(this.buffer, device);
    if (!this.#unsubscribe) this.update();
  }

  /** Queues a `resize` event if the size has changed. */
  noteSize(): void {
    this.buffer.noteSize();
    this.update();
  }

  /** Serves the waiting reads, then starts or stops whatever the present demand calls for. */
  update(): void {
    const { buffer } = this;
    for (const read of this.#reads) if (read.caller.outermost?.ended) read.dismiss();
    const inUse = this.#ownership.current.scopes.areOpen || this.#syncReads > 0;
    if (!this.#unsubscribe && (inUse || this.#isAwaited())) this.#subscribe();
    const awaited = this.#serve();
    const deadline = buffer.queue.wantsMore ? buffer.deadline : Infinity;
    // On a terminal, the rest of an unfinished sequence cannot be told from what is typed for the shell.
    if (!inUse && !awaited && (deadline === Infinity || !buffer.source.needsEventLoop)) return this.#rest();
    if (buffer.queue.wantsMore) buffer.source.watch(awaited);
    else buffer.source.unwatch();
    this.#setTimer(deadline);
    if (awaited) this.#timer?.ref();
    else this.#timer?.unref();
  }

  #isAwaited(): boolean {
    for (const read of this.#reads) if (read.owner === this.#ownership.current) return true;
    return false;
  }

  /** Returns whether a read is still waiting. */
  #serve(): boolean {
    if (this.#syncReads === 0) for (const read of this.#reads) if (read.owner === this.#ownership.current) read.serve();
    return this.#isAwaited();
  }

  /** Reports and late answers are of no use to a shell, and only reading can turn an enhanced Ctrl-C into its signal. */
  #wantsReports(): boolean {
    const { reports, replies, device } = this.buffer;
    const areExpected = replies.dueUntil > 0 || (reports.areOn && this.#onRequestOnly === 0);
    return areExpected && device.driver.canReadReports() && !device.driver.hasOtherReader();
  }

  /**
   * Takes what the waiting reads need, and the rest of a sequence that has begun. Anything more stays with the terminal
   * for whoever reads next. Returns whether more is wanted.
   */
  #takeWanted(expire: boolean): boolean {
    const { buffer } = this;
    const isIdle = !this.#isAwaited() && this.#ownership.current.scopes.areOpen;
    // A stream cannot say when its bytes arrived, so they are taken and timed as they come.
    const wantsAll = isIdle && (buffer.source.needsEventLoop || this.#wantsReports());
    const enough = (): boolean => !this.#serve() && !wantsAll && buffer.deadline === Infinity;
    buffer.fill(enough, expire);
    this.update();
    return !enough();
  }

  #subscribe(): void {
    const { device, queue } = this.buffer;
    this.#unsubscribe = undoAll(
      device.onResize(() => this.noteSize()),
      onResume(() => {
        // A hang-up also sends SIGCONT, but then there is nothing to resume on.
        if (device.driver.hasHungUp()) return;
        queue.add({ type: 'resume' });
        this.noteSize();
      }),
    );
    this.buffer.noteSize();
  }

  #setTimer(deadline: number): void {
    if (deadline === this.#timerDeadline) return;
    clearTimeout(this.#timer);
    this.#timerDeadline = deadline;
    if (deadline === Infinity) return;
    const expire = (): void => {
      if (deadline !== this.#timerDeadline) return;
      this.#timerDeadline = Infinity;
      this.#takeWanted(true);
    };
    // The timer may fire late, with the bytes that it waits for already there, so input is let in first.
    this.#timer = setTimeout(() => setImmediate(expire), Math.max(Math.ceil(deadline - now()), 0));
  }

  #rest(): void {
    this.#setTimer(Infinity);
    this.buffer.closeSource();
    this.#unsubscribe?.();
    this.#unsubscribe = undefined;
  }
}

function cannotBlock(reason: string): Error {
  return codedError('ERR_CANNOT_BLOCK', `This console cannot wait synchronously: ${reason}. Use getch or readEvent.`);
}
