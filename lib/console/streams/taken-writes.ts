// Taking what the standard streams would write to a console's terminal.
import type { Undo } from '../../undo';
import type { Session } from '../session';
import { type Chunk, interceptWrites, type Pass } from './intercept';

/** Bytes, one to a character. They can be joined and searched as quickly as text, and keep any encoding. */
export type ByteString = string;

/** Gets the bytes of one write in place of the stream. */
export type Taker = (bytes: ByteString, stream: NodeJS.WriteStream, pass: Pass) => void;

const NOT_ASCII = /[^\x00-\x7f]/;

/** Text as the bytes of its UTF-8. */
export function encodeText(text: string): ByteString {
  return NOT_ASCII.test(text) ? Buffer.from(text).toString('latin1') : text;
}

/** Gives each line feed a carriage return, for a terminal that does not add one. */
export function withReturns(bytes: ByteString): ByteString {
  return bytes.replace(/\r?\n/g, '\r\n');
}

function bytesOf(chunk: Chunk, encoding: BufferEncoding): ByteString {
  if (typeof chunk !== 'string') return Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).toString('latin1');
  return encoding === 'utf8' ? encodeText(chunk) : Buffer.from(chunk, encoding).toString('latin1');
}

/** Gives `take` each write for which `applies`, until the returned function is called. */
export function takeWrites(session: Session, take: Taker, { foremost = false, applies = (): boolean => true }): Undo {
  const { device, ownership } = session;
  const owner = ownership.caller;
  return interceptWrites(device.standardStreams(), {
    foremost,
    // The callback of a `withoutConsole` has the terminal to itself.
    wants: () => (ownership.current === owner ? applies() : !ownership.callerHasTerminal),
    take(chunk, encoding, stream, pass) {
      take(bytesOf(chunk, encoding), stream, pass);
      session.pollSignals();
    },
  });
}
