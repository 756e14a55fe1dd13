import { codedError } from '../errors';
import { actOnFatalSignals } from '../restore/signals';
import type { Appearance } from '../terminal/appearance';
import { now } from '../timers';
import type { Undo } from '../undo';
import type { Device } from './device';
import type { Connection, Display } from './drawing/display';
import { ScreenSurface } from './drawing/screen-surface';
import { EOF, type Key } from './keys';
import { checkWait, type ScopeOptions, type WaitOptions } from './options';
import type { Ownership } from './ownership';
import type { Entry } from './reading/event-queue';
import type { Read } from './reading/pending-read';
import type { Reader } from './reading/reader';
import type { OutermostScope } from './scopes';
import { attach, detach, type SharedTerminal } from './shared-terminal';
import { Writer } from './writer';

/** Looking for signals takes a system call for each, so output does it no more often than this. */
const SIGNAL_POLL_MS = 50;

/** Joins the parts of one console. `Console`, terme and the line editor all work through it. */
export class Session implements Connection {
  readonly device: Device;
  readonly ownership: Ownership;
  readonly reader: Reader;
  readonly writer: Writer;
  readonly surface: ScreenSurface;
  /** The kinds of read: keys, events, and events with a paste one character at a time. */
  readonly keys: Read<Key>;
  readonly entries: Read<Entry>;
  readonly strokes: Read<Entry>;
  readonly #terminal: SharedTerminal;
  readonly #inputDelayMs: number;
  readonly #closeListeners = new Set<() => void>();
  #signalsPolledAt = -Infinity;

  constructor(device: Device, inputDelayMs: number) {
    const { ownership, reader } = (this.#terminal = attach(device));
    const { queue } = reader.buffer;
    this.device = device;
    this.ownership = ownership;
    this.reader = reader;
    this.writer = new Writer(device.output, ownership);
    this.surface = new ScreenSurface(this);
    this.keys = { take: () => queue.takeKey(), closed: () => EOF };
    this.entries = { take: () => queue.takeEvent(), closed: () => ({ event: EOF, key: EOF }) };
    this.strokes = { ...this.entries, take: () => queue.takeStroke() };
    this.#inputDelayMs = reader.buffer.inputDelayMs = inputDelayMs;
  }

  get closed(): boolean {
    return this.writer.closed;
  }

  /** The screen, as the running code has set it up. */
  get display(): Display {
    return this.ownership.caller.scopes.displayOf(this);
  }

  /** Present inside a scope. */
  get outermost(): OutermostScope | undefined {
    return this.ownership.caller.scopes.outermostOf(this);
  }

  /** Sets the terminal up, until the returned function is called. */
  enter(options: ScopeOptions): Undo {
    if (this.closed) throw codedError('ERR_CONSOLE_CLOSED', 'This console is closed; make a new one');
    if (!this.ownership.callerHasTerminal) {
      throw codedError(
        'ERR_HANDED_OVER',
        'The terminal is in use by a withoutConsole callback. Wait until it has ended.',
      );
    }
    return this.ownership.current.scopes.enter(this, options);
  }

  /** Restores the terminal until the returned function is called. The console can still read and write meanwhile. */
  setAside(): Undo {
    this.writer.flush();
    return this.ownership.setAside();
  }

  handOver<T>(proc: () => T): T {
    if (this.closed) return proc();
    this.writer.flush();
    for (const picture of this.display.inline.values()) picture.damaged('hand-over');
    return this.ownership.handOver(proc);
  }

  /** Writes output. `damage` says what it does to a frame that is on the screen. */
  write(data: string | Uint8Array, damage: 'cursor' | 'cells' | 'end' = 'cursor'): void {
    this.pollSignals();
    if (this.closed) return;
    const { display } = this;
    // What is written during a hand-over does not end the view, which comes back afterwards.
    if (damage === 'end' && !this.surface.away) display.endView();
    else if (damage === 'cells') display.view?.flush();
    display.damage(damage === 'cursor' ? 'cursor' : 'cells');
    this.writer.write(data);
  }

  change(changes: Partial<Appearance>): void {
    this.pollSignals();
    if (!this.closed) this.display.change(this, changes);
  }

  async read<T>(read: Read<T>, wait: WaitOptions, { outermost }: Pick<Session, 'outermost'> = this): Promise<T | null> {
    return this.startRead(wait) ? this.reader.read(read, { session: this, outermost }, wait) : read.closed();
  }

  readSync<T>(read: Read<T>, wait: WaitOptions): T | null {
    if (!this.startRead(wait)) return read.closed();
    // A signal listener may close the console while it waits.
    const take = (): T | undefined => (this.closed ? read.closed() : read.take());
    return this.reader.readSync({ ...read, take }, wait, () => {
      // With the event loop blocked, nothing else would send a frame that is waiting.
      this.display.flush();
      this.device.output.flush();
    });
  }

  /** Takes the result of a read if its input has already arrived. */
  readArrived<T>(read: Read<T>): T | undefined {
    let result: T | undefined;
    if (!this.closed) this.reader.poll(() => (result ??= read.take()) !== undefined);
    return result;
  }

  hasKey(): boolean {
    return !this.startRead({}) || this.reader.poll(() => this.reader.buffer.queue.findKey());
  }

  /** Returns false if the console is closed. Flushes a batch first, so that a prompt shows before the read waits. */
  startRead(wait: WaitOptions): boolean {
    checkWait(wait);
    if (this.closed) return false;
    this.writer.flush();
    this.reader.buffer.inputDelayMs = this.#inputDelayMs;
    return true;
  }

  /** Calls `listener` when the console is closed, while its device can still be written to. */
  onClose(listener: () => void): Undo {
    this.#closeListeners.add(listener);
    return () => void this.#closeListeners.delete(listener);
  }

  close(): void {
    if (this.closed) return;
    try {
      if (this.surface.shows() && !this.surface.away) this.display.endView();
      for (const { scopes } of this.ownership.all.toReversed()) scopes.end(this);
      this.writer.flush();
    } finally {
      this.writer.closed = true;
      for (const listener of [...this.#closeListeners]) listener();
      this.reader.dismiss(this);
      detach(this.#terminal, this.device);
      this.device.close();
    }
  }

  /** Lets Ctrl-C and Ctrl-Z act in a loop that only writes. With enhanced keys they are input, and must be read. */
  pollSignals(): void {
    if (now() - this.#signalsPolledAt < SIGNAL_POLL_MS) return;
    this.#signalsPolledAt = now();
    this.reader.takeReports();
    actOnFatalSignals(true);
  }
}
