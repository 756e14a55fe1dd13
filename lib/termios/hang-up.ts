import { closeSync, openSync } from 'node:fs';
import { codeOf } from '../errors';
import { tcgetattr } from './calls';
import { libcFunction } from '../posix/libc';

function hasHungUp(fd: number): boolean {
  try {
    tcgetattr(fd);
    return false;
  } catch (error) {
    return codeOf(error) === 'EIO';
  }
}

/**
 * Points each standard descriptor whose terminal has hung up at `/dev/null`. At exit Node writes the start-up settings
 * back to them, and aborts if that fails.
 */
export function retireDeadTerminal(): void {
  for (const fd of [0, 1, 2].filter(hasHungUp)) {
    const nothing = openSync('/dev/null', 'r+');
    libcFunction('int dup2(int fd, int target)')(nothing, fd);
    closeSync(nothing);
  }
}
