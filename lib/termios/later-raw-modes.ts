// A prompt may put its stream in raw mode while one of our modes is in force, and would later go back to that mode.
import type { ReadStream } from 'node:tty';
import { rawStreamsOn, setRawModes } from '../posix/node-streams';

/** The streams whose raw mode is out of force along with our modes, and how many of those have yet to come back. */
const setAside = new Map<ReadStream, number>();

function hasReader(stream: ReadStream): boolean {
  return stream.listenerCount('data') + stream.listenerCount('readable') > 0;
}

function beneath(streams: ReadStream[], change: () => void): void {
  if (streams.length === 0) return;
  setRawModes(streams, false);
  change();
  setRawModes(streams, true);
}

/** Calls `restore` so that the streams go back to what it sets. After a scope, one that is being read stays raw. */
export function restoreBeneath(streams: ReadStream[], restore: () => void, hasScopeEnded: boolean): void {
  const read = streams.filter(hasReader);
  beneath(streams, restore);
  if (!hasScopeEnded || read.length === 0) restore();
  for (const stream of read) {
    if (hasScopeEnded) setAside.delete(stream);
    else setAside.set(stream, (setAside.get(stream) ?? 0) + 1);
  }
}

/** Calls `apply`. If that brings the last of our modes back, the raw modes that went with them go on top again. */
export function applyBeneath(fd: number, apply: () => void): void {
  apply();
  if (setAside.size === 0) return;
  for (const stream of setAside.keys()) if (!stream.isRaw) setAside.delete(stream);
  const due: ReadStream[] = [];
  for (const stream of rawStreamsOn(fd)) {
    const count = setAside.get(stream) ?? 0;
    if (count > 1) setAside.set(stream, count - 1);
    else if (setAside.delete(stream)) due.push(stream);
  }
  beneath(due, apply);
}
