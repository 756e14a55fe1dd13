// `process.stdout` and `process.stderr`, through which the rest of the program writes to the same terminal.
import { fstatSync } from 'node:fs';
import { mayHaveTtyStreams } from '../../native';
import { isatty } from '../../posix/tty';
import type { Device } from '../device';

function streamOf(fd: number): NodeJS.WriteStream {
  return fd === 1 ? process.stdout : process.stderr;
}

/** Those of the two streams whose descriptor is a terminal that `isOurs` accepts. */
export function standardStreamsWhere(isOurs: (fd: number) => boolean): NodeJS.WriteStream[] {
  return [1, 2].filter((fd) => isatty(fd) && isOurs(fd)).map(streamOf);
}

/** Whether a standard descriptor joins this process to another, as in `app | tee log`. */
export function isPiped(fd: number): boolean {
  const status = fstatSync(fd);
  return status.isFIFO() || status.isSocket();
}

/** Those of the two streams that lead to another process. */
export function pipedStreams(): NodeJS.WriteStream[] {
  return [1, 2].filter(isPiped).map(streamOf);
}

/** How many bytes have reached a device's terminal through the two streams. Asking does not create them. */
export function standardBytesOf(device: Device): number {
  let count = 0;
  if (mayHaveTtyStreams()) for (const stream of device.standardStreams()) count += stream.bytesWritten ?? 0;
  return count;
}
