// Seeing what a standard stream is about to write. The hook is the stream's `_write`, underneath `write`, `end`, `cork`
// and whatever other code wraps around them, so all of those go on working as they would without it.
import { IS_BUN } from '../../native';
import { processWide } from '../../process-wide';
import { type Undo, undoAll } from '../../undo';
import type { Output } from '../device';
import { routeConsoleThrough } from './global-console';

/** What is written in one call. */
export type Chunk = string | Uint8Array;

/** Writes bytes as if an interceptor were not there; or to `output`, if the program has ended the stream since. */
export type Pass = (bytes: Uint8Array, output: Output) => void;

/** Sees the writes to a stream, and may keep them from it. */
export interface Interceptor {
  /** If true, it sees a write before all the others. Otherwise the latest is first. */
  readonly foremost?: boolean;
  /** Returns whether it will take this chunk. */
  wants(chunk: Chunk): boolean;
  take?(chunk: Chunk, encoding: BufferEncoding, stream: NodeJS.WriteStream, pass: Pass): void;
}

interface Hook {
  /** The last sees each write first. */
  readonly interceptors: Interceptor[];
  readonly remove: Undo;
}

const shared = processWide('write-hooks', () => ({ hooks: new WeakMap<NodeJS.WriteStream, Hook>(), ownWrites: 0 }));

/** Writes a console's own output. On Windows that may go through `process.stdout`, and must not be taken for a log. */
export function asOwnOutput(write: () => void): void {
  shared.ownWrites++;
  try {
    write();
  } finally {
    shared.ownWrites--;
  }
}

/** The undoing puts the method back, unless other code has wrapped it. Then ours stays underneath, and passes all on. */
function replaceMethod(stream: NodeJS.WriteStream, name: 'write' | '_write' | '_writev', method: unknown): Undo {
  const own = Object.getOwnPropertyDescriptor(stream, name);
  Reflect.set(stream, name, method);
  return () => {
    if (stream[name] !== method) return;
    if (own) Object.defineProperty(stream, name, own);
    else Reflect.deleteProperty(stream, name);
  };
}

/** Bun's `write` goes straight to the descriptor, so a chunk that is wanted is sent the usual way. */
function routeWrites(stream: NodeJS.WriteStream, isWanted: (chunk: Chunk) => boolean): Undo {
  const { write } = stream;
  const usual = (require('node:stream') as typeof import('node:stream')).Writable.prototype.write;
  const route = (...args: [Chunk]): boolean =>
    Reflect.apply(args[0] && isWanted(args[0]) ? usual : write, stream, args);
  return replaceMethod(stream, 'write', route);
}

function install(stream: NodeJS.WriteStream): Hook {
  const original = stream._write.bind(stream);
  const interceptors: Interceptor[] = [];
  const writeThrough = (chain: Interceptor[], chunk: Chunk, encoding: BufferEncoding, done: () => void): boolean => {
    const index = chain.findLastIndex((each) => interceptors.includes(each) && each.wants(chunk));
    if (index < 0 || (shared.ownWrites > 0 && process.platform === 'win32')) return false;
    // The stream must be free for what is written in response. It calls the write's own callback only later.
    done();
    chain[index].take!(chunk, encoding, stream, (bytes, output) => {
      if (writeThrough(chain.slice(0, index), bytes, 'binary', () => {})) return;
      if (stream.writableEnded) output.write(bytes);
      else original(bytes, 'buffer' as BufferEncoding, () => {});
    });
    return true;
  };
  const hook: typeof original = (chunk, encoding, done) =>
    writeThrough([...interceptors], chunk, encoding, done) || original(chunk, encoding, done);
  const remove = undoAll(
    replaceMethod(stream, '_write', hook),
    replaceMethod(stream, '_writev', null),
    IS_BUN ? routeWrites(stream, (chunk) => interceptors.some((each) => each.wants(chunk))) : undefined,
    routeConsoleThrough(stream),
    () => shared.hooks.delete(stream),
  );
  shared.hooks.set(stream, { interceptors, remove });
  return shared.hooks.get(stream)!;
}

/** Shows `interceptor` each write to these streams, until the returned function is called. */
export function interceptWrites(streams: readonly NodeJS.WriteStream[], interceptor: Interceptor): Undo {
  const installed = streams.map((stream) => shared.hooks.get(stream) ?? install(stream));
  for (const { interceptors } of installed) {
    const place = interceptors.findLastIndex((other) => interceptor.foremost || !other.foremost) + 1;
    interceptors.splice(place, 0, interceptor);
  }
  return () => {
    for (const { interceptors, remove } of installed.splice(0)) {
      interceptors.splice(interceptors.indexOf(interceptor), 1);
      if (interceptors.length === 0) remove();
    }
  };
}
