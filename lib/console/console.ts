import { processWide } from '../process-wide';
import type { TerminalInfo } from '../terminal/queries';
import { queryCursorPosition, queryTerminal } from './queries';
import {
  checkChoice,
  checkFunction,
  checkInteger,
  checkOptions,
  checkString,
  isBytes,
  wrongType,
  wrongValue,
} from '../errors';
import { isCharacter, type ConsoleEvent } from '../input/events';
import { inputDelayMs } from '../input/input-decoder';
import { scoped } from '../restore/scope';
import { CURSOR_SHAPES, type CursorShape } from '../terminal/appearance';
import type { ColorDepth } from '../terminal/capabilities';
import { LAST_CELL, stepSequence, type Position, type Size } from '../terminal/geometry';
import type { Mode } from '../terminal/modes';
import { graphemeAt } from '../text/graphemes';
import { safeText } from '../text/safe';
import type { StyledText } from '../text/spans';
import { styledOutput } from '../text/styled-output';
import { DEFAULT_PEN, toPen, type Attribute } from '../text/style';
import type { Device } from './device';
import type { ScreenSurface } from './drawing/screen-surface';
import { runEnclosed } from './enclosing';
import { iterateEvents } from './event-iterator';
import { enterHoldingOutput } from './streams/hold-output';
import type { EOF, Key } from './keys';
import { checkWait, readConsoleOptions, type ConsoleOptions, type WaitOptions } from './options';
import { Session } from './session';

/** Margins, character set, insert, origin and wrap modes, then the screen. A hard reset would erase the scrollback. */
const SOFT_RESET = '\x1b[r\x1b(B\x0f\x1b[4l\x1b[?6l\x1b[?7h\x1b[2J\x1b[H';

/** The bytes of a title's sequence besides the title. */
const TITLE_OVERHEAD = 5;

/** The start of `text` that fits in so many bytes of UTF-8. */
function cutToBytes(text: string, bytes: number): string {
  return Buffer.byteLength(text) <= bytes
    ? text
    : text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
}

const sessions = processWide('sessions', () => new WeakMap<object, Session>());

/**
 * The working parts of a console.
 * @internal
 */
export function sessionOf(con: unknown): Session {
  const session = sessions.get(con as object);
  if (!session) throw wrongType('con', 'a Console', con);
  return session;
}

/**
 * What `Screen` needs of a console.
 * @internal
 */
export function surfaceOf(con: unknown): ScreenSurface {
  return sessionOf(con).surface;
}

/**
 * A terminal that you can write to and read keys from. Get one from `withConsole` or `makeDefaultConsole`, or construct
 * a `Vt100Console` or a `WindowsConsole`.
 */
export abstract class Console {
  readonly #session: Session;

  /** @internal */
  protected constructor(device: Device, inputDelay?: number) {
    if (new.target === Console)
      throw new TypeError('Console is abstract: use makeDefaultConsole(), Vt100Console or WindowsConsole');
    this.#session = new Session(device, inputDelayMs(inputDelay));
    sessions.set(this, this.#session);
  }

  /** The number of bits of colour in use: 1, 4, 8 or 24. Each colour is replaced by the nearest one that fits. */
  get colorDepth(): ColorDepth {
    return this.#session.device.capabilities.colorDepth;
  }

  /**
   * Sets the terminal up, calls `proc`, and restores the terminal, even if `proc` throws or the process exits. Returns
   * the result of `proc`. If that is a promise, the terminal is restored when it settles.
   *
   * The second argument is a mode or an object of options. The default mode is `'rare'`, in which keys arrive at once
   * and are not echoed, and Ctrl-C still interrupts the program.
   */
  withConsole<T>(proc: (con: this) => T, mode?: Mode | ConsoleOptions): T {
    checkFunction('proc', proc);
    const options = readConsoleOptions(mode);
    const session = this.#session;
    const leave = options.holdOutput ? enterHoldingOutput(session, options) : session.enter(options);
    return runEnclosed(this, session.device.isControlling, () => proc(this), leave);
  }

  /** Restores the terminal while `proc` runs, so that an editor or a shell can use it. Returns the result of `proc`. */
  withoutConsole<T>(proc: (con: this) => T): T {
    checkFunction('proc', proc);
    return this.#session.handOver(() => proc(this));
  }

  /** Returns whether the terminal is in cooked mode. Returns false if the input is not a terminal. */
  canonicalMode(): boolean {
    return !this.#session.closed && this.#session.device.driver.isCanonical();
  }

  /**
   * Restores the terminal and closes the console. Later reads return `EOF`, and output is dropped. Any streams or file
   * descriptors that you passed to the constructor stay open.
   */
  close(): void {
    this.#session.close();
  }

  /** Writes one character, in the same way as `putstr`. */
  putch(ch: string): void {
    checkString('ch', ch);
    if (!isCharacter(ch) && (ch === '' || graphemeAt(safeText(ch), 0).length < ch.length))
      throw wrongValue('ch', 'one character', ch);
    this.putstr(ch);
  }

  /**
   * Writes a string or a list of spans. Control characters other than `\n`, `\r`, `\t`, `\b` and BEL show as marks such
   * as `␛`. To keep the colours in a string from chalk, pass it through `parseAnsi` first.
   */
  putstr(text: StyledText): void {
    const { device, display } = this.#session;
    this.#session.write(styledOutput(text, display.appearance.pen, device.capabilities));
  }

  /** Writes text that links to `url`. A terminal that has no links shows only the text. */
  putLink(text: string, url: string): void {
    checkString('text', text);
    checkString('url', url);
    this.putstr([{ text: safeText(text), style: { link: url } }]);
  }

  /** Writes a string or bytes unchanged. Use it to send escape sequences of your own. */
  write(raw: string | Uint8Array): void {
    if (typeof raw !== 'string' && !isBytes(raw)) {
      throw wrongType('raw', 'a string or a Uint8Array', raw);
    }
    this.#session.write(raw);
  }

  /** Rings the bell. */
  beep(): void {
    this.#writeUnseen('\x07');
  }

  /** Calls `proc`, and sends all of its output in one write. Returns the result of `proc`. */
  batch<T>(proc: (con: this) => T): T {
    checkFunction('proc', proc);
    return this.#session.writer.batch(() => proc(this));
  }

  /** Sets the window's title, if the terminal has one. */
  setTitle(text: string): void {
    checkString('text', text);
    const { title, longestOsc = Infinity } = this.#session.device.capabilities;
    if (title) this.#session.change({ title: cutToBytes(safeText(text), longestOsc - TITLE_OVERHEAD) });
  }

  /** Asks the terminal to copy text to the clipboard. The terminal may refuse without saying so. */
  copyToClipboard(text: string): void {
    checkString('text', text);
    const { clipboard, longestOsc = Infinity } = this.#session.device.capabilities;
    const sequence = `\x1b]52;c;${Buffer.from(text).toString('base64')}\x07`;
    if (clipboard && sequence.length <= longestOsc) this.#writeUnseen(sequence);
  }

  /**
   * Waits for a key, and discards any other events before it. Resolves with a character, a name such as `'KEY_UP'`, or
   * `['ALT', character]`. Resolves with `EOF` at the end of the input, and with `null` if `wait.timeoutMs` runs out.
   */
  getch(wait?: WaitOptions & { timeoutMs?: undefined }): Promise<Key>;
  getch(wait: WaitOptions): Promise<Key | null>;
  getch(wait: WaitOptions = {}): Promise<Key | null> {
    return this.#session.read(this.#session.keys, wait);
  }

  /** Like `getch`, but blocks the process while it waits. Ctrl-C, Ctrl-Z and signal listeners still work. */
  getchSync(wait?: WaitOptions & { timeoutMs?: undefined }): Key;
  getchSync(wait: WaitOptions): Key | null;
  getchSync(wait: WaitOptions = {}): Key | null {
    return this.#session.readSync(this.#session.keys, wait);
  }

  /** Returns whether a key is ready, so that `getch` would not wait. */
  chready(): boolean {
    return this.#session.hasKey();
  }

  /**
   * Waits for the next event, such as a key, a click or a resize. Resolves with `EOF` at the end of the input, and with
   * `null` if `wait.timeoutMs` runs out.
   */
  readEvent(wait?: WaitOptions & { timeoutMs?: undefined }): Promise<ConsoleEvent | typeof EOF>;
  readEvent(wait: WaitOptions): Promise<ConsoleEvent | typeof EOF | null>;
  async readEvent(wait: WaitOptions = {}): Promise<ConsoleEvent | typeof EOF | null> {
    return (await this.#session.read(this.#session.entries, wait))?.event ?? null;
  }

  /** Like `readEvent`, but blocks the process while it waits. Ctrl-C, Ctrl-Z and signal listeners still work. */
  readEventSync(wait?: WaitOptions & { timeoutMs?: undefined }): ConsoleEvent | typeof EOF;
  readEventSync(wait: WaitOptions): ConsoleEvent | typeof EOF | null;
  readEventSync(wait: WaitOptions = {}): ConsoleEvent | typeof EOF | null {
    return this.#session.readSync(this.#session.entries, wait)?.event ?? null;
  }

  /** Returns an async iterator of events. It ends when the input does, or when the outermost `withConsole` does. */
  events(options: { signal?: AbortSignal } = {}): AsyncIterableIterator<ConsoleEvent> {
    checkOptions('options', options, ['signal']);
    checkWait(options);
    return iterateEvents(this.#session, options.signal);
  }

  /** Moves the cursor. The top left cell is row 0, column 0. */
  moveCursorTo(row: number, column: number): void {
    checkInteger('row', row, 0, LAST_CELL);
    checkInteger('column', column, 0, LAST_CELL);
    this.#session.write(`\x1b[${row + 1};${column + 1}H`);
  }

  /** Moves the cursor down and to the right, or up and to the left for negative numbers. It stops at the edges. */
  moveCursorBy(rows: number, columns: number): void {
    checkInteger('rows', rows, -LAST_CELL, LAST_CELL);
    checkInteger('columns', columns, -LAST_CELL, LAST_CELL);
    this.#session.write(stepSequence(rows, 'B', 'A') + stepSequence(columns, 'C', 'D'));
  }

  /**
   * Asks the terminal where the cursor is. Keys that are typed meanwhile are kept for the next read. Rejects if there
   * is no answer within `wait.timeoutMs`, which is 2 seconds by default.
   */
  queryCursorPosition(wait: WaitOptions = {}): Promise<Position> {
    return queryCursorPosition(this.#session, wait);
  }

  /**
   * Asks the terminal for its name, its colours and two of its features. The console also uses the answers to improve
   * its later output. Keys that are typed meanwhile are kept for the next read. Rejects if there is no answer within
   * `wait.timeoutMs`, which is 2 seconds by default.
   */
  queryTerminal(wait: WaitOptions = {}): Promise<TerminalInfo> {
    return queryTerminal(this.#session, wait);
  }

  /** Makes the cursor invisible. */
  hideCursor(): void {
    this.#session.change({ cursorHidden: true });
  }

  /** Makes the cursor visible. */
  showCursor(): void {
    this.#session.change({ cursorHidden: false });
  }

  /** Sets the cursor's shape, if the terminal supports that. */
  setCursorShape(shape: CursorShape): void {
    checkChoice('shape', shape, CURSOR_SHAPES);
    if (this.#session.device.capabilities.cursorShape) this.#session.change({ cursorShape: shape });
  }

  /** Moves the cursor down one row in the same column. On the last row, it scrolls the screen up instead. */
  cursorDownScrollUp(): void {
    this.#session.write('\x1bD', 'end');
  }

  /** Moves the cursor up one row in the same column. On the first row, it scrolls the screen down instead. */
  cursorUpScrollDown(): void {
    this.#session.write('\x1bM', 'end');
  }

  /** Returns the size of the screen, without writing anything to the terminal. */
  queryScreenSize(): Size {
    const { rows, columns } = this.#session.device.size();
    return { rows, columns };
  }

  /**
   * Resets the attributes and the cursor, clears the screen, and moves to the top left. The scrollback and the settings
   * of `withConsole` are kept.
   */
  resetTerminal(): void {
    this.batch(() => {
      if (this.#session.display.appearance.cursorShape !== 'default') this.setCursorShape('default');
      this.#session.change({ pen: DEFAULT_PEN, cursorHidden: false });
      this.#session.write(SOFT_RESET, 'end');
    });
  }

  /** Clears the screen. The cursor stays where it is. */
  clearScreen(): void {
    this.#session.write('\x1b[2J', 'end');
  }

  /** Clears from the cursor to the end of its line. */
  clearToEol(): void {
    this.#session.write('\x1b[K', 'cells');
  }

  /** Clears from the cursor to the end of the screen. */
  clearToEos(): void {
    this.#session.write('\x1b[J', 'end');
  }

  /** Sets the colours and attributes of the text that follows, replacing all the earlier ones. */
  setCharacterAttribute(attr: Attribute): void {
    this.#session.change({ pen: toPen(attr) });
  }

  /** Resets the colours and attributes to their defaults. */
  resetCharacterAttribute(): void {
    this.#session.change({ pen: DEFAULT_PEN });
  }

  /** Sets the attributes while `thunk` runs, and then restores the earlier ones. Returns the result of `thunk`. */
  withCharacterAttribute<T>(attr: Attribute, thunk: () => T): T {
    checkFunction('thunk', thunk);
    const { display, outermost } = this.#session;
    const { pen } = display.appearance;
    this.setCharacterAttribute(attr);
    return scoped(thunk, () => {
      if (!outermost?.ended) this.#session.change({ pen });
    });
  }

  /** Writes a sequence that changes nothing on the screen, so that no picture has to make way for it. */
  #writeUnseen(sequence: string): void {
    this.#session.pollSignals();
    this.#session.writer.write(sequence);
  }
}
