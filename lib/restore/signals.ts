// What signals do while a terminal needs giving back.
import { constants } from 'node:os';
import { IS_DENO } from '../native';
import { isLibcLoaded, libcFunction } from '../posix/libc';
import { endRawModes } from '../posix/node-streams';
import { setHandler, SIG_DFL, swapAction, withoutTerminalStops } from '../posix/signal-actions';
import { processWide } from '../process-wide';
import { clearImmediate, now, setImmediate, sleepSync } from '../timers';
import type { Undo } from '../undo';
import { exitBySignal } from '../windows/exit';
import { watchRemovals, wasJustRemoved } from './removed-listeners';
import { handSignalBack, takeSignal } from './signal-handback';
import { canSetActions, canTrap, takeTrapped, trap, untrapAll } from './signal-trap';

/** Whoever has changed terminals. */
export interface TerminalOwner {
  /** Undoes everything, for good. */
  giveBack(): void;
  /** Undoes everything, until the returned function is called. */
  suspend(): Undo;
}

const IS_WINDOWS = process.platform === 'win32';
const FATAL: readonly NodeJS.Signals[] = IS_WINDOWS
  ? ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK']
  : ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGALRM', 'SIGUSR2'];
/** SIGWINCH is here so that it wakes a synchronous read: only a signal with a listener can be trapped safely. */
const SIGNALS: readonly NodeJS.Signals[] = IS_WINDOWS ? FATAL : [...FATAL, 'SIGTSTP', 'SIGCONT', 'SIGWINCH'];
/** Marks our listeners, so that an older copy of this package and this one do not take each other for the application. */
const OURS = Symbol.for('text-console.listener');
/** As a process number, it stands for all of our process group. */
const OUR_GROUP = 0;
/** How long a signal that we have sent ourselves may take to act, which it can do on another thread. */
const DELIVERY_MS = 100;
/** How long a process that a signal is ending waits for a terminal that takes no output. */
const DYING_MS = 1000;
/** For this long after a signal, the other processes of the job may be ending or stopping because of it. */
const AFTERMATH_MS = 2000;

const state = processWide('signals', () => ({
  owner: undefined as TerminalOwner | undefined,
  holds: 0,
  listeners: new Map<NodeJS.Signals, () => void>(),
  untrapSoon: undefined as NodeJS.Immediate | undefined,
  /** Whether the event loop has been in charge of signals, and so may have one waiting that we cannot see. */
  mayBeWaiting: false,
  signalledAt: -Infinity,
  dyingBy: Infinity,
  postponed: 0,
  stopping: false,
  guards: 0,
}));
const { listeners } = state;

/** How many listeners the `signal-exit` package, versions 3 and 4, has on each signal. They act only when alone. */
function signalExitCount(): number {
  const emitters = [
    Reflect.get(globalThis, Symbol.for('signal-exit emitter')),
    Reflect.get(process, '__signal_exit_emitter__'),
  ];
  return emitters.reduce((sum: number, emitter?: { count?: number }) => sum + (emitter?.count ?? 0), 0);
}

/** Whether the program has a listener of its own, and so decides what the signal does. */
export function applicationListens(signal: NodeJS.Signals): boolean {
  const others = process.listeners(signal).filter((listener) => !(OURS in listener));
  return others.length > 0 && others.length > (FATAL.includes(signal) ? signalExitCount() : 0);
}

/** Adds and removes listeners, until they are for the signals in `wanted`. */
function listenTo(wanted: readonly NodeJS.Signals[], linger = false): void {
  if (listeners.size === 0) state.mayBeWaiting = false;
  for (const signal of SIGNALS) {
    const listener = listeners.get(signal);
    if (listener && !wanted.includes(signal)) {
      listeners.delete(signal);
      handSignalBack(signal, listener, linger && FATAL.includes(signal));
    } else if (!listener && wanted.includes(signal)) {
      listeners.set(
        signal,
        Object.assign(() => onSignal(signal), { [OURS]: true }),
      );
      if (takeSignal(signal, listeners.get(signal)!)) state.mayBeWaiting = true;
    }
  }
  watchRemovals(listeners.size > 0);
}

function listen(): void {
  const quits = state.guards > 0 && !applicationListens('SIGQUIT');
  listenTo(quits ? SIGNALS.filter((signal) => signal !== 'SIGQUIT') : SIGNALS);
}

function untrap(): NodeJS.Signals[] {
  clearImmediate(state.untrapSoon);
  state.untrapSoon = undefined;
  return untrapAll();
}

function onSignal(signal: NodeJS.Signals): void {
  if (signal === 'SIGWINCH') return;
  // A SIGCONT that we did not wait for follows SIGSTOP, which cannot be caught. The shell has had the terminal since.
  if (signal === 'SIGCONT') return suspendDuring(() => {});
  state.signalledAt = now();
  if (!applicationListens(signal) && !wasJustRemoved(signal)) act(signal, process.pid);
}

/** Gives the terminal back, and then sends the signal to `target` for its default action. */
function act(signal: NodeJS.Signals, target: number): void {
  if (signal === 'SIGTSTP') return suspendDuring(() => stop(target));
  state.dyingBy = now() + DYING_MS;
  state.owner!.giveBack();
  state.dyingBy = Infinity;
  if (canSetActions()) postponeSignals(endRawModes);
  untrap();
  listenTo([]);
  if (IS_WINDOWS) exitBySignal(signal);
  // Whoever still listens, such as signal-exit, does its own cleaning up and then raises the signal in turn. Under Deno,
  // a real signal could arrive in the middle of that, and kill the process.
  if (process.listenerCount(signal) > 0)
    return target === process.pid ? deliverLast(signal) : void process.kill(target, signal);
  // Deno keeps its handler when the last listener goes.
  if (canSetActions()) setHandler(signal, SIG_DFL);
  process.kill(target, signal);
  sleepSync(DELIVERY_MS);
  // Process 1 in a container is not killed by a default action.
  process.exit(128 + constants.signals[signal]);
}

/** Deno would act on the signal that the listener raises only later, on another thread, and may lose it. */
function deliverLast(signal: NodeJS.Signals): void {
  if (!IS_DENO || !canSetActions() || process.listenerCount(signal) > 1) return deliverSignal(signal);
  const action = swapAction(signal, null);
  setHandler(signal, SIG_DFL);
  try {
    deliverSignal(signal);
  } finally {
    swapAction(signal, action);
  }
}

function stop(target: number): void {
  let resumeRawModes: Undo | undefined;
  if (canSetActions()) postponeSignals(() => (resumeRawModes = endRawModes()));
  stopUntilContinued('SIGTSTP', target);
  // After `bg`, setting a mode stops the process until it is in the foreground.
  resumeRawModes?.();
}

function suspendDuring(pause: () => void): void {
  if (state.stopping) return;
  const release = holdSignals(state.owner!);
  const resume = state.owner!.suspend();
  try {
    pause();
  } finally {
    state.signalledAt = -Infinity;
    resume();
    release();
  }
}

/**
 * Stops the process, and on waking acts on what was sent meanwhile: `kill %1` must end a stopped job. Returns false if
 * it did not stop, as the system drops these signals when there is no shell to continue the process.
 */
export function stopUntilContinued(signal: 'SIGTSTP' | 'SIGTTOU', target = process.pid): boolean {
  if (!canTrap()) {
    const wanted = [...listeners.keys()];
    listenTo([]);
    process.kill(target, signal);
    listenTo(wanted);
    return false;
  }
  trapSignals();
  takeTrapped('SIGCONT');
  const action = swapAction(signal, null);
  setHandler(signal, SIG_DFL);
  process.kill(target, signal);
  swapAction(signal, action);
  let continued = false;
  for (let waited = 0; waited < DELIVERY_MS && !continued; waited++) {
    continued = takeTrapped('SIGCONT');
    sleepSync(1);
  }
  state.stopping = true;
  try {
    if (continued) deliverSignal('SIGCONT');
    actOnTrappedSignals();
  } finally {
    state.stopping = false;
  }
  return continued;
}

/** Acts on a signal now, as the event loop would. */
export function deliverSignal(signal: NodeJS.Signals): void {
  const heard = (process as NodeJS.EventEmitter).emit(signal, signal, constants.signals[signal]);
  // `removeAllListeners` has taken ours.
  if (!heard && listeners.has(signal)) onSignal(signal);
}

/**
 * Sends a signal to our process group, as the terminal's driver does for Ctrl-C. If it will end or stop this process,
 * the terminal is given back first, while the rest of the job is still keeping the shell waiting.
 */
export function signalGroup(signal: NodeJS.Signals): void {
  const isOursToActOn = state.postponed === 0 && listeners.has(signal) && canTrap() && !applicationListens(signal);
  if (isOursToActOn) act(signal, OUR_GROUP);
  else process.kill(OUR_GROUP, signal);
}

/**
 * Whether the shell will leave the terminal alone until this process has ended or stopped. After a signal that is only
 * sure for the first process of a job: npm stops at once on Ctrl-Z, and tsx kills a child that is slow to end.
 */
export function shellWaitsForUs(): boolean {
  return now() - state.signalledAt > AFTERMATH_MS || libcFunction('int getpgrp()')() === process.pid;
}

/** Listens for signals until the returned function is called. Holds nest. */
export function holdSignals(terminals: TerminalOwner): Undo {
  state.owner = terminals;
  state.holds++;
  if (listeners.size === 0) listen();
  return () => {
    try {
      if (state.holds === 1) untrap().forEach(deliverSignal);
    } finally {
      if (--state.holds === 0) listenTo([], state.mayBeWaiting);
    }
  };
}

/** Lets Ctrl-\ end the process at once, however busy it is, until the returned function is called. */
export function leaveQuitAlone(): Undo {
  const count = (change: number): void => {
    state.guards += change;
    untrap().forEach(deliverSignal);
    if (listeners.size > 0) listen();
  };
  count(1);
  return () => count(-1);
}

/** Notes that the event loop has just looked for signals. */
export function noteSignalsSeen(): void {
  state.mayBeWaiting = false;
}

/** From now until the event loop next turns, keeps held signals where synchronous code can find them. */
export function trapSignals(): void {
  if (state.untrapSoon || listeners.size === 0 || !canTrap()) return;
  for (const signal of listeners.keys()) trap(signal, !FATAL.includes(signal) || applicationListens(signal));
  state.untrapSoon = setImmediate(() => {
    state.mayBeWaiting = true;
    untrap().forEach(deliverSignal);
  });
}

/** Acts on the signals that have come since `trapSignals`. Returns whether there were any. */
export function actOnTrappedSignals(): boolean {
  if (state.postponed > 0) return false;
  const came = SIGNALS.filter(takeTrapped);
  came.forEach(deliverSignal);
  return came.length > 0;
}

/**
 * Acts on a signal that ends the process, or with `stops` stops it, from inside some output. The application's own
 * listeners do not expect to be called from there, so their signals go on waiting.
 */
export function actOnFatalSignals(stops = false): void {
  if (state.postponed > 0 || listeners.size === 0) return;
  trapSignals();
  for (const signal of stops ? ([...FATAL, 'SIGTSTP'] as const) : FATAL) {
    if (!applicationListens(signal) && takeTrapped(signal)) deliverSignal(signal);
  }
}

/** Whether a signal is ending the process, and has waited long enough for the terminal. */
export function isOutOfTime(): boolean {
  return now() > state.dyingBy;
}

/** Runs a step that must not be cut in two. A background process is not stopped for touching the terminal in it. */
export function postponeSignals(step: () => void): void {
  state.postponed++;
  try {
    if (isLibcLoaded()) withoutTerminalStops(step);
    else step();
  } finally {
    state.postponed--;
  }
}
