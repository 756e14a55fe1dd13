// The `holdOutput` option of `withConsole`.
import { currentMode, record } from '../../restore/undo-stack';
import type { Undo } from '../../undo';
import type { ScopeOptions } from '../options';
import type { Session } from '../session';
import type { Pass } from './intercept';
import { Spool } from './spool';
import { type ByteString, type Taker, takeWrites, withReturns } from './taken-writes';

/** Keeps what the standard streams write to the session's terminal, until the returned function is called. */
function holdOutput(session: Session): Undo {
  const { device } = session;
  const passes: Pass[] = [];
  const write = (bytes: ByteString, stream: number): void => {
    const isRaw = currentMode(device.terminal) === 'raw';
    passes[stream](Buffer.from(isRaw ? withReturns(bytes) : bytes, 'latin1'), device.output);
  };
  const owner = session.ownership.caller;
  const spool = new Spool(write, () => session.ownership.current === owner && session.handOver(() => {}));
  const hold: Taker = (bytes, stream, pass) => {
    const index = device.standardStreams().indexOf(stream);
    passes[index] = pass;
    spool.add(bytes, index);
  };

  const release = (): void => spool.release();
  const onEnd = (): void => {
    try {
      release();
    } finally {
      stopTaking();
    }
  };
  const undo = record(device.terminal, () => release, { late: true, onEnd });
  const stopTaking = takeWrites(session, hold, { foremost: true });
  return undo;
}

/** Enters a scope, and holds output until it has been left. */
export function enterHoldingOutput(session: Session, options: ScopeOptions): Undo {
  const leave = session.enter(options);
  const release = holdOutput(session);
  const end = (): void => {
    stopListening();
    try {
      leave();
    } finally {
      release();
    }
  };
  const stopListening = session.onClose(end);
  return end;
}
