import type { EventSink } from '../input/events';
import type { Capabilities } from '../terminal/capabilities';
import type { Features, Reports } from '../terminal/features';
import type { Position, Size } from '../terminal/geometry';
import type { ScopeMode } from '../terminal/modes';
import type { TerminalInfo } from '../terminal/queries';
import type { Undo } from '../undo';

/** Where an `InputSource` puts what it reads. */
export interface InputSink {
  /** Says that input is waiting. The sink polls for what it wants, and returns whether it wants more. */
  readable(): boolean;
  /** How many of the `waiting` bytes a terminal can be asked for without taking any that follow the next event. */
  safeLength(waiting: () => number): number;
  /** Takes bytes for the decoder. It keeps no reference to them. */
  bytes(chunk: Uint8Array): void;
  /** Says that nothing arrived for this long after the last bytes. */
  pause(ms: number): void;
  /** Takes an event that needs no decoding. */
  event: EventSink;
  /** No more input will come. */
  end(): void;
}

/** The reading side of a terminal. It takes input from the system only in `poll`. */
export interface InputSource {
  /** True if input only arrives through the event loop, so that `waitSync` can only let time pass. */
  readonly needsEventLoop: boolean;
  /** Passes a little of the waiting input to the sink, without blocking. Returns whether there was any. */
  poll(): boolean;
  /** Tells the sink when input is waiting, until `unwatch`. While a read is `waiting`, the process stays alive. */
  watch(waiting: boolean): void;
  unwatch(): void;
  /** Blocks until `poll` may have something, a signal has been acted on, or the time (maybe `Infinity`) is up. */
  waitSync(timeoutMs: number): void;
  /** Calls `read`, and acts on the signals that synchronous code has kept from the event loop. */
  withSignals(read: () => void): void;
  /** Stops watching and frees what the source holds. It is opened anew for the next read. */
  close(): void;
}

/** The writing side of a terminal. It takes text and VT sequences; bytes are UTF-8. */
export interface Output {
  /** Writes all of `data`, in order. The caller may reuse the bytes afterwards. A vanished terminal is no error. */
  write(data: string | Uint8Array): void;
  /** Like `write`, but does not wait for a slow terminal. The rest goes out later, before any other output. */
  writeFrame(frame: Uint8Array): void;
  /** Whether the other end has yet to take earlier output. If so, `onDrained` is called once when it has caught up. */
  isBehind(onDrained: () => void): boolean;
  /** Blocks until the rest of a frame is written, where that can be done without the event loop. */
  flush(): void;
}

/** The output of a device that is never behind, because `write` blocks. */
export function blockingOutput(write: Output['write']): Output {
  return { write, writeFrame: write, isBehind: () => false, flush() {} };
}

/** The part of the system that edits lines, echoes keys and turns some of them into signals. */
export interface Driver {
  /** Blocks until the process may change the terminal's mode. */
  awaitForeground(): void;
  /** Sets the mode, and turns on those of the reports that are a setting of the system. */
  setMode(mode: ScopeMode, reports: Reports): Undo;
  /** Stops it from showing what is typed, where it does so even though nothing is reading. */
  turnEchoOff(): Undo;
  /** Whether the shell, or another job, has the terminal now. */
  isInBackground(): boolean;
  /** Whether it is editing lines. */
  isCanonical(): boolean;
  hasHungUp(): boolean;
  /** Whether reports and the answers to queries could be read now, without the event loop. */
  canReadReports(): boolean;
  /** Whether other code in this process is reading the terminal, as readline does. */
  hasOtherReader(): boolean;
  /** The signal to send for a control character that was read, as itself or as an enhanced key's sequence; if any. */
  signalFor(character: string, cameAsItself: boolean): NodeJS.Signals | undefined;
}

/** The driver of what is no terminal device, such as a socket. */
export const NO_DRIVER: Driver = {
  awaitForeground() {},
  setMode: () => () => {},
  turnEchoOff: () => () => {},
  isInBackground: () => false,
  isCanonical: () => false,
  hasHungUp: () => false,
  canReadReports: () => false,
  hasOtherReader: () => false,
  signalFor: () => undefined,
};

/** What a console needs from the operating system. `PortDevice` and `WindowsDevice` are the two kinds. */
export interface Device {
  /** The same value for all who read this terminal. They share its input, and its part of the undo stack. */
  readonly terminal: unknown;
  /** The same value for those of them who also write to the same place. */
  readonly display: unknown;
  /** Whether this is the terminal that the process was started from, and so the one that a child process would use. */
  readonly isControlling: boolean;
  readonly capabilities: Capabilities;
  /** Key sequences that this terminal sends besides the usual ones, each with its key's name. */
  readonly keys: ReadonlyMap<string, string>;
  readonly driver: Driver;
  readonly output: Output;
  openInput(sink: InputSink): InputSource;
  /** The sequences that turn reports on and off, for those that `driver.setMode` does not handle. */
  reportSequences(features: Features): { on: string; off: string };
  /** Those of `process.stdout` and `process.stderr` that write to this terminal. */
  standardStreams(): NodeJS.WriteStream[];
  /** What the terminal is; or `undefined` if only the terminal knows, and must be asked. */
  terminalInfo(): TerminalInfo | undefined;
  /** Improves `capabilities` with what the terminal has said of itself. */
  learn(info: TerminalInfo): void;
  size(): Size;
  /** Where the cursor is; or `undefined` if only the terminal knows, and must be asked. */
  cursorPosition(): Position | undefined;
  /** Calls `listener` when the size may have changed, until the returned function is called. */
  onResize(listener: () => void): Undo;
  /** Calls `listener` if the output closes for good, where that can be known without writing. */
  onClose(listener: () => void): Undo;
  /** Starts the process that restores the terminal if this one is killed, where there can be one. */
  guard(): Undo;
  /** Keeps signals where synchronous code can find them, if this terminal may send some. */
  trapSignals(): void;
  close(): void;
}
