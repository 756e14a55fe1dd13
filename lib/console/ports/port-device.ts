import type { Readable, Writable } from 'node:stream';
import { wrongType } from '../../errors';
import { closeNonBlockingTerminal, CONTROLLING, terminalName } from '../../posix/controlling-terminal';
import { unlessFailed } from '../../posix/libc';
import { descriptorOf, type Port } from '../../posix/port';
import { findTerminal, isatty, type PortTerminal, windowSize } from '../../posix/tty';
import { guardTerminal } from '../../restore/guard';
import { onProcess } from '../../restore/process-events';
import { trapSignals } from '../../restore/signals';
import type { Capabilities } from '../../terminal/capabilities';
import type { Description } from '../../terminal/describe';
import { reportsOff, reportsOn, type Features } from '../../terminal/features';
import type { Size } from '../../terminal/geometry';
import type { TerminalInfo } from '../../terminal/queries';
import { type Undo, undoAll } from '../../undo';
import { consoleStreamFor, isConsoleInput, loadWindows } from '../../windows/load';
import { NO_DRIVER, type Device, type Driver, type InputSink, type InputSource, type Output } from '../device';
import { standardStreamsWhere } from '../streams/standard-streams';
import { DescriptorSource } from './descriptor-source';
import { descriptorOutput, streamOutput } from './outputs';
import { StreamSource } from './stream-source';
import { TtyDriver } from './tty-driver';
import { TtyOutput } from './tty-output';
import { TtySource } from './tty-source';

/** The Unix terminal behind a port, if any. Throws for what is no port of this direction, or is closed. */
function unixTerminal(name: string, port: Port, method: 'read' | 'write'): PortTerminal | undefined {
  descriptorOf(port, name);
  if (typeof port !== 'number' && !(method in port))
    throw wrongType(name, `a file descriptor or a stream with a ${method} method`, port);
  const terminal = findTerminal(port, method);
  return process.platform === 'win32' ? undefined : terminal;
}

function listenTo(port: Port, event: string, listener: () => void): Undo {
  if (typeof port === 'number') return () => {};
  port.on(event, listener);
  return () => void port.removeListener(event, listener);
}

function sideOr(told: number | undefined, usual: number): number {
  return Number.isInteger(told) && told! > 0 ? told! : usual;
}

function driverOf(iport: Port): Driver {
  if (!isConsoleInput(iport)) return NO_DRIVER;
  const { isReadingLines, setStreamMode } = loadWindows();
  return { ...NO_DRIVER, setMode: (mode) => setStreamMode(iport, mode), isCanonical: isReadingLines };
}

/** A terminal behind two ports. Where they are not a Unix terminal device, it has no modes and needs no native code. */
export class PortDevice implements Device {
  readonly terminal: unknown;
  readonly display: unknown;
  readonly isControlling: boolean;
  readonly capabilities: Capabilities;
  readonly keys: ReadonlyMap<string, string>;
  readonly driver: Driver;
  readonly output: Output;
  readonly #iport: Port;
  readonly #oport: Port;
  /** The descriptor of the output's terminal, or else of the input's. */
  readonly #tty: number | undefined;
  readonly #description: Description;
  readonly #closePorts: Undo;
  readonly #resizeListeners = new Set<() => void>();
  #givenSize: Size | undefined;
  #standardStreams: NodeJS.WriteStream[] | undefined;

  /** `describe` is told whether the output leads away from this process's own terminal. `onClose` runs in `close`. */
  constructor(iport: Port, oport: Port, describe: (remote: boolean) => Description, onClose?: Undo) {
    const [input, output] = [unixTerminal('iport', iport, 'read'), unixTerminal('oport', oport, 'write')];
    this.#iport = input?.fd ?? consoleStreamFor(iport);
    this.#oport = output?.fd ?? consoleStreamFor(oport);
    this.#tty = (output ?? input)?.fd;
    this.#closePorts = undoAll(input?.close, output?.close, onClose);
    this.#description = describe(typeof this.#oport !== 'number' && (descriptorOf(oport) ?? Infinity) > 2);
    this.capabilities = this.#description.capabilities;
    this.keys = this.#description.keys;
    this.terminal = typeof this.#iport === 'number' ? terminalName(this.#iport, input !== undefined) : this.#iport;
    this.display = output ? terminalName(output.fd, true) : this.#oport;
    this.isControlling = this.display === CONTROLLING ? this.terminal === CONTROLLING : isConsoleInput(this.#iport);
    this.driver = input ? new TtyDriver(input.fd, output !== undefined) : driverOf(this.#iport);
    if (output) this.output = new TtyOutput(output.fd, this.display === CONTROLLING, () => this.standardStreams());
    else if (typeof this.#oport === 'number') this.output = descriptorOutput(this.#oport);
    else this.output = streamOutput(this.#oport as Writable);
  }

  openInput(sink: InputSink): InputSource {
    if (this.driver instanceof TtyDriver) return new TtySource(this.driver, sink);
    return typeof this.#iport === 'number'
      ? new DescriptorSource(this.#iport, sink)
      : new StreamSource(this.#iport as Readable, sink);
  }

  reportSequences(features: Features): { on: string; off: string } {
    return { on: reportsOn(features, this.capabilities), off: reportsOff(features, this.capabilities) };
  }

  standardStreams(): NodeJS.WriteStream[] {
    const isOurs = (fd: number): boolean =>
      process.platform === 'win32'
        ? isatty(this.#oport)
        : typeof this.display === 'string' && terminalName(fd, true) === this.display;
    return (this.#standardStreams ??= standardStreamsWhere(isOurs));
  }

  terminalInfo(): undefined {}

  learn(info: TerminalInfo): void {
    Object.assign(this.capabilities, this.#description.improvedBy(info));
  }

  size(): Size {
    const told = this.#givenSize ?? this.#askSize();
    const usual = this.#description.size;
    return { rows: sideOr(told?.rows, usual.rows), columns: sideOr(told?.columns, usual.columns) };
  }

  /** Takes this for the size from now on, in place of asking. */
  setSize(size: Size): void {
    this.#givenSize = size;
    for (const listener of [...this.#resizeListeners]) listener();
  }

  cursorPosition(): undefined {}

  onResize(listener: () => void): Undo {
    this.#resizeListeners.add(listener);
    const stopSignal = this.#tty === undefined ? undefined : onProcess('SIGWINCH', listener);
    return undoAll(listenTo(this.#oport, 'resize', listener), () => this.#resizeListeners.delete(listener), stopSignal);
  }

  onClose(listener: () => void): Undo {
    return listenTo(this.#oport, 'close', listener);
  }

  guard(): Undo {
    const { driver, output } = this;
    // Given a pipe to write to, the guard would keep it open.
    if (!(driver instanceof TtyDriver) || !(output instanceof TtyOutput)) return () => {};
    return guardTerminal(this.terminal, driver.fd, this.#tty!);
  }

  trapSignals(): void {
    if (this.#tty !== undefined) trapSignals();
  }

  close(): void {
    this.output.flush();
    if (this.display === CONTROLLING) closeNonBlockingTerminal();
    this.#closePorts();
  }

  #askSize(): Partial<Size> | undefined {
    const oport = this.#oport;
    const tty = this.#tty;
    if (typeof oport !== 'number' && (tty === undefined || 'rows' in oport)) return oport as Partial<Size>;
    return tty === undefined ? undefined : unlessFailed(() => windowSize(tty));
  }
}
