// A second process that restores the terminal if this one dies without doing so.
import { closeNative, duplicate, setCloseOnExec, writeNative } from '../posix/descriptors';
import { checked, libcFunction, unlessFailed } from '../posix/libc';
import { processWide } from '../process-wide';
import { type Undo, undoAll } from '../undo';
import { leaveQuitAlone } from './signals';
import { onStackChange, rescuesOf } from './undo-stack';

/**
 * It keeps the last whole line from the pipe on its input, and acts on it when the pipe closes. A line is data: the
 * settings that we made, those that we found, and the sequences to write. The sequences go first, to be ahead of the
 * shell's prompt. Then it gives the shell time to set the terminal up in its own way, and leaves it alone if it has.
 */
const SCRIPT = `
trap '' HUP INT QUIT TERM TSTP TTIN TTOU
set -f
while IFS='|' read -r a b c; do made=$a found=$b sequence=$c; done
printf %b "$sequence"
[ -n "$made" ] || exit 0
sleep 0.05
now=" $(echo $(stty -a <&3)) "
for flag in $made; do
  case $now in *" $flag "*) ;; *) exit 0 ;; esac
done
exec stty $found <&3
`;

const guarded = processWide('guards', () => new Map<unknown, { users: number; stop: Undo }>());

function ordersFor(terminal: unknown): string {
  const rescues = rescuesOf(terminal);
  const settings = rescues.flatMap((rescue) => rescue.settings ?? []);
  const bytes = Buffer.from(rescues.map(({ sequence = '' }) => sequence).join(''));
  const sequence = Array.from(bytes, (byte) => `\\0${byte.toString(8).padStart(3, '0')}`).join('');
  return `${settings[0]?.made ?? ''}|${settings.at(-1)?.found ?? ''}|${sequence}\n`;
}

/** Returns the writing end of its pipe, which is a plain descriptor so that a write is done when it returns. */
function spawnGuard(input: number, output: number): number | undefined {
  const { spawn } = require('node:child_process') as typeof import('node:child_process');
  const ends = new Int32Array(2);
  checked('pipe', () => libcFunction('int pipe(void *ends)')(ends));
  const [readEnd, writeEnd] = ends;
  let pid: number | undefined;
  const copies: number[] = [];
  try {
    ends.forEach(setCloseOnExec);
    // Bun and Deno take 0, 1 or 2 in `stdio` to mean "inherit", whichever place it has in the list.
    for (const fd of [output, input]) copies.push(duplicate(fd, 4));
    // In a session of its own, it gets none of the signals of our job, and may use the terminal from outside.
    const child = spawn('/bin/sh', ['-c', SCRIPT, 'text-console-guard'], {
      stdio: [readEnd, copies[0], 'ignore', copies[1]],
      detached: true,
      cwd: '/',
      env: { PATH: `/usr/bin:/bin:${process.env.PATH ?? ''}`, LC_ALL: 'C' },
    });
    child.on('error', () => {}).unref();
    pid = child.pid;
  } catch {
    // The program may not be allowed to start processes.
  }
  [readEnd, ...copies].forEach(closeNative);
  if (pid === undefined) closeNative(writeEnd);
  return pid === undefined ? undefined : writeEnd;
}

function start(terminal: unknown, input: number, output: number): Undo | undefined {
  const pipe = unlessFailed(() => spawnGuard(input, output));
  if (pipe === undefined) return undefined;
  let sent = '';
  const send = (orders: string): void => {
    if (orders !== sent) unlessFailed(() => checked('write', () => writeNative(pipe, Buffer.from((sent = orders)))));
  };
  send(ordersFor(terminal));
  const stopSending = onStackChange(() => send(ordersFor(terminal)));
  return undoAll(stopSending, leaveQuitAlone(), () => {
    send('||\n');
    closeNative(pipe);
  });
}

/** Guards the terminal with these two descriptors, until the returned function is called. If it cannot, it does nothing. */
export function guardTerminal(terminal: unknown, input: number, output: number): Undo {
  const stop = guarded.get(terminal)?.stop ?? start(terminal, input, output);
  if (!stop) return () => {};
  const guard = guarded.get(terminal) ?? { users: 0, stop };
  guarded.set(terminal, guard);
  guard.users++;
  return () => {
    if (--guard.users > 0) return;
    guarded.delete(terminal);
    stop();
  };
}
