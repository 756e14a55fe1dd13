// `process.stdout` and `process.stderr`, through which the rest of the program writes to the same terminal.
import { mayHaveTtyStreams } from '../../native';
import { isatty } from '../../posix/tty';
import { processWide } from '../../process-wide';
import type { Undo } from '../../undo';
import type { Device } from '../device';
import { routeConsoleThrough } from './global-console';

/**
 * Sees the arguments of a `write`. It returns true if it has taken them, and then calls the write's callback itself.
 * `pass` writes to the stream as if this interceptor were not there.
 */
export type Interceptor = (
  args: unknown[],
  stream: NodeJS.WriteStream,
  pass: (...args: unknown[]) => boolean,
) => boolean;

interface Hook {
  /** The last sees each write first. */
  readonly interceptors: Interceptor[];
  /** Puts `write` back, unless other code has wrapped it. Then ours stays underneath, and passes everything on. */
  remove(): void;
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

function install(stream: NodeJS.WriteStream): Hook {
  const own = Object.getOwnPropertyDescriptor(stream, 'write');
  const original = stream.write;
  const interceptors: Interceptor[] = [];
  const writeThrough = (remaining: readonly Interceptor[], args: unknown[]): boolean => {
    const interceptor = remaining.findLast((each) => interceptors.includes(each));
    if (!interceptor) return Reflect.apply(original, stream, args);
    const pass = (...passed: unknown[]): boolean =>
      writeThrough(remaining.slice(0, remaining.indexOf(interceptor)), passed);
    return interceptor(args, stream, pass) || pass(...args);
  };
  const write = (...args: unknown[]): boolean => writeThrough([...interceptors], args);
  const stopRouting = routeConsoleThrough(stream);
  const remove = (): void => {
    stopRouting();
    hooks.delete(stream);
    if (stream.write !== write) return;
    if (own) Object.defineProperty(stream, 'write', own);
    else Reflect.deleteProperty(stream, 'write');
  };
  stream.write = write;
  hooks.set(stream, { interceptors, remove });
  return hooks.get(stream)!;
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
