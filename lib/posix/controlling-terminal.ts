// The controlling terminal, and whose turn it is to use it.
import { closeSync, constants as fileConstants, fstatSync, openSync } from 'node:fs';
import { duplicate } from './descriptors';
import { libcFunction, unlessFailed } from './libc';
import { devicePath, isatty } from './tty';

/** The name of the process's controlling terminal. */
export const CONTROLLING = 'the controlling terminal';

const FLAGS = fileConstants.O_RDWR | fileConstants.O_NOCTTY;

function isControlling(fd: number): boolean {
  return libcFunction('int tcgetsid(int fd)')(fd) === libcFunction('int getsid(int pid)')(0);
}

/**
 * Opens the process's terminal for reading and writing. That is its controlling terminal; or where it has none, as
 * under `su -c`, the terminal of a standard descriptor.
 */
export function openControllingTerminal(): number {
  const open = (path: string | undefined): number | undefined =>
    path === undefined ? undefined : unlessFailed(() => openSync(path, FLAGS));
  const standard = [2, 1, 0].find((fd) => isatty(fd));
  // macOS's event queue refuses /dev/tty, but takes the same terminal under its own name.
  const prefersName = process.platform === 'darwin' && standard !== undefined && isControlling(standard);
  try {
    return (prefersName ? open(devicePath(standard)) : undefined) ?? openSync('/dev/tty', FLAGS);
  } catch (error) {
    if (standard === undefined) throw error;
    // Another user may not open the device, but a terminal's descriptors are nearly always open both ways.
    return open(devicePath(standard)) ?? duplicate(standard, 3);
  }
}

/** `null` if it could not be opened. */
let nonBlocking: number | null | undefined;

/**
 * A descriptor on the controlling terminal whose writes never wait, if there can be one. It spares changing the flags
 * of one that other processes share.
 */
export function nonBlockingTerminal(): number | null {
  try {
    return nonBlocking === undefined
      ? (nonBlocking = openSync('/dev/tty', FLAGS | fileConstants.O_NONBLOCK))
      : nonBlocking;
  } catch {
    // The runtime's permissions may forbid it.
    return (nonBlocking = null);
  }
}

/** Closes that descriptor until it is next asked for. */
export function closeNonBlockingTerminal(): void {
  if (typeof nonBlocking === 'number') closeSync(nonBlocking);
  nonBlocking = undefined;
}

/** A name for what is behind a descriptor. All descriptors on one terminal get the same one. */
export function terminalName(fd: number, isTerminal: boolean): string {
  const name = isTerminal ? (isControlling(fd) ? CONTROLLING : devicePath(fd)) : undefined;
  if (name) return name;
  // Descriptor and inode numbers are both used again. Only a file's time is steady: that of a pipe or a device changes with use.
  const status = fstatSync(fd);
  return `${fd} ${status.dev} ${status.ino} ${status.isFile() ? status.ctimeMs : ''}`;
}

/** The process group that gets this terminal's Ctrl-C, if it is the controlling terminal. */
export function foregroundGroup(fd: number): number | undefined {
  const group: number = isControlling(fd) ? libcFunction('int tcgetpgrp(int fd)')(fd) : 0;
  return group > 0 ? group : undefined;
}

let ownGroup: number | undefined;

/** Whether the shell, or another job, has the terminal now. */
export function isInBackground(fd: number): boolean {
  // This is asked for each frame of an inline view. The usual answer takes one call, as our own group is remembered.
  const group: number = libcFunction('int tcgetpgrp(int fd)')(fd);
  if (group <= 0 || group === ownGroup) return false;
  ownGroup = libcFunction('int getpgrp()')();
  return group !== ownGroup && isControlling(fd);
}
