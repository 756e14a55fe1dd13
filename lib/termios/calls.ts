import { checkInteger, checkOptions, wrongType, wrongValue } from '../errors';
import { IS_NODE } from '../native';
import { descriptorFor, isOpen } from '../posix/descriptors';
import { checked, errorNumber, ioctl, libcFunction, systemError } from '../posix/libc';
import { platform } from '../posix/platforms/platform';
import { MAX_INT, type Port } from '../posix/port';
import { readSettings, writeSettings } from '../posix/settings';
import { isatty, windowSize } from '../posix/tty';
import { constants } from './constants';
import { Termios } from './termios';

/** A terminal's size in cells and in pixels. A value that is not known is 0. */
export interface WindowSize {
  rows: number;
  columns: number;
  pixelWidth: number;
  pixelHeight: number;
}

/** A size to set. The sizes in pixels default to 0, which means unknown. */
export type NewWindowSize = Pick<WindowSize, 'rows' | 'columns'> & Partial<WindowSize>;

/** The members of `struct winsize`, in order. */
const SIZE_FIELDS = ['rows', 'columns', 'pixelWidth', 'pixelHeight'] as const;

function checkConstant(name: string, value: unknown, choices: readonly (keyof typeof constants)[]): void {
  if (choices.some((choice) => constants[choice] === value)) return;
  const allowed = `one of ${choices.map((choice) => `constants.${choice}`).join(', ')}`;
  throw (typeof value === 'number' ? wrongValue : wrongType)(name, allowed, value);
}

/** Returns a terminal's settings. */
export function tcgetattr(port: Port): Termios {
  const fd = descriptorFor('tcgetattr', port);
  const termios = new Termios();
  readSettings(fd, Termios.bytesOf(termios));
  return termios;
}

/**
 * Changes a terminal's settings. `when` is `TCSANOW`, `TCSADRAIN` or `TCSAFLUSH`. The last two block until all output
 * has been sent.
 *
 * The package does not undo this change. But when Node exits, it restores the settings that standard input, output and
 * error had when it started.
 */
export function tcsetattr(port: Port, when: number, termios: Termios): void {
  const fd = descriptorFor('tcsetattr', port);
  checkConstant('when', when, ['TCSANOW', 'TCSADRAIN', 'TCSAFLUSH']);
  writeSettings(fd, when, Termios.bytesOf(termios));
}

function callWithInteger(syscall: string, fd: number, value: number): void {
  checked(syscall, () => libcFunction(`int ${syscall}(int fd, int value)`)(fd, value));
}

/**
 * Sends a break on a serial line, and blocks until it is over. A `duration` of 0 means 0.25 to 0.5 seconds. The unit of
 * other values depends on the system.
 */
export function tcsendbreak(port: Port, duration = 0): void {
  const fd = descriptorFor('tcsendbreak', port);
  checkInteger('duration', duration, 0, MAX_INT);
  callWithInteger('tcsendbreak', fd, duration);
}

/** How often `tcdrain` looks at the output queue. */
const DRAIN_INTERVAL_MS = 10;

/** Resolves once all output has been sent. */
export async function tcdrain(port: Port): Promise<void> {
  const fd = descriptorFor('tcdrain', port);
  if (!isatty(fd)) throw systemError('tcdrain', errorNumber(isOpen(fd) ? 'ENOTTY' : 'EBADF'));
  // A stopped line may never drain, and a call stuck on the thread pool would hold up even `process.exit`.
  // So the real call is left only what is already in the hardware.
  const queued = new Int32Array(1);
  while (ioctl(fd, platform().requests.TIOCOUTQ, queued) === 0 && queued[0] > 0) {
    await new Promise((resolve) => setTimeout(resolve, DRAIN_INTERVAL_MS));
  }
  const drain = libcFunction('int tcdrain(int fd)');
  // koffi's asynchronous calls have crashed Bun and Deno.
  const result =
    IS_NODE && (await new Promise((resolve) => drain.async(fd, (_: unknown, value: number) => resolve(value))));
  // `errno` does not survive an asynchronous call: fail again to learn it.
  if (result !== 0) checked('tcdrain', () => drain(fd));
}

/** Discards unread input (`TCIFLUSH`), unsent output (`TCOFLUSH`) or both (`TCIOFLUSH`). */
export function tcflush(port: Port, queue: number): void {
  const fd = descriptorFor('tcflush', port);
  checkConstant('queue', queue, ['TCIFLUSH', 'TCOFLUSH', 'TCIOFLUSH']);
  callWithInteger('tcflush', fd, queue);
}

/** Stops or restarts output (`TCOOFF`, `TCOON`), or asks the other end to stop or restart (`TCIOFF`, `TCION`). */
export function tcflow(port: Port, action: number): void {
  const fd = descriptorFor('tcflow', port);
  checkConstant('action', action, ['TCOOFF', 'TCOON', 'TCIOFF', 'TCION']);
  callWithInteger('tcflow', fd, action);
}

/** Returns the ID of the terminal's foreground process group. */
export function tcgetpgrp(port: Port): number {
  const fd = descriptorFor('tcgetpgrp', port);
  return checked('tcgetpgrp', () => libcFunction('int tcgetpgrp(int fd)')(fd));
}

/** Puts a process group of this session in the foreground of the controlling terminal. */
export function tcsetpgrp(port: Port, pgrp: number): void {
  const fd = descriptorFor('tcsetpgrp', port);
  checkInteger('pgrp', pgrp, 1, MAX_INT);
  callWithInteger('tcsetpgrp', fd, pgrp);
}

/** Returns the terminal's size. A new pty or a serial line has 0 rows and 0 columns. */
export function tcgetwinsize(port: Port): WindowSize {
  return windowSize(descriptorFor('tcgetwinsize', port));
}

/** Checks a size, and returns it as a `struct winsize`. */
export function encodeSize(size: NewWindowSize): Uint16Array {
  checkOptions('size', size, SIZE_FIELDS);
  const { rows, columns, pixelWidth = 0, pixelHeight = 0 } = size;
  const values = [rows, columns, pixelWidth, pixelHeight];
  values.forEach((value, index) => checkInteger(`size.${SIZE_FIELDS[index]}`, value, 0, 0xffff));
  return Uint16Array.from(values);
}

/** Sets the terminal's size. If the size changes, its foreground processes receive SIGWINCH. */
export function tcsetwinsize(port: Port, size: NewWindowSize): void {
  const fd = descriptorFor('tcsetwinsize', port);
  const encoded = encodeSize(size);
  checked('tcsetwinsize', () => ioctl(fd, platform().requests.TIOCSWINSZ, encoded));
}
