// The `holdOutput` option of `withConsole`.
import { currentMode, record } from '../../restore/undo-stack';
import { setImmediate } from '../../timers';
import type { Undo } from '../../undo';
import type { ScopeOptions } from '../options';
import type { Session } from '../session';
import { Spool } from './spool';
import { type ByteString, takeWrites, withReturns, type Write, WriteCallbacks } from './taken-writes';

/** Keeps what the standard streams write to the session's terminal, until the returned function is called. */
function holdOutput(session: Session): Undo {
  const { device } = session;
  const passes: Write['pass'][] = [];
  const write = (bytes: ByteString, stream: number): void => {
    const isRaw = currentMode(device.terminal) === 'raw';
    passes[stream](Buffer.from(isRaw ? withReturns(bytes) : bytes, 'latin1'), device.output);
  };
  const owner = session.ownership.caller;
  const spool = new Spool(write, () => session.ownership.current === owner && session.handOver(() => {}));
  const callbacks = new WriteCallbacks();
  let nextTurn: NodeJS.Immediate | undefined;
  const callBack = (): void => {
    nextTurn = undefined;
    callbacks.callAll();
  };
  const hold = ({ bytes, callback, stream, pass }: Write): boolean => {
    const index = device.standardStreams().indexOf(stream);
    passes[index] = pass;
    spool.add(bytes, index);
    callbacks.add(callback);
    nextTurn ??= setImmediate(callBack);
    return true;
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
  const stopTaking = takeWrites(session, hold, true);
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
