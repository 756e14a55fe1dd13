import { isInBackground } from '../posix/controlling-terminal';
import { closeNative, duplicate } from '../posix/descriptors';
import type { Setting } from '../terminal/modes';
import { rawStreamsOn, showDenoFirstSettings } from '../posix/node-streams';
import type { Rescue, Reversal } from '../restore/undo-stack';
import { tcgetattr, tcsetattr } from './calls';
import { constants, type Constants } from './constants';
import { retireDeadTerminal } from './hang-up';
import { applyBeneath, restoreBeneath } from './later-raw-modes';
import type { Termios } from './termios';

type FlagWord = 'iflag' | 'oflag' | 'cflag' | 'lflag';
type Flags = Partial<Record<FlagWord, (keyof Constants)[]>>;

type Changes = { off?: Flags; on?: Flags; byKey?: true };

const FLAG_WORDS = ['iflag', 'oflag', 'cflag', 'lflag'] as const;

const RARE: Changes = {
  off: {
    iflag: ['ICRNL', 'INPCK', 'ISTRIP', 'IXON'],
    cflag: ['CSIZE', 'PARENB'],
    lflag: ['ECHO', 'ICANON', 'IEXTEN'],
  },
  on: { iflag: ['BRKINT'], oflag: ['OPOST'], cflag: ['CS8'], lflag: ['ISIG'] },
  byKey: true,
};

const SETTINGS: Readonly<Record<Setting, Changes>> = {
  raw: {
    off: {
      iflag: ['BRKINT', 'ICRNL', 'INPCK', 'ISTRIP', 'IXON'],
      oflag: ['OPOST'],
      cflag: ['CSIZE', 'PARENB'],
      lflag: ['ECHO', 'ICANON', 'IEXTEN', 'ISIG'],
    },
    on: { cflag: ['CS8'] },
    byKey: true,
  },
  rare: RARE,
  uninterruptible: RARE,
  cooked: { on: { iflag: ['BRKINT', 'ICRNL', 'IXON'], oflag: ['OPOST'], lflag: ['ECHO', 'ICANON', 'IEXTEN', 'ISIG'] } },
  silent: { off: { lflag: ['ECHO', 'ECHOE', 'ECHOK', 'ECHONL'] } },
};

function withSetting(termios: Termios, setting: Setting): Termios {
  const { off, on, byKey } = SETTINGS[setting];
  const changed = termios.copy();
  for (const word of FLAG_WORDS) {
    for (const flag of off?.[word] ?? []) changed[word] &= ~constants[flag];
    for (const flag of on?.[word] ?? []) changed[word] |= constants[flag];
  }
  if (byKey) changed.cc = Object.assign(changed.cc, { [constants.VMIN]: 1, [constants.VTIME]: 0 });
  if (setting === 'uninterruptible')
    changed.cc = Object.assign(changed.cc, { [constants.VINTR]: constants._POSIX_VDISABLE });
  return changed;
}

/** The flags that any setting changes, as `stty` both prints and takes them on every system. */
function sttyFlags(termios: Termios): string[] {
  const flags = FLAG_WORDS.flatMap((word) => {
    const names = new Set(
      Object.values(SETTINGS).flatMap(({ off, on }) => [...(off?.[word] ?? []), ...(on?.[word] ?? [])]),
    );
    const single = [...names].filter((name) => !name.startsWith('CS'));
    return single.map((name) => (termios[word] & constants[name] ? '' : '-') + name.toLowerCase());
  });
  return [
    ...flags,
    `cs${[5, 6, 7, 8].find((bits) => (termios.cflag & constants.CSIZE) === constants[`CS${bits}` as 'CS8'])}`,
  ];
}

function sttySettings(before: Termios, after: Termios): Rescue {
  const [min, time, intr] = [constants.VMIN, constants.VTIME, constants.VINTR].map((index) => before.cc[index]);
  const key = intr < 0x20 && intr > 0 ? [`intr ^${String.fromCharCode(intr + 0x40)}`] : [];
  const found = [...sttyFlags(before), `min ${min} time ${time}`, ...key];
  return { settings: { found: found.join(' '), made: sttyFlags(after).join(' ') } };
}

/** Whether settings are those that we made. The BSDs turn PENDIN on by themselves whenever ICANON goes on. */
function isUnchanged(now: Termios, made: Termios): boolean {
  return ((now.lflag ^ made.lflag) & ~constants.PENDIN) === 0 && now.iflag === made.iflag;
}

function editsLines({ lflag }: Termios): boolean {
  return (lflag & constants.ICANON) !== 0;
}

/** Changes a terminal's settings at once, keeping what was typed ahead, and returns how to put them back. */
export function applySetting(fd: number, setting: Setting): Reversal {
  const before = tcgetattr(fd);
  showDenoFirstSettings(fd);
  const after = withSetting(before, setting);
  const rawBefore = editsLines(before) ? [] : rawStreamsOn(fd);
  // The caller's stream may be closed before the undoing, as one is when a `for await` over it is left.
  const copy = duplicate(fd, 3);
  try {
    applyBeneath(fd, () => tcsetattr(fd, constants.TCSANOW, after));
  } catch (error) {
    closeNative(copy);
    throw error;
  }
  const restore = (): void => tcsetattr(copy, constants.TCSANOW, before);
  const undo = (hasScopeEnded = false): void => {
    try {
      const now = tcgetattr(copy);
      // Under `npm start`, Ctrl-Z stops npm first, and the shell may already have set the terminal up for its own prompt.
      if (isInBackground(copy)) return isUnchanged(now, after) ? restore() : undefined;
      // Other code had the terminal reading by key before we came, and has since given it back.
      if (editsLines(now) && !editsLines(after) && !editsLines(before)) return;
      const rawSince = rawStreamsOn(copy).filter((stream) => !rawBefore.includes(stream));
      restoreBeneath(rawSince, restore, hasScopeEnded);
    } catch {
      retireDeadTerminal();
    } finally {
      closeNative(copy);
    }
  };
  // If readline had set the mode that we found, it dies with us.
  const wasRaw = (): boolean => rawBefore.some((stream) => stream.isRaw);
  let rescue: Rescue | undefined;
  return Object.assign(undo, {
    rescue: () => (rescue ??= sttySettings(wasRaw() ? withSetting(before, 'cooked') : before, after)),
  });
}
