import { foregroundGroup, isInBackground, terminalName } from '../../posix/controlling-terminal';
import { unlessFailed } from '../../posix/libc';
import { waitForForeground } from '../../restore/job-control';
import { currentMode, reapplyModes } from '../../restore/undo-stack';
import type { Setting } from '../../terminal/modes';
import { tcgetattr } from '../../termios/calls';
import { constants } from '../../termios/constants';
import { retireDeadTerminal } from '../../termios/hang-up';
import { applySetting } from '../../termios/modes';
import type { Termios } from '../../termios/termios';
import type { Undo } from '../../undo';
import type { Driver } from '../device';
import { hasOtherReader, hasRawReader } from './other-readers';

const SIGNAL_KEYS = [
  ['VINTR', 'SIGINT'],
  ['VQUIT', 'SIGQUIT'],
  ['VSUSP', 'SIGTSTP'],
] as const;

/** The driver of a Unix terminal. */
export class TtyDriver implements Driver {
  readonly fd: number;
  readonly terminal: string;
  readonly #writesToTerminal: boolean;

  constructor(fd: number, writesToTerminal: boolean) {
    this.fd = fd;
    this.terminal = terminalName(fd, true);
    this.#writesToTerminal = writesToTerminal;
  }

  awaitForeground(): void {
    waitForForeground(this.fd);
  }

  setMode(mode: Setting): Undo {
    if (!this.hasHungUp()) return applySetting(this.fd, mode);
    retireDeadTerminal();
    return () => {};
  }

  /**
   * Sets the mode again if someone has gone back to editing lines: Node does when any process on the terminal exits,
   * and a spinner when it stops.
   */
  keepMode(): void {
    const mode = currentMode(this.terminal);
    const isLost = mode !== undefined && mode !== 'cooked' && this.isCanonical();
    if (isLost && !isInBackground(this.fd)) reapplyModes(this.terminal);
  }

  turnEchoOff(): Undo {
    // With either flag off, a `withConsole`, a pager or a password prompt is in charge of the settings.
    const usual = constants.ICANON | constants.ECHO;
    return ((this.#settings()?.lflag ?? 0) & usual) === usual ? this.setMode('silent') : () => {};
  }

  isInBackground(): boolean {
    return isInBackground(this.fd);
  }

  isCanonical(): boolean {
    return ((this.#settings()?.lflag ?? 0) & constants.ICANON) !== 0;
  }

  hasHungUp(): boolean {
    return this.#settings() === undefined;
  }

  canReadReports(): boolean {
    const settings = this.#writesToTerminal ? this.#settings() : undefined;
    return settings !== undefined && !(settings.lflag & constants.ICANON) && !isInBackground(this.fd);
  }

  hasOtherReader(): boolean {
    return hasOtherReader(this.terminal);
  }

  signalFor(character: string, cameAsItself: boolean): NodeJS.Signals | undefined {
    const settings = this.#settings();
    const code = character.codePointAt(0)!;
    // 0 and 255 are how the systems mark a control character that is turned off.
    if (!settings || code === 0 || code > 0x7f) return undefined;
    const signal = SIGNAL_KEYS.find(([key]) => settings.cc[constants[key]] === code)?.[1];
    if (!signal || !foregroundGroup(this.fd)) return undefined;
    if (settings.lflag & constants.ISIG) return cameAsItself ? undefined : signal;
    // We have taken the key from a reader that had turned signals off, and would have sent this one.
    return currentMode(this.terminal) === 'rare' && hasRawReader(this.terminal) ? signal : undefined;
  }

  #settings(): Termios | undefined {
    return unlessFailed(() => tcgetattr(this.fd));
  }
}
