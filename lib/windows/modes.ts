import { codeOf } from '../errors';
import { processWide } from '../process-wide';
import { clearImmediate, setImmediate } from '../timers';
import type { Undo } from '../undo';
import { untrapCtrlC } from './ctrl-c';
import { whileAttached, type ConsoleHandles } from './handles';
import * as kernel32 from './kernel32';
import type { Handle } from './kernel32';

/** The flags of an input buffer. Windows spells each with `ENABLE_` in front. */
export const PROCESSED_INPUT = 0x1,
  LINE_INPUT = 0x2,
  ECHO_INPUT = 0x4,
  WINDOW_INPUT = 0x8,
  MOUSE_INPUT = 0x10,
  INSERT_MODE = 0x20,
  QUICK_EDIT_MODE = 0x40,
  EXTENDED_FLAGS = 0x80,
  VIRTUAL_TERMINAL_INPUT = 0x200;

/** The flags of a screen buffer. */
export const PROCESSED_OUTPUT = 0x1,
  WRAP_AT_EOL_OUTPUT = 0x2,
  VIRTUAL_TERMINAL_PROCESSING = 0x4,
  DISABLE_NEWLINE_AUTO_RETURN = 0x8,
  LVB_GRID_WORLDWIDE = 0x10;

const INPUT_FLAGS = {
  raw: 0,
  uninterruptible: 0,
  rare: PROCESSED_INPUT,
  cooked: PROCESSED_INPUT | LINE_INPUT | ECHO_INPUT,
};

/** What the mode words alone do not tell. */
interface ModeState {
  raw: boolean;
  /** Whether `setVtInput` has turned the flag on, as opposed to another program having left it so. */
  vtInput: boolean;
  heldCtrlC?: Undo;
}

const state = (): ModeState => processWide('windows.modes', (): ModeState => ({ raw: false, vtInput: false }));

/** Whether raw mode is on, in which a line feed only moves down. Consoles before Windows 10 have no flag for that. */
export function isRaw(): boolean {
  return state().raw;
}

/** Turns the flags `off` off, then the flags `on` on. The function that it returns puts the whole mode back. */
export function changeFlags(console: ConsoleHandles, handle: Handle, on: number, off = 0): Undo {
  const before = kernel32.getMode(handle);
  const after = (before & ~off) | on;
  const undo = (): void =>
    whileAttached(console, () => {
      if (kernel32.getMode(handle) !== before) kernel32.setMode(handle, before);
    });
  try {
    if (after !== before) kernel32.setMode(handle, after);
  } catch (error) {
    // The console host sets an input mode first, and only then refuses the flags that it does not know.
    undo();
    throw error;
  }
  return undo;
}

/**
 * Makes Ctrl-C come as an input record, which ends a wait for input, until `releaseCtrlC`, a change of mode or the next
 * turn of the event loop. No other process on the console gets the key meanwhile, so keep this short.
 */
export function holdCtrlC(console: ConsoleHandles): void {
  if (state().heldCtrlC || process.listenerCount('SIGINT') === 0) return;
  if (!(kernel32.getMode(console.input) & PROCESSED_INPUT)) return;
  const undo = changeFlags(console, console.input, 0, PROCESSED_INPUT);
  const nextTurn = setImmediate(releaseCtrlC);
  state().heldCtrlC = () => {
    clearImmediate(nextTurn);
    undo();
  };
}

/** Ends `holdCtrlC`. */
export function releaseCtrlC(): void {
  const release = state().heldCtrlC;
  state().heldCtrlC = undefined;
  release?.();
}

/** The input buffer's flags, as they are without `holdCtrlC`. */
export function inputFlags({ input }: ConsoleHandles): number {
  return kernel32.getMode(input) | (state().heldCtrlC ? PROCESSED_INPUT : 0);
}

function changeInputFlags(console: ConsoleHandles, on: number, off: number): Undo {
  releaseCtrlC();
  const undo = changeFlags(console, console.input, on, off);
  return () => {
    releaseCtrlC();
    // With the last scope go our listeners, and Ctrl-C must then end the process at once.
    untrapCtrlC();
    undo();
  };
}

/** Makes a change that consoles before Windows 10 refuse. Returns `undefined` if this one does. */
function unlessRefused(change: () => Undo): Undo | undefined {
  try {
    return change();
  } catch (error) {
    if (codeOf(error) !== 'EINVAL') throw error;
    return undefined;
  }
}

/**
 * Node turns VT processing on when it first opens a standard stream on the console, and relies on it ever after.
 * That must happen before we note a mode to go back to.
 */
function openStandardStreams(): void {
  const { isatty } = require('node:tty') as typeof import('node:tty');
  if (isatty(1)) void process.stdout;
  if (isatty(2)) void process.stderr;
}

/** Puts the console in a mode. `outputFlags` are turned on as well, where the console has them. */
export function setConsoleMode(console: ConsoleHandles, mode: keyof typeof INPUT_FLAGS, outputFlags = 0): Undo {
  openStandardStreams();
  const vtInput = state().vtInput && mode !== 'cooked' ? VIRTUAL_TERMINAL_INPUT : 0;
  const undoInput = changeInputFlags(
    console,
    INPUT_FLAGS[mode] | WINDOW_INPUT | vtInput,
    INPUT_FLAGS.cooked | VIRTUAL_TERMINAL_INPUT,
  );
  let undoOutput: Undo | undefined;
  try {
    const lineFeed = mode === 'raw' ? DISABLE_NEWLINE_AUTO_RETURN : 0;
    undoOutput = unlessRefused(() =>
      changeFlags(console, console.output, outputFlags | lineFeed, DISABLE_NEWLINE_AUTO_RETURN),
    );
  } catch (error) {
    undoInput();
    throw error;
  }
  const wasRaw = isRaw();
  state().raw = mode === 'raw';
  return () => {
    state().raw = wasRaw;
    undoOutput?.();
    undoInput();
  };
}

/** Stops the console from showing what is typed. */
export function turnEchoOff(console: ConsoleHandles): Undo {
  return changeInputFlags(console, 0, ECHO_INPUT);
}

/** Turns `VIRTUAL_TERMINAL_INPUT` on or off, also for the modes that are set later. Returns false if it is refused. */
export function setVtInput(console: ConsoleHandles, on: boolean): boolean {
  const flag = on ? VIRTUAL_TERMINAL_INPUT : 0;
  state().vtInput = false;
  if (!unlessRefused(() => changeInputFlags(console, flag, VIRTUAL_TERMINAL_INPUT))) return false;
  state().vtInput = on;
  return true;
}

/** Makes ConPTY ask the terminal for the mouse again, if the mode calls for it. It asks only when the mode changes. */
export function renewMouse(console: ConsoleHandles): void {
  changeInputFlags(console, 0, MOUSE_INPUT)();
}

/** Gives the mouse to the program. Quick Edit would keep it for selecting text. */
export function captureMouse(console: ConsoleHandles): Undo {
  const before = inputFlags(console);
  const undo = changeInputFlags(console, MOUSE_INPUT | EXTENDED_FLAGS, QUICK_EDIT_MODE);
  if (before & EXTENDED_FLAGS) return undo;
  // Without EXTENDED_FLAGS a mode neither shows nor sets Quick Edit and Insert. Both are on unless the user chose not.
  const defaults = EXTENDED_FLAGS | QUICK_EDIT_MODE | INSERT_MODE;
  return () => {
    releaseCtrlC();
    whileAttached(console, () => kernel32.setMode(console.input, before | defaults));
    undo();
  };
}
