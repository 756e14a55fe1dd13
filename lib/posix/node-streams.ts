import type { ReadStream } from 'node:tty';
import { IS_DENO, IS_NODE } from '../native';
import type { Undo } from '../undo';
import { isInBackground, terminalName } from './controlling-terminal';
import { isBlocking } from './descriptors';
import { unlessFailed } from './libc';
import { descriptorOf } from './port';
import { readsByKey } from './settings';
import { isatty } from './tty';

let hasShownDeno = false;

/** The terminal input streams that the runtime counts as active. This works on Windows too. */
export function activeTerminalStreams(): ReadStream[] {
  const open: object[] = Reflect.get(process, '_getActiveHandles')?.call(process) ?? [];
  return open.filter((stream): stream is ReadStream => 'setRawMode' in stream);
}

/** The streams through which other code in this process may be reading a terminal, such as `process.stdin`. */
function terminalStreams(): ReadStream[] {
  const streams = new Set(activeTerminalStreams());
  // Under Node, touching `process.stdin` makes descriptor 0 non-blocking, so it is left alone unless that has happened.
  if (isatty(0) && (!IS_NODE || !isBlocking(0))) streams.add(process.stdin);
  return [...streams];
}

function isOn(terminal: unknown, stream: ReadStream): boolean {
  const fd = descriptorOf(stream);
  return fd !== undefined && isatty(fd) && terminalName(fd, true) === terminal;
}

/** Those of them that are on the terminal of this name. */
export function streamsOn(terminal: unknown): ReadStream[] {
  return terminalStreams().filter((stream) => isOn(terminal, stream));
}

/** Those of them that are in raw mode, on the same terminal as `fd`. */
export function rawStreamsOn(fd: number): ReadStream[] {
  return terminalStreams().filter((stream) => stream.isRaw && isOn(terminalName(fd, true), stream));
}

/** At exit, Deno puts back what the first `setRawMode` found. Call this before a change, so that it never finds ours. */
export function showDenoFirstSettings(fd: number): void {
  if (!IS_DENO || hasShownDeno || !isatty(0) || !isOn(terminalName(fd, true), process.stdin)) return;
  hasShownDeno = true;
  if (readsByKey(fd) || isInBackground(fd)) return;
  for (const raw of [true, false]) process.stdin.setRawMode(raw);
}

/** In the background, the settings are those of the shell's line editor. */
function isStillRaw(fd: number): boolean {
  return readsByKey(fd) && !isInBackground(fd);
}

/** Out of raw mode, a stream goes back to the settings that it found when it went in. */
export function setRawModes(streams: ReadStream[], raw: boolean): void {
  for (const stream of streams) stream.setRawMode(raw);
}

/**
 * Ends the raw mode that readline or a spinner set before we came, until the returned function is called. Node does so
 * itself only when a signal with no listener ends the process. Call it once our own modes are undone.
 */
export function endRawModes(): Undo {
  // A stream that was made raw inside a scope has lost its raw mode along with ours.
  const raw = terminalStreams().filter(
    (stream) => stream.isRaw && unlessFailed(() => isStillRaw(descriptorOf(stream) ?? -1)),
  );
  setRawModes(raw, false);
  return () =>
    setRawModes(
      raw.filter((stream) => isatty(stream)),
      true,
    );
}
