// Node's own streams on a terminal: `process.stdin`, as readline and spinners use it. A stream that is reading would get
// every key first, so it is stopped while one of our reads waits. That is done on its handle, unseen by its listeners:
// after `pause()` there would be no telling whether its owner had paused it too.
import type { ReadStream } from 'node:tty';
import { streamsOn } from '../../posix/node-streams';
import type { Undo } from '../../undo';

/** The part of a stream that libuv reads for. `reading` is the stream's own note of whether it should. */
interface Handle {
  reading?: boolean;
  readStart?: () => number;
  readStop(): number;
}

function handleOf(stream: ReadStream): Handle | undefined {
  const handle: Handle | undefined = Reflect.get(stream, '_handle');
  return typeof handle?.readStart === 'function' ? handle : undefined;
}

/** The streams with no handle that would be flowing if we had not paused them. */
const heldBack = new WeakSet<ReadStream>();

function isReading(stream: ReadStream): boolean {
  return Boolean(handleOf(stream)?.reading ?? (stream.readableFlowing || heldBack.has(stream)));
}

/** Bun's streams have no handle. One is paused now, and again whenever its owner starts it. */
function pauseWithoutHandle(stream: ReadStream): Undo {
  const holdBack = (): void => {
    if (!stream.readableFlowing) return;
    heldBack.add(stream);
    stream.pause();
  };
  holdBack();
  stream.on('resume', holdBack);
  return () => {
    stream.removeListener('resume', holdBack);
    if (heldBack.delete(stream) && stream.listenerCount('data') > 0) stream.resume();
  };
}

function pause(stream: ReadStream): Undo {
  const handle = handleOf(stream);
  if (!handle) return pauseWithoutHandle(stream);
  if (handle.reading) handle.readStop();
  handle.readStart = () => 0;
  return () => {
    delete handle.readStart;
    if (handle.reading && !stream.destroyed) handle.readStart!();
  };
}

/** Calls `listener` when `process.stdin` is first touched, which is when Node makes it. */
function onStdin(listener: () => void): Undo {
  const original = Object.getOwnPropertyDescriptor(process, 'stdin');
  if (!original?.get || !original.configurable) return () => {};
  const undo = (): void => {
    if (Object.getOwnPropertyDescriptor(process, 'stdin')?.get === get)
      Object.defineProperty(process, 'stdin', original);
  };
  const get = (): unknown => {
    undo();
    const stdin = original.get!.call(process);
    listener();
    return stdin;
  };
  Object.defineProperty(process, 'stdin', { ...original, get });
  return undo;
}

/** Whether one of Node's streams is reading this terminal. */
export function hasOtherReader(terminal: unknown): boolean {
  return streamsOn(terminal).some(isReading);
}

/** Whether one of them has put the terminal in raw mode, meaning to read Ctrl-C as a key and act on it itself. */
export function hasRawReader(terminal: unknown): boolean {
  return streamsOn(terminal).some((stream) => stream.isRaw && stream.listenerCount('data') > 0);
}

/** Node's streams on a terminal, while they are kept from reading. */
export interface PausedReaders {
  /** Pauses those that have appeared since the last call. */
  update(): void;
  resume(): void;
}

/** Keeps Node's streams from reading a terminal, from the first `update` until `resume`. */
export function pauseOtherReaders(terminal: unknown): PausedReaders {
  const paused = new Map<ReadStream, Undo>();
  const update = (): void => {
    for (const stream of streamsOn(terminal)) if (!paused.has(stream)) paused.set(stream, pause(stream));
  };
  const stopWatching = onStdin(update);
  return {
    update,
    resume() {
      stopWatching();
      for (const resume of paused.values()) resume();
    },
  };
}
