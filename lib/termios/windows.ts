// The high-level calls on Windows, where a process has at most one terminal: its console.
import { openSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { consoleHandles } from '../windows/handles';
import { setConsoleMode, turnEchoOff } from '../windows/modes';
import type { Setting } from './modes';
import { record, type Undo } from './undo-stack';

/** Puts a setting of the console on the undo stack. */
export function recordConsoleSetting(setting: Setting, onEnd?: () => void): Undo {
  const handles = consoleHandles();
  const apply = (): Undo => (setting === 'silent' ? turnEchoOff(handles) : setConsoleMode(handles, setting));
  return record(handles, apply, { onEnd });
}

/** A readable stream on the console's input, wherever standard input leads. */
export function openConsoleStream(): Readable {
  // This throws the error that names the remedy, if there is no console.
  consoleHandles();
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { ReadStream } = require('node:tty') as typeof import('node:tty');
  const fd = openSync('\\\\.\\CONIN$', 'r+');
  return Object.assign(new ReadStream(fd), { fd });
}
