// `process.stdout` and `process.stderr`, through which the rest of the program writes to the same terminal.
import { fstatSync } from 'node:fs';
import { mayHaveTtyStreams } from '../../native';
import { isatty } from '../../posix/tty';
import { processWide } from '../../process-wide';
import { type Undo, undoAll } from '../../undo';
import type { Device, Output } from '../device';
import { routeConsoleThrough } from './global-console';

/** Writes to a stream as if an interceptor were not there; or to `output`, if the program has ended the stream since. */
export type Pass = (bytes: Uint8Array, output: Output) => void;

/** Sees the arguments of a `write`. It returns true if it has taken them, and then calls the write's callback itself. */
export type Interceptor = (args: unknown[], stream: NodeJS.WriteStream, pass: Pass) => boolean;

interface Hook {
  /** The last sees each write first. */
  readonly interceptors: Interceptor[];
  readonly remove: Undo;
}

const hooks = processWide('write-hooks', () => new WeakMap<NodeJS.WriteStream, Hook>());
const shared = processWide('standard-streams', () => ({
  ownWrites: 0,
  /** The interceptors that see a write before any of the others. */
  foremost: new WeakSet<Interceptor>(),
}));

/** Those of the two streams whose descriptor is a terminal that `isOurs` accepts. */
export function standardStreamsWhere(isOurs: (fd: number) => boolean): NodeJS.WriteStream[] {
  return [1, 2].filter((fd) => isatty(fd) && isOurs(fd)).map((fd) => (fd === 1 ? process.stdout : process.stderr));
}

/** Whether standard output leads to another process, as in `app | tee log`. */
export function isOutputPiped(): boolean {
  const status = fstatSync(1);
  return status.isFIFO() || status.isSocket();
}

/** How many bytes have reached a device's terminal through the two streams. Asking does not create them. */
export function standardBytesOf(device: Device): number {
  let count = 0;
  if (mayHaveTtyStreams()) for (const stream of device.standardStreams()) count += stream.bytesWritten ?? 0;
  return count;
}

/** Writes a console's own output. On Windows that may go through `process.stdout`, and must not be taken for a log. */
export function asOwnOutput(write: () => void): void {
  shared.ownWrites++;
  try {
    write();
  } finally {
    shared.ownWrites--;
  }
}

/** Whether a write comes from `asOwnOutput`. */
export function isOwnOutput(): boolean {
  return shared.ownWrites > 0 && process.platform === 'win32';
}

/** The undoing puts the method back, unless other code has wrapped it. Then ours stays underneath, and passes all on. */
function replaceMethod(stream: NodeJS.WriteStream, name: 'write' | 'end', method: unknown): Undo {
  const own = Object.getOwnPropertyDescriptor(stream, name);
  Reflect.set(stream, name, method);
  return () => {
    if (stream[name] !== method) return;
    if (own) Object.defineProperty(stream, name, own);
    else Reflect.deleteProperty(stream, name);
  };
}

function install(stream: NodeJS.WriteStream): Hook {
  const { write, end } = stream;
  const interceptors: Interceptor[] = [];
  /** Returns whether one of `chain` took the write. */
  const offer = (args: unknown[], chain = [...interceptors]): boolean => {
    const interceptor = chain.pop();
    if (!interceptor) return false;
    const pass: Pass = (bytes, output) => {
      if (offer([bytes], [...chain])) return;
      if (stream.writableEnded) output.write(bytes);
      else Reflect.apply(write, stream, [bytes]);
    };
    return (interceptors.includes(interceptor) && interceptor(args, stream, pass)) || offer(args, [...chain]);
  };
  const ourWrite = (...args: unknown[]): boolean => offer(args) || Reflect.apply(write, stream, args);
  // A stream writes its last chunk without calling `write`.
  const ourEnd = (...args: unknown[]): unknown => {
    const data = args.filter((arg) => typeof arg !== 'function');
    return Reflect.apply(end, stream, data[0] && offer(data) ? args.slice(data.length) : args);
  };
  const undos = [replaceMethod(stream, 'write', ourWrite), replaceMethod(stream, 'end', ourEnd)];
  const hook = { interceptors, remove: undoAll(routeConsoleThrough(stream), ...undos, () => hooks.delete(stream)) };
  hooks.set(stream, hook);
  return hook;
}

/**
 * Shows `interceptor` each write to these streams, until the returned function is called. The latest interceptor
 * sees a write first, but those that are `foremost` go before all others.
 */
export function interceptWrites(
  streams: readonly NodeJS.WriteStream[],
  interceptor: Interceptor,
  foremost = false,
): Undo {
  const installed = streams.map((stream) => hooks.get(stream) ?? install(stream));
  if (foremost) shared.foremost.add(interceptor);
  for (const { interceptors } of installed) {
    const place = interceptors.findLastIndex((other) => foremost || !shared.foremost.has(other)) + 1;
    interceptors.splice(place, 0, interceptor);
  }
  return () => {
    for (const { interceptors, remove } of installed.splice(0)) {
      interceptors.splice(interceptors.indexOf(interceptor), 1);
      if (interceptors.length === 0) remove();
    }
  };
}
