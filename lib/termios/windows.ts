// The high-level calls on Windows, where a process has at most one terminal: its console.
import { openSync } from 'node:fs';
import type { Readable } from 'node:stream';
import type { ReadStream } from 'node:tty';
import { consoleHandles } from '../windows/handles';
import { changeFlags, inputFlags, LINE_INPUT, setConsoleMode, turnEchoOff } from '../windows/modes';
import { isatty } from './calls';
import type { Mode, Setting } from './modes';
import type { Port } from './port';
import { record, type Undo } from './undo-stack';

/** Puts a setting of the console on the undo stack. */
export function recordConsoleSetting(port: Port, setting: Setting, onEnd?: () => void): Undo {
  const handles = consoleHandles();
  const apply = (): Undo => {
    if (setting === 'silent') return turnEchoOff(handles);
    return isConsoleInput(port) ? setStreamMode(port, setting) : setConsoleMode(handles, setting);
  };
  return record(handles, apply, { onEnd });
}

/** A readable stream on the console's input, wherever standard input leads. */
export function openConsoleStream(): Readable {
  // This throws the error that names the remedy, if there is no console.
  consoleHandles();
  const { ReadStream } = require('node:tty') as typeof import('node:tty');
  const fd = openSync('\\\\.\\CONIN$', 'r+');
  return Object.assign(new ReadStream(fd), { fd });
}

/** Node's stream for a standard descriptor on a Windows console, which through the descriptor would not speak UTF-8. */
export function consoleStreamFor(port: Port): Port {
  if (process.platform !== 'win32' || typeof port !== 'number' || port > 2 || !isatty(port)) return port;
  return process[(['stdin', 'stdout', 'stderr'] as const)[port]];
}

/** Whether a port is a stream of Node's that reads the Windows console. */
export function isConsoleInput(port: Port): port is ReadStream {
  return process.platform === 'win32' && typeof port === 'object' && 'setRawMode' in port;
}

/** Whether the console is in cooked mode. */
export function isReadingLines(): boolean {
  return (inputFlags(consoleHandles()) & LINE_INPUT) !== 0;
}

/** Sets the console's mode, and has Node's stream read to suit: in its raw mode, it turns keys into VT sequences. */
export function setStreamMode(stream: ReadStream, mode: Mode): Undo {
  const handles = consoleHandles();
  const { isRaw } = stream;
  // Node sets the flags to values of its own, both ways.
  const restoreFlags = changeFlags(handles, handles.input, 0);
  stream.setRawMode(mode !== 'cooked');
  const undoMode = setConsoleMode(handles, mode);
  return () => {
    undoMode();
    stream.setRawMode(isRaw);
    restoreFlags();
  };
}
