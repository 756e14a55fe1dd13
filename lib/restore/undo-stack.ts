// The process's one list of changes to terminals. Return, throw, exit, signal, Ctrl-Z and hand-over all go through it.
import { IS_BUN, IS_NODE } from '../native';
import { processWide } from '../process-wide';
import { setImmediate } from '../timers';
import type { Undo } from '../undo';
import { holdSignals, postponeSignals, type TerminalOwner } from './signals';

/** How another process could undo a change. */
export interface Rescue {
  /** What to write to the terminal. */
  sequence?: string;
  /** Arguments of `stty`, for the settings that the change found and for those that it made. */
  settings?: { found: string; made: string };
}

/**
 * Undoes a change: because its scope has ended, or else because the terminal is being given back. The guard process can
 * undo it too, if it has a `rescue`.
 */
export type Reversal = ((hasScopeEnded?: boolean) => void) & { rescue?: () => Rescue };

/** The less usual parts of a change. */
export interface ChangeOptions {
  /** Names the mode, for a change to the settings of the terminal's driver. Other changes are made by output. */
  mode?: string;
  /** Has output undone after all other output, and so once the alternate screen has been left. */
  late?: boolean;
  /** Runs before the change is made, and before any is made again. It may block, and signals act meanwhile. */
  prepare?: () => void;
  /** Runs before the change is undone. For a mode it may wait: all output has been undone by then. */
  beforeUndo?: () => void;
  /** Runs when the process is about to end, before any change is undone. */
  beforeEnd?: () => void;
  /** Runs after the change is undone for good, even if that is because the process ends. */
  onEnd?: () => void;
}

interface Change extends ChangeOptions {
  readonly terminal: unknown;
  readonly apply: () => Reversal;
  /** Present while the change is in force. */
  undo?: Reversal;
  /** How many stops and hand-overs are keeping it out of force. */
  asides: number;
}

const stack = processWide('undo-stack', () => ({
  changes: [] as Change[],
  resumeListeners: new Set<() => void>(),
  changeListeners: new Set<() => void>(),
  releaseSignals: undefined as Undo | undefined,
  owner: { giveBack, suspend } satisfies TerminalOwner,
  beforeFatalError,
  throwIfUnhandled,
}));
const { changes, owner } = stack;

function giveBack(): void {
  const ending = undoOrder(changes);
  listenForExit('removeListener');
  for (const change of ending) attempt(change.beforeEnd);
  for (const change of ending) undo(change);
  changes.length = 0;
  for (const change of ending) attempt(change.onEnd);
}

function suspend(): Undo {
  const takeBack = setAsideChanges([...changes]);
  return () => {
    takeBack();
    for (const listener of [...stack.resumeListeners]) listener();
  };
}

/** The latest first, but all output before any mode: a process that is killed while it waits has then written it. */
function undoOrder(chosen: Change[]): Change[] {
  const turn = ({ mode, late }: Change): number => (mode ? 2 : late ? 1 : 0);
  return chosen.toReversed().sort((one, other) => turn(one) - turn(other));
}

function modesOf(terminal: unknown): Change[] {
  return changes.filter((change) => change.terminal === terminal && change.mode && change.undo);
}

/** A terminal that has vanished must not keep the rest from being put back. */
function attempt(step: (() => void) | undefined): void {
  try {
    step?.();
  } catch {
    // There is no one to tell: the terminal is gone, or the process is ending.
  }
}

function undo(change: Change, hasScopeEnded = false): void {
  const step = change.undo;
  if (!step) return;
  postponeSignals(() => {
    attempt(change.beforeUndo);
    change.undo = undefined;
    attempt(() => step(hasScopeEnded));
  });
  stackChanged();
}

function apply(change: Change): void {
  postponeSignals(() => (change.undo = change.apply()));
}

function hasFlag(name: string): boolean {
  return process.execArgv.some((argument) => argument.split('=')[0] === name);
}

/** Bun and Deno print an uncaught error before `exit`, and so on the alternate screen, where it would be lost. */
function beforeFatalError(): void {
  if (process.listenerCount('uncaughtException') > 0) return;
  giveBack();
  // Bun would keep a pending top-level `await` going, and a read with it, on a terminal that is no longer set up.
  if (IS_BUN && !hasFlag('--hot')) setImmediate(() => process.exit(1));
}

/** Bun prints an unhandled rejection with no event before it. This makes it an uncaught error, as it is under Node. */
function throwIfUnhandled(reason: unknown): void {
  if (process.listenerCount('unhandledRejection') === 1) throw reason;
}

function listenForExit(method: 'prependListener' | 'removeListener'): void {
  const emitter: NodeJS.EventEmitter = process;
  emitter[method]('exit', owner.giveBack);
  if (!IS_NODE) emitter[method]('uncaughtExceptionMonitor', stack.beforeFatalError);
  if (IS_BUN && !hasFlag('--unhandled-rejections')) emitter[method]('unhandledRejection', stack.throwIfUnhandled);
}

/** Signals are ours only while something needs undoing. Otherwise their default actions are right, and need no event loop. */
function updateSignals(needed = changes.some((change) => change.asides === 0)): void {
  if (needed) return void (stack.releaseSignals ??= holdSignalsForTerminals());
  const release = stack.releaseSignals;
  stack.releaseSignals = undefined;
  release?.();
}

function setAsideChanges(chosen: Change[]): Undo {
  const order = undoOrder(chosen);
  for (const change of order) {
    change.asides++;
    undo(change);
  }
  updateSignals();
  return () => {
    const due = (): Change[] =>
      order.filter((change) => change.asides === 0 && !change.undo && changes.includes(change)).reverse();
    for (const change of chosen) change.asides--;
    updateSignals();
    for (const change of due()) attempt(change.prepare);
    for (const change of due()) attempt(() => apply(change));
    stackChanged();
  };
}

function remove(change: Change): void {
  if (!changes.includes(change)) return;
  // Undoing a mode restores what it found, so later modes come off first and go on again after.
  const modes = modesOf(change.terminal);
  const takeBack = setAsideChanges(modes.includes(change) ? modes.slice(modes.indexOf(change) + 1) : []);
  changes.splice(changes.indexOf(change), 1);
  if (changes.length === 0) listenForExit('removeListener');
  undo(change, true);
  takeBack();
  change.onEnd?.();
}

/** Keeps the signal listeners in place until the returned function is called, even if nothing needs undoing. */
export function holdSignalsForTerminals(): Undo {
  return holdSignals(owner);
}

/**
 * Makes a change to a terminal, and keeps it in force until the returned function is called. `change` runs again each
 * time the process gets the terminal back, so it must look at the terminal afresh.
 */
export function record(terminal: unknown, change: () => Reversal, options: ChangeOptions = {}): Undo {
  const entry: Change = { terminal, apply: change, asides: 0, ...options };
  updateSignals(true);
  try {
    entry.prepare?.();
    apply(entry);
    if (changes.push(entry) === 1) listenForExit('prependListener');
    stackChanged();
  } finally {
    updateSignals();
  }
  return () => remove(entry);
}

/** Undoes every change to a terminal, until the returned function makes them again. */
export function setAside(terminal: unknown): Undo {
  return setAsideChanges(changes.filter((change) => change.terminal === terminal));
}

/** The name of the mode that a terminal was last put in. Turning the echo off is not counted. */
export function currentMode(terminal: unknown): string | undefined {
  return modesOf(terminal).findLast(({ mode }) => mode !== 'silent')?.mode;
}

/** Sets a terminal's modes afresh, after someone else has changed them. */
export function reapplyModes(terminal: unknown): void {
  const release = holdSignalsForTerminals();
  setAsideChanges(modesOf(terminal))();
  release();
}

/** How another process could undo the changes to a terminal that are in force, in the order to undo them. */
export function rescuesOf(terminal: unknown): Rescue[] {
  const inForce = changes.filter((change) => change.terminal === terminal);
  return undoOrder(inForce).flatMap((change) => change.undo?.rescue?.() ?? []);
}

/** Says that `rescuesOf` may return something else now. */
export function stackChanged(): void {
  for (const listener of stack.changeListeners) listener();
}

/** Calls `listener` at each `stackChanged`. */
export function onStackChange(listener: () => void): Undo {
  stack.changeListeners.add(listener);
  return () => void stack.changeListeners.delete(listener);
}

/** Calls `listener` each time the process continues after a stop, once every change is in force again. */
export function onResume(listener: () => void): Undo {
  stack.resumeListeners.add(listener);
  return () => void stack.resumeListeners.delete(listener);
}
