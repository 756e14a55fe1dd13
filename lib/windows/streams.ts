// Node's own streams on the Windows console.
import { openSync } from 'node:fs';
import type { Readable } from 'node:stream';
import type { ReadStream } from 'node:tty';
import { activeTerminalStreams } from '../posix/node-streams';
import type { ScopeMode } from '../terminal/modes';
import type { Undo } from '../undo';
import { consoleHandles } from './handles';
import { changeFlags, inputFlags, LINE_INPUT, setConsoleMode } from './modes';

/** A readable stream on the console's input, wherever standard input leads. */
export function openConsoleStream(): Readable {
  // This throws the error that names the remedy, if there is no console.
  consoleHandles();
  const { ReadStream } = require('node:tty') as typeof import('node:tty');
  const fd = openSync('\\\\.\\CONIN$', 'r+');
  return Object.assign(new ReadStream(fd), { fd });
}

/** Whether the console is in cooked mode. */
export function isReadingLines(): boolean {
  return (inputFlags(consoleHandles()) & LINE_INPUT) !== 0;
}

/** Whether one of Node's streams is reading the console. */
export function isNodeReadingConsole(): boolean {
  return activeTerminalStreams().some((stream) => Reflect.get(stream, '_handle')?.reading === true);
}

/** Sets the console's mode, and has Node's stream read to suit: in its raw mode, it turns keys into VT sequences. */
export function setStreamMode(stream: ReadStream, mode: ScopeMode): Undo {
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
