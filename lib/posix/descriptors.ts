import { constants as fileConstants } from 'node:fs';
import { checked, errorNumber, libcFunction, systemError } from './libc';
import { platform } from './platforms/platform';
import { descriptorOf, type Port } from './port';

/** The `fcntl` values that every supported platform shares. */
export const FCNTL = { F_GETFD: 1, F_SETFD: 2, F_GETFL: 3, F_SETFL: 4, FD_CLOEXEC: 1 };

function fcntl(fd: number, command: number, argument = 0): number {
  return libcFunction('int fcntl(int fd, int command, ...)')(fd, command, 'int', argument);
}

/** The descriptor of a port, for a call that cannot do without one. */
export function descriptorFor(syscall: string, port: Port): number {
  platform();
  const fd = descriptorOf(port);
  if (fd !== undefined) return fd;
  const closed = (port as { destroyed?: boolean }).destroyed;
  throw systemError(syscall, errorNumber(closed ? 'EBADF' : 'ENOTTY'), 'on a stream that has no descriptor');
}

/** Whether `fd` is an open descriptor. */
export function isOpen(fd: number): boolean {
  return fcntl(fd, FCNTL.F_GETFD) !== -1;
}

/** A close-on-exec copy of `fd`, numbered `lowest` or above. */
export function duplicate(fd: number, lowest: number): number {
  return checked('fcntl', () => fcntl(fd, platform().requests.F_DUPFD_CLOEXEC, lowest));
}

/** Keeps `fd` from child processes. */
export function setCloseOnExec(fd: number): void {
  checked('fcntl', () => fcntl(fd, FCNTL.F_SETFD, FCNTL.FD_CLOEXEC));
}

/** Whether reads and writes of `fd` wait. */
export function isBlocking(fd: number): boolean {
  return (checked('fcntl', () => fcntl(fd, FCNTL.F_GETFL)) & fileConstants.O_NONBLOCK) === 0;
}

/** Sets whether reads and writes of `fd`, and of its copies, wait or fail with EAGAIN. */
export function setBlocking(fd: number, blocking: boolean): void {
  const { O_NONBLOCK } = fileConstants;
  const flags = checked('fcntl', () => fcntl(fd, FCNTL.F_GETFL));
  const wanted = blocking ? flags & ~O_NONBLOCK : flags | O_NONBLOCK;
  if (wanted !== flags) checked('fcntl', () => fcntl(fd, FCNTL.F_SETFL, wanted));
}

/** Node's own write goes on after a signal, and Deno's throws EAGAIN without saying how much it wrote. */
export function writeWithLibc(fd: number, bytes: Uint8Array): number {
  const count = writeNative(fd, bytes);
  if (count < 0) throw systemError('write');
  return count;
}

/** One `write` that never waits. The shell and child processes share the descriptor's flags, so they are put back at once. */
export function writeWithoutBlocking(fd: number, bytes: Uint8Array): number {
  const flags = checked('fcntl', () => fcntl(fd, FCNTL.F_GETFL));
  checked('fcntl', () => fcntl(fd, FCNTL.F_SETFL, flags | fileConstants.O_NONBLOCK));
  try {
    return writeWithLibc(fd, bytes);
  } finally {
    fcntl(fd, FCNTL.F_SETFL, flags);
  }
}

/** One `read` through libc. Gives the count, or -1 with the reason in `errno`. */
export function readNative(fd: number, bytes: Uint8Array): number {
  return libcFunction('long read(int fd, void *bytes, size_t count)')(fd, bytes, bytes.length);
}

/** One `write` through libc. Gives the count, or -1 with the reason in `errno`. */
export function writeNative(fd: number, bytes: Uint8Array): number {
  return libcFunction('long write(int fd, const void *bytes, size_t count)')(fd, bytes, bytes.length);
}

/** Closes a descriptor that libc made. Deno and Node's workers keep a list of their own, and object to others. */
export function closeNative(fd: number): void {
  libcFunction('int close(int fd)')(fd);
}
