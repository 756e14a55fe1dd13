import { codedError } from '../errors';
import type { Mode } from '../termios/modes';
import { scopedTerminal } from '../termios/scope';
import { record, setAside, type Undo } from '../termios/undo-stack';
import type { Device, Output, Position, Size } from './device';
import { EOF, type Key } from './keys';
import { RESET, type Look } from './look';
import { checkWait, type Features, type WaitOptions } from './options';
import type { Entry } from './reading/queue';
import type { Read, Reader } from './reading/reader';
import { shareReader } from './reading/readers';
import type { Turn } from './reading/turn';
import { Stage } from './stage';
import type { Surface, View } from './surface';
import { Writer } from './writer';

const QUERY_TIMEOUT_MS = 2000;

/** The working parts of one console, which `Console`, `Screen` and terme are three faces of. */
export class Session implements Surface {
  readonly device: Device;
  readonly writer: Writer;
  readonly output: Output;
  readonly keys: Read<Key>;
  readonly entries: Read<Entry>;
  /** Events, but a paste one character at a time. */
  readonly strokes: Read<Entry>;
  writes = 0;
  /** Counts the times that the last scope has ended, and with it the reads that were waiting. */
  endings = 0;
  readonly #reader: Reader;
  readonly #releaseReader: () => void;
  readonly #inputDelayMs: number;
  readonly #stages = new Map<Turn, Stage>();
  #clearings = 0;
  #renders = 0;
  #lastView: View | undefined;
  /** The last view, until it ends. */
  #view: View | undefined;
  #unwatchSize: Undo | undefined;

  constructor(device: Device, inputDelayMs: number) {
    const { reader, release } = shareReader(device);
    const { queue } = reader.intake;
    this.device = device;
    this.#reader = reader;
    this.#releaseReader = release;
    this.#inputDelayMs = reader.intake.inputDelayMs = inputDelayMs;
    this.writer = new Writer(device.output, reader);
    this.output = {
      write: (data) => this.writer.write(data),
      whenDrained: (callback) => device.output.whenDrained(callback),
    };
    this.keys = { owner: this, take: () => queue.takeKey(), closed: () => EOF };
    this.entries = { owner: this, take: () => queue.takeEvent(), closed: () => ({ event: EOF, key: EOF }) };
    this.strokes = { ...this.entries, take: () => queue.takeStroke() };
  }

  get closed(): boolean {
    return this.writer.closed;
  }

  get look(): Look {
    return this.#stage().look;
  }

  /** Sets the terminal up, until the returned function is called. */
  enter(mode: Mode, features: Partial<Features>): Undo {
    if (this.closed) throw codedError('ERR_CONSOLE_CLOSED', 'This console is closed; make a new one');
    if (features.altScreen !== undefined) this.#endView();
    this.writes++;
    const renders = this.#renders;
    const leave = this.#stage(this.#reader.currentTurn).enter(mode, features);
    return () => {
      try {
        if (this.#renders !== renders) this.#endView();
      } finally {
        this.writes++;
        leave();
      }
    };
  }

  /** Puts the terminal back as it was found, until the returned function is called. The console goes on using it. */
  setAside(): Undo {
    this.writer.flush();
    return setAside(this.device.terminal);
  }

  handOver<T>(proc: () => T): T {
    if (this.closed) return proc();
    this.writer.flush();
    return this.#reader.handOver(proc, () => this.#view?.repaint());
  }

  write(data: string | Uint8Array): void {
    this.writes++;
    this.writer.write(data);
  }

  /** `write`, for what may wipe or move the last frame of a `Screen`. */
  disturb(data: string | Uint8Array): void {
    this.#endView();
    this.#clearings++;
    this.write(data);
  }

  change(changes: Partial<Look>): void {
    this.writes++;
    if (!this.closed) this.#stage().change(changes);
  }

  async read<T>(read: Read<T>, wait: WaitOptions): Promise<T | null> {
    return this.#startRead(wait) ? this.#reader.read(read, wait) : read.closed();
  }

  readSync<T>(read: Read<T>, wait: WaitOptions): T | null {
    // A signal listener may close the console while it waits.
    const take = (): T | undefined => (this.closed ? read.closed() : read.take());
    return this.#startRead(wait) ? this.#reader.readSync({ ...read, take }, wait) : read.closed();
  }

  hasKey(): boolean {
    return !this.#startRead({}) || this.#reader.hasKey();
  }

  async cursorPosition(wait: WaitOptions): Promise<Position> {
    const { device } = this;
    if (!this.#startRead(wait)) throw inputClosed();
    wait.signal?.throwIfAborted();
    const turn = this.#reader.currentTurn;
    if (!turn.includesCaller) {
      await new Promise<void>((resolve) => turn.deferred.push(resolve));
      return this.cursorPosition(wait);
    }
    if (device.cursorPosition) return device.cursorPosition();
    if (!device.isCanonical()) return this.#askPosition(wait);
    // In cooked mode the answer would be echoed, and held back until Enter.
    const leave = record(device.terminal, () => device.setMode('rare'), { prepare: device.awaitTurn });
    return scopedTerminal(() => this.#askPosition(wait), leave);
  }

  close(): void {
    if (this.closed) return;
    try {
      this.#endView();
      for (const stage of [...this.#stages.values()].reverse()) stage.end();
      this.writer.flush();
    } finally {
      this.writer.closed = true;
      this.#reader.dismiss(this);
      this.#unwatchSize?.();
      this.#releaseReader();
      this.device.close();
    }
  }

  get capabilities(): Device['capabilities'] {
    return this.device.capabilities;
  }

  size(): Size {
    return this.device.size();
  }

  get generation(): number {
    return this.#clearings + this.#reader.disturbances;
  }

  get away(): boolean {
    return this.closed || this.#reader.handedOver;
  }

  get cursorHidden(): boolean {
    return this.look.cursorHidden;
  }

  set cursorHidden(cursorHidden: boolean) {
    if (cursorHidden !== this.cursorHidden) this.#stage().note({ cursorHidden });
  }

  get attributes(): string {
    const { attributes } = this.look;
    return attributes === RESET ? '' : attributes;
  }

  watchSize(): void {
    if (!this.closed) this.#unwatchSize ??= this.device.onResize(() => this.#clearings++);
  }

  show(view: View): void {
    if (view !== this.#lastView) {
      this.#endView();
      this.#clearings++;
    }
    this.#renders++;
    this.#view = this.#lastView = view;
  }

  /** What happens during a hand-over does not concern the view, which comes back afterwards. */
  #endView(): void {
    if (this.away) return;
    this.#view?.finish();
    this.#view = undefined;
  }

  #stage(turn = this.#reader.callersTurn): Stage {
    const known = this.#stages.get(turn);
    if (known) return known;
    const stage = new Stage({
      device: this.device,
      reader: this.#reader,
      writer: this.writer,
      onReturn: () => {
        this.#clearings++;
        this.#view?.repaint();
      },
      onEmpty: () => {
        this.endings++;
        this.#reader.dismiss(this, [turn]);
      },
    });
    this.#stages.set(turn, stage);
    turn.onEnd(() => {
      stage.end();
      this.#stages.delete(turn);
    });
    return stage;
  }

  /** Returns false if the console is closed. A prompt gathered by a batch must show before its answer is awaited. */
  #startRead(wait: WaitOptions): boolean {
    checkWait(wait);
    if (this.closed) return false;
    this.writer.flush();
    this.#reader.intake.inputDelayMs = this.#inputDelayMs;
    return true;
  }

  async #askPosition({ timeoutMs = QUERY_TIMEOUT_MS, signal }: WaitOptions): Promise<Position> {
    const { replies, queue } = this.#reader.intake;
    const query = replies.position();
    const take = (): Position | typeof EOF | undefined =>
      (query.answer as Position | undefined) ?? (queue.ended ? EOF : undefined);
    try {
      this.writer.send(query.text);
      const answer = await this.#reader.read<Position | typeof EOF>(
        { owner: this, take, closed: () => EOF },
        { timeoutMs, signal },
      );
      if (answer === EOF) throw inputClosed();
      if (answer !== null) return answer;
      throw codedError('ERR_QUERY_TIMEOUT', `The terminal did not say where its cursor is within ${timeoutMs} ms`);
    } finally {
      replies.giveUp(query);
    }
  }
}

function inputClosed(): Error {
  return codedError('ERR_INPUT_CLOSED', 'The terminal cannot say where its cursor is: its input is closed');
}
