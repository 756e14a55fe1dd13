// Choosing the console for this process.
import type { AsyncLocalStorage } from 'node:async_hooks';
import { processWide } from '../process-wide';
import type { Terminfo } from '../termcap';
import { closeSync } from 'node:fs';
import { checkChoice, checkFunction, checkOptions, checkString, codedError, codeOf, show } from '../errors';
import { openControllingTerminal } from '../posix/controlling-terminal';
import { expectTerminal, isatty } from '../posix/tty';
import { findEntry } from '../terminal/entry';
import type { Mode } from '../terminal/modes';
import { loadWindows } from '../windows/load';
import { sessionOf, type Console } from './console';
import { readConsoleOptions, type ConsoleOptions } from './options';
import { Vt100Console } from './vt100-console';
import { WindowsConsole } from './windows/windows-console';

/** Well-known terminals that do not speak ANSI, for a machine with no terminfo to say so. */
const NOT_ANSI = /^(dumb|unknown|vt5[02](?!\d)|wy(se)?-?[356]0|adm\d|tvi\d|hp2\d|hpterm|h19|ibm31)|-vt52$/;
/** Over a network, a key's bytes can be split between packets. In microseconds. */
const SSH_INPUT_DELAY = 50_000;
const UNAVAILABLE = ['ERR_NO_TERMINAL', 'ERR_UNSUPPORTED_TERM', 'ERR_NATIVE_UNAVAILABLE', 'ERR_UNSUPPORTED_PLATFORM'];

const defaults = processWide('default-console', () => ({
  shared: undefined as Console | undefined,
  redirected: undefined as Console | undefined,
  /** Holds a test's console, inside its `run`. */
  replacement: undefined as AsyncLocalStorage<Console> | undefined,
}));

/**
 * Returns whether the terminal with this name understands ANSI escape sequences, as a VT100 does. An unknown name
 * counts as a modern terminal.
 */
export function vt100Compatible(term: string): boolean {
  checkString('term', term);
  return speaksAnsi(term, findEntry(term));
}

function speaksAnsi(term: string, entry: Terminfo | undefined): boolean {
  if (!entry) return term.trim() !== '' && !NOT_ANSI.test(term);
  return /(\x1b\[|\x9b)0*5;0*10[Hf]/.test(entry.format('cup', 4, 9) ?? '');
}

function defaultInputDelay({
  ESCDELAY = '',
  SSH_CONNECTION,
  SSH_TTY,
  SSH_CLIENT,
}: NodeJS.ProcessEnv): number | undefined {
  if (/^\d{1,6}$/.test(ESCDELAY)) return Number(ESCDELAY) * 1000;
  return SSH_CONNECTION || SSH_TTY || SSH_CLIENT ? SSH_INPUT_DELAY : undefined;
}

/** Returns the terminal's terminfo entry, if it has one. */
function checkTerm(term = ''): Terminfo | null {
  const entry = findEntry(term);
  if (speaksAnsi(term, entry)) return entry ?? null;
  const problem = term === '' ? 'TERM is not set' : `TERM is ${show(term)}, which is not a VT100-compatible terminal`;
  throw codedError('ERR_UNSUPPORTED_TERM', `${problem}. Set it to your terminal's name, such as TERM=xterm-256color.`);
}

function openTerminal(): number {
  try {
    return openControllingTerminal();
  } catch (cause) {
    throw codedError(
      'ERR_NO_TERMINAL',
      'There is no terminal: standard input or output is redirected, and /dev/tty cannot be opened. ' +
        'Run the program in a terminal (with ssh -t or docker run -it), or pass your own streams to new Vt100Console().',
      cause,
    );
  }
}

function openOnWindows(): Console {
  const { isDetached, refuseMintty } = loadWindows();
  // This throws the error that says why, if there is no console or none that can be used.
  if (!process.env.TERM || !isDetached()) return new WindowsConsole();
  refuseMintty();
  const entry = checkTerm(process.env.TERM);
  return new Vt100Console({ inputDelay: defaultInputDelay(process.env) }, { entry, onClose: undefined });
}

function openConsole(): Console {
  if (process.platform === 'win32') return openOnWindows();
  expectTerminal(1);
  const opened = isatty(0) && isatty(1) ? undefined : openTerminal();
  const onClose = opened === undefined ? undefined : () => closeSync(opened);
  try {
    const entry = checkTerm(process.env.TERM);
    const ports = { iport: isatty(0) ? 0 : opened, oport: isatty(1) ? 1 : opened };
    return new Vt100Console({ ...ports, inputDelay: defaultInputDelay(process.env) }, { entry, onClose });
  } catch (error) {
    onClose?.();
    throw error;
  }
}

/**
 * Returns a new console on the process's terminal, even if standard input or output is redirected. Throws if there is
 * no usable terminal. Pass `ifNotAvailable: null` to get `null` instead.
 */
export function makeDefaultConsole(options?: { ifNotAvailable?: 'error' }): Console;
export function makeDefaultConsole(options: { ifNotAvailable?: 'error' | null }): Console | null;
export function makeDefaultConsole(options: { ifNotAvailable?: 'error' | null } = {}): Console | null {
  checkOptions('options', options, ['ifNotAvailable']);
  const { ifNotAvailable = 'error' } = options;
  checkChoice('ifNotAvailable', ifNotAvailable, ['error', null]);
  try {
    return replacedConsole() ?? openConsole();
  } catch (error) {
    if (ifNotAvailable === null && meansNoConsole(error)) return null;
    throw error;
  }
}

function meansNoConsole(error: unknown): boolean {
  return UNAVAILABLE.includes(codeOf(error));
}

/**
 * The console that `withConsole` and `terme` share.
 * @internal
 */
export function sharedConsole(): Console {
  const replaced = replacedConsole();
  if (replaced) return replaced;
  if (!defaults.shared || sessionOf(defaults.shared).closed) defaults.shared = openConsole();
  return defaults.shared;
}

/**
 * A console on the terminal of standard error, or else of standard output, if there is one that can be used.
 * @internal
 */
export function standardConsole(): Console | undefined {
  const fd = [2, 1].find((fd) => isatty(fd));
  if (fd === undefined) return undefined;
  try {
    const shared = sharedConsole();
    if (sessionOf(shared).device.standardStreams().length > 0) return shared;
    // The stream has been redirected to another terminal than the process's own.
    return (defaults.redirected ??= new Vt100Console({ iport: fd, oport: fd }));
  } catch (error) {
    if (meansNoConsole(error)) return undefined;
    throw error;
  }
}

/**
 * The console that stands in for the default one in the running code, if any.
 * @internal
 */
export function replacedConsole(): Console | undefined {
  return defaults.replacement?.getStore();
}

/**
 * Makes `con` the default console for `proc` and all that it starts.
 * @internal
 */
export function withDefaultConsole<T>(con: Console, proc: () => T): T {
  const { AsyncLocalStorage } = require('node:async_hooks') as typeof import('node:async_hooks');
  return (defaults.replacement ??= new AsyncLocalStorage()).run(con, proc);
}

/**
 * Sets up the process's terminal, calls `proc` with a console on it, and restores the terminal, even if `proc` throws
 * or the process exits. Returns the result of `proc`. If that is a promise, the terminal is restored when it settles.
 * Throws if there is no usable terminal.
 *
 * The second argument is a mode or an object of options. The default mode is `'rare'`, in which keys arrive at once and
 * are not echoed, and Ctrl-C still interrupts the program.
 */
export function withConsole<T>(proc: (con: Console) => T, mode?: Mode | ConsoleOptions): T {
  checkFunction('proc', proc);
  readConsoleOptions(mode);
  return sharedConsole().withConsole(proc, mode);
}
