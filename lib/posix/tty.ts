import { closeSync, constants, fstatSync, openSync, statSync } from 'node:fs';
import { wrongType } from '../errors';
import { IS_NODE, mayHaveTtyStreams } from '../native';
import type { Undo } from '../undo';
import { descriptorFor } from './descriptors';
import { checked, ioctl, isLibcLoaded, libcFunction, systemError, unlessFailed } from './libc';
import { platform } from './platforms/platform';
import { descriptorOf, type Port } from './port';

/** Returns whether the port is a terminal. It works on every platform, with no native code. */
export function isatty(port: Port): boolean {
  const fd = descriptorOf(port);
  if (fd === undefined) return false;
  if (!mayHaveTtyStreams() && process.platform !== 'win32') {
    if (isLibcLoaded()) return libcFunction('int isatty(int fd)')(fd) === 1;
    if (!isDevice(fd)) return false;
  }
  return (require('node:tty') as typeof import('node:tty')).isatty(fd);
}

function isDevice(fd: number): boolean {
  return unlessFailed(() => fstatSync(fd).isCharacterDevice()) ?? false;
}

/** Loads the native code early if `fd` looks like a terminal, which will need it. Then `isatty` needs nothing more. */
export function expectTerminal(fd: number): void {
  try {
    if (isDevice(fd)) libcFunction('int isatty(int fd)');
  } catch {
    // Whatever really needs the native code reports why it is missing.
  }
}

/** Returns the path of the terminal's device, such as `/dev/pts/3`. */
export function ttyname(port: Port): string {
  const fd = descriptorFor('ttyname', port);
  const path = Buffer.alloc(1024);
  const code = libcFunction('int ttyname_r(int fd, void *path, size_t size)')(fd, path, path.length);
  if (code !== 0) throw systemError('ttyname', code);
  return path.toString('utf8', 0, path.indexOf(0));
}

/** A pty's slave or a serial line. Its path names it alone, which a master's does not. */
const DEVICE_PATH = /^\/dev\/(pts\/\d+|tty.+)$/;
/** On macOS, `ttyname` searches all of /dev. */
const devicePaths = new Map<string, string | undefined>();

/** The path of a terminal's own device. `/dev/tty` and the master of a pty have none. */
export function devicePath(fd: number): string | undefined {
  const { dev, rdev } = fstatSync(fd);
  const key = `${dev} ${rdev}`;
  const path = devicePaths.get(key) ?? unlessFailed(() => ttyname(fd));
  devicePaths.set(key, path);
  return path !== undefined && DEVICE_PATH.test(path) ? path : undefined;
}

/** How many bytes could be read from a terminal now. In cooked mode, only finished lines count. */
export function bytesWaiting(fd: number): number {
  const count = new Int32Array(1);
  return ioctl(fd, platform().requests.FIONREAD, count) === 0 ? count[0] : 0;
}

/** A `struct winsize` that is used again, since every frame asks for the size. */
const winsize = new Uint16Array(4);

/** A terminal's size, in cells and in pixels. */
export function windowSize(fd: number): Record<'rows' | 'columns' | 'pixelWidth' | 'pixelHeight', number> {
  checked('tcgetwinsize', () => ioctl(fd, platform().requests.TIOCGWINSZ, winsize));
  return { rows: winsize[0], columns: winsize[1], pixelWidth: winsize[2], pixelHeight: winsize[3] };
}

/** The terminal behind a port. */
export interface PortTerminal {
  readonly fd: number;
  /** Closes `fd` if it was opened for the purpose. */
  readonly close: Undo;
}

/** Opens the device that a stream such as `fs.createReadStream('/dev/tty')` is still opening. */
function openEarly(port: Port, direction: 'read' | 'write'): PortTerminal | undefined {
  const { pending, path } = port as { pending?: boolean; path?: string };
  if (!pending || !path || process.platform === 'win32') return undefined;
  if (!statSync(path, { throwIfNoEntry: false })?.isCharacterDevice()) return undefined;
  const { O_RDONLY, O_WRONLY, O_NOCTTY, O_NONBLOCK } = constants;
  const fd = openSync(path, (direction === 'read' ? O_RDONLY : O_WRONLY) | O_NOCTTY | O_NONBLOCK);
  if (isatty(fd)) return { fd, close: () => closeSync(fd) };
  closeSync(fd);
  return undefined;
}

/** Finds the terminal behind a port, if there is one. A closed descriptor throws. */
export function findTerminal(port: Port, direction: 'read' | 'write'): PortTerminal | undefined {
  const fd = descriptorOf(port);
  if (typeof port === 'number') fstatSync(port);
  if (fd !== undefined) return isatty(fd) ? { fd, close() {} } : undefined;
  // Deno's `tty.ReadStream` hides its descriptor. Taking it for no terminal would let a password show.
  if (!IS_NODE && 'setRawMode' in (port as object)) {
    throw wrongType('port', 'a file descriptor, where a terminal stream has none', port);
  }
  return openEarly(port, direction);
}
