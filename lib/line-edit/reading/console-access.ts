// What the editor needs of a console beyond its public methods.
import { sessionOf, type Console } from '../../console/console';
import { enclosingConsole } from '../../console/enclosing';
import type { WaitOptions } from '../../console/options';
import type { Entry } from '../../console/reading/event-queue';
import { replacedConsole, sharedConsole } from '../../console/select';
import { Vt100Console } from '../../console/vt100-console';
import { codeOf } from '../../errors';
import { isatty } from '../../posix/tty';
import { scopedTerminal } from '../../restore/scope';
import { wait, type Steps } from './steps';

export type { Entry };

let plainConsole: Console | undefined;

/** The console to read from when none is given, or `undefined` if standard input is not a terminal. */
export function findConsole(): Console | undefined {
  const enclosing = enclosingConsole(replacedConsole());
  if (enclosing && !isProcessTerminal(enclosing)) return enclosing;
  if (!isatty(0)) return undefined;
  try {
    return enclosing ?? sharedConsole();
  } catch (error) {
    const code = codeOf(error);
    if (code !== 'ERR_UNSUPPORTED_TERM' && code !== 'ERR_NO_TERMINAL') throw error;
    return (plainConsole ??= new Vt100Console({ term: 'dumb', oport: isatty(1) ? 1 : 2 }));
  }
}

/** Whether the terminal can move its cursor. */
export function canEditOn(con: Console): boolean {
  return !sessionOf(con).device.capabilities.dumb;
}

/** Whether this is the terminal that the process was started on, and not a stream or another device. */
export function isProcessTerminal(con: Console): boolean {
  return sessionOf(con).device.isControlling;
}

/** Calls `proc` with the terminal set up for editing. */
export function withEditingKeys<T>(con: Console, interruptIsKey: boolean, proc: () => T): T {
  const session = sessionOf(con);
  const mode = interruptIsKey ? 'uninterruptible' : 'rare';
  const leave = session.enter({ mode, features: { paste: true, enhancedKeys: true } });
  const release = session.reader.takeOnlyOnRequest();
  return scopedTerminal(proc, () => {
    try {
      leave();
    } finally {
      release();
    }
  });
}

/** The next event, with the character that the terminal sent for it, if it has already arrived. */
export function takeArrived(con: Console): Entry | undefined {
  const session = sessionOf(con);
  return session.readArrived(session.entries);
}

/** Waits for the next event. Returns `undefined` if the time is up first. */
export function nextEntry(con: Console, options: WaitOptions & { timeoutMs?: undefined }): Steps<Entry>;
export function nextEntry(con: Console, options: WaitOptions): Steps<Entry | undefined>;
export function* nextEntry(con: Console, options: WaitOptions): Steps<Entry | undefined> {
  const session = sessionOf(con);
  const entry = yield* wait({
    sync: () => session.readSync(session.entries, options),
    async: () => session.read(session.entries, options),
  });
  return entry ?? undefined;
}
