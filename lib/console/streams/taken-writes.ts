// Standing in for the `write` of the standard streams.
import { isBytes } from '../../errors';
import type { Undo } from '../../undo';
import type { Session } from '../session';
import { type Interceptor, interceptWrites, isOwnOutput, type Pass } from './standard-streams';

/** Bytes, one to a character. They can be joined and searched as quickly as text, and keep any encoding. */
export type ByteString = string;

type Callback = (error: null) => void;

/** One call of a stream's `write`. */
export interface Write {
  readonly bytes: ByteString;
  readonly callback: Callback | undefined;
  readonly stream: NodeJS.WriteStream;
  /** Writes to the stream, past the one who took this. */
  readonly pass: Pass;
}

/** Returns true if it has taken the write, and then calls the callback itself. */
export type Taker = (write: Write) => boolean;

const NOT_ASCII = /[^\x00-\x7f]/;

/** Text as the bytes of its UTF-8. */
export function encodeText(text: string): ByteString {
  return NOT_ASCII.test(text) ? Buffer.from(text).toString('latin1') : text;
}

/** Gives each line feed a carriage return, for a terminal that does not add one. */
export function withReturns(bytes: ByteString): ByteString {
  return bytes.replace(/\r?\n/g, '\r\n');
}

/** The bytes that `stream.write(...args)` would write; or `undefined` if the stream must see the call itself. */
function bytesOfWrite([chunk, given]: unknown[], stream: NodeJS.WriteStream): ByteString | undefined {
  if (isOwnOutput()) return undefined;
  if (isBytes(chunk)) return Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).toString('latin1');
  // Nothing public tells what `setDefaultEncoding` has set.
  const { _writableState: state } = stream as { _writableState?: { defaultEncoding?: string } };
  const encoding = (typeof given !== 'function' && given) || (state?.defaultEncoding ?? 'utf8');
  if (typeof chunk !== 'string' || typeof encoding !== 'string') return undefined;
  if (encoding === 'utf8') return encodeText(chunk);
  return Buffer.isEncoding(encoding) ? Buffer.from(chunk, encoding).toString('latin1') : undefined;
}

/** Offers `take` what the standard streams write to a console's terminal, until the returned function is called. */
export function takeWrites(session: Session, take: Taker, foremost = false): Undo {
  const { device, ownership } = session;
  const owner = ownership.caller;
  const offer: Interceptor = (args, stream, pass) => {
    // The callback of a `withoutConsole` has the terminal to itself.
    if (ownership.current !== owner && ownership.callerHasTerminal) return false;
    const bytes = bytesOfWrite(args, stream);
    const callback = args.slice(1, 3).find((arg) => typeof arg === 'function') as Callback | undefined;
    if (bytes === undefined || !take({ bytes, callback, stream, pass })) return false;
    session.pollSignals();
    return true;
  };
  return interceptWrites(device.standardStreams(), offer, foremost);
}

/** The callbacks of writes that were taken. `console.log` passes the same one each time, so repeats are only counted. */
export class WriteCallbacks {
  #waiting: { callback: Callback; count: number }[] = [];

  add(callback: Callback | undefined): void {
    if (!callback) return;
    const last = this.#waiting.at(-1);
    if (last?.callback === callback) last.count++;
    else this.#waiting.push({ callback, count: 1 });
  }

  /** Calls those that are waiting, in order. If one throws, the rest still get their turn. */
  callAll(): void {
    for (const { callback, count } of this.#waiting.splice(0)) {
      queueMicrotask(() => {
        for (let call = 0; call < count; call++) callback(null);
      });
    }
  }
}
