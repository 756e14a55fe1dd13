import type { Capabilities } from '../../terminal/capabilities';
import type { Reports } from '../../terminal/features';
import type { Position, Size } from '../../terminal/geometry';
import type { ScopeMode } from '../../terminal/modes';
import { readAnswers, type TerminalInfo } from '../../terminal/queries';
import type { Undo } from '../../undo';
import { cursorOf, sizeOf } from '../../windows/classic/screen-buffer';
import { consoleHandles, whileAttached, type ConsoleHandles } from '../../windows/handles';
import { captureMouse, inputFlags, LINE_INPUT, LVB_GRID_WORLDWIDE, setConsoleMode } from '../../windows/modes';
import { isNodeReadingConsole } from '../../windows/streams';
import { VT_FLAGS, writeVt } from '../../windows/vt-output';
import {
  blockingOutput,
  NO_DRIVER,
  type Device,
  type Driver,
  type InputSink,
  type InputSource,
  type Output,
} from '../device';
import { standardStreamsWhere } from '../streams/standard-streams';
import { capabilitiesOf } from './capabilities';
import { SharedConsole } from './shared';

/** The console of a Windows process. */
export class WindowsDevice implements Device {
  readonly terminal: ConsoleHandles = consoleHandles();
  readonly display = this.terminal;
  readonly isControlling = true;
  readonly capabilities: Capabilities;
  readonly keys = new Map<string, string>();
  readonly driver: Driver = {
    ...NO_DRIVER,
    setMode: (mode, reports) => this.#setMode(mode, reports),
    isCanonical: () => whileAttached(this.terminal, () => (inputFlags(this.terminal) & LINE_INPUT) !== 0) ?? false,
    hasOtherReader: isNodeReadingConsole,
  };
  readonly output: Output;
  /** Whether the console itself acts on VT sequences. */
  readonly vt: boolean;
  readonly #shared = SharedConsole.of(this.terminal);
  #standardStreams: NodeJS.WriteStream[] | undefined;

  constructor(allowVt: boolean) {
    const { terminal } = this;
    const { classic } = this.#shared;
    const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
    this.vt = allowVt && this.#shared.interpretsVt;
    this.capabilities = capabilitiesOf(this.vt, process.env);
    this.output = blockingOutput((data) => {
      const text = typeof data === 'string' ? utf8.decode() + data : utf8.decode(data, { stream: true });
      whileAttached(terminal, () => (this.vt ? writeVt(terminal, text) : classic.write(text)));
    });
  }

  openInput(sink: InputSink): InputSource {
    return this.#shared.inputFor(sink);
  }

  size(): Size {
    return sizeOf(this.#shared.bufferInfo());
  }

  cursorPosition(): Position {
    return cursorOf(this.#shared.bufferInfo());
  }

  onResize(listener: () => void): Undo {
    return this.#shared.onResize(listener);
  }

  /** The console's reports are records, or are turned on together with the mode that they need. */
  reportSequences(): { on: string; off: string } {
    return { on: '', off: '' };
  }

  standardStreams(): NodeJS.WriteStream[] {
    return (this.#standardStreams ??= standardStreamsWhere(() => true));
  }

  terminalInfo(): TerminalInfo | undefined {
    return this.vt ? undefined : readAnswers([]);
  }

  learn(): void {}

  onClose(): Undo {
    return () => {};
  }

  guard(): Undo {
    return () => {};
  }

  trapSignals(): void {}

  /** The handles belong to the process. */
  close(): void {}

  #setMode(mode: ScopeMode, reports: Reports): Undo {
    const shared = this.#shared;
    const before = shared.reports;
    // Without one or the other, the console host draws no underline.
    const undos = [setConsoleMode(this.terminal, mode, this.vt ? VT_FLAGS : LVB_GRID_WORLDWIDE)];
    const undo = (): void => {
      try {
        shared.setReports(before);
      } finally {
        for (const step of undos.toReversed()) step();
      }
    };
    try {
      if (reports.mouse) undos.push(captureMouse(this.terminal));
      // In cooked mode the line may be for another reader, such as readline, that cannot decode VT input.
      shared.setReports({ ...reports, paste: reports.paste && this.vt && mode !== 'cooked' });
    } catch (error) {
      undo();
      throw error;
    }
    return undo;
  }
}
