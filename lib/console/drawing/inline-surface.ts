import { postponeSignals } from '../../restore/signals';
import { onResume, record, type Reversal, stackChanged } from '../../restore/undo-stack';
import { type Appearance, PLAIN } from '../../terminal/appearance';
import { type Undo, undoAll } from '../../undo';
import { queryCursorPosition } from '../queries';
import { type Taker, takeWrites } from '../streams/taken-writes';
import { EchoOff } from './echo';
import { Surface, type View } from './surface';

/** Rows that are drawn below the text. They have to make way for other output, and to be cleared up after. */
export interface InlinePicture extends View {
  /** Says that the process is about to end. The terminal is still set up. */
  beforeEnd(): void;
  /** What another process could write to clear up, if this one is killed. */
  rescue(): string;
}

/** The rows below the text on the screen that shows now, the normal or the alternate one. */
export class InlineSurface extends Surface {
  readonly #scopes = this.session.ownership.caller.scopes;
  readonly #display = this.session.display;
  readonly #isOnAltScreen = this.#display.features.altScreen;
  readonly #echo = new EchoOff(this.session.device);
  /** False during a stop or a hand-over. */
  #inForce = false;

  /** The picture that has these rows already, if any. */
  get picture(): View | undefined {
    return this.#display.inline.get(this.#isOnAltScreen);
  }

  get away(): boolean {
    const isBehindAltScreen = this.#display.features.altScreen && !this.#isOnAltScreen;
    return !this.#inForce || isBehindAltScreen || this.session.ownership.current.scopes !== this.#scopes;
  }

  get appearance(): Appearance {
    return this.#inForce ? this.#display.appearance : PLAIN;
  }

  /** Whether the screen with these rows is the one that shows. */
  get isShowing(): boolean {
    return this.#display.features.altScreen === this.#isOnAltScreen;
  }

  /** Whether a `Screen` has drawn over the rows. */
  get isCovered(): boolean {
    return this.#display.view !== undefined;
  }

  /** Whether the shell, or another job, has the terminal now. */
  get isInBackground(): boolean {
    return this.session.device.driver.isInBackground();
  }

  /** Whether the keys go to other code in this process, such as a prompt. A waiting read of ours would get them first. */
  get hasOtherReader(): boolean {
    return !this.session.reader.isReading && this.session.device.driver.hasOtherReader();
  }

  /** Gives the rows to `picture`, which is told of all damage until the returned function is called. */
  open(picture: InlinePicture): Undo {
    const { session } = this;
    const { device } = session;
    const onEnd = (): void => picture.damaged('end');
    // The normal screen's rows can only be reached once the alternate screen has been left.
    const hooks = { late: !this.#isOnAltScreen, prepare: () => device.trapSignals(), onEnd };
    const close = undoAll(
      device.onResize(() => picture.damaged('resize')),
      onResume(() => picture.damaged('return')),
      session.onClose(onEnd),
      () => this.#echo.release(),
      record(device.terminal, () => this.#apply(picture), { ...hooks, beforeEnd: () => picture.beforeEnd() }),
    );
    this.#display.inline.set(this.#isOnAltScreen, picture);
    return close;
  }

  /** Says that the picture is ending. A view that begins from now on needs another. */
  release(): void {
    this.#display.inline.delete(this.#isOnAltScreen);
  }

  /** Ends the picture of a `Screen`, which would otherwise cover the rows until its scope ends. */
  uncover(): void {
    if (!this.away) this.#display.endView();
  }

  /** Gives the terminal back for an instant, unless other code has it, so that waiting lines reach the normal screen. */
  stepOut(): void {
    if (this.#inForce && this.session.ownership.current.scopes === this.#scopes) this.session.handOver(() => {});
  }

  /** Lets Ctrl-C and Ctrl-Z act in a loop that only draws. */
  pollSignals(): void {
    this.session.pollSignals();
  }

  /** Call it before drawing in the foreground. */
  keepEchoOff(): void {
    this.#echo.ensure();
  }

  /** Call it even with no bytes, as what the guard has to do may have changed. */
  override write(frame: Uint8Array): void {
    if (frame.length > 0) {
      this.#display.view?.damaged('cells');
      super.write(frame);
    }
    stackChanged();
  }

  /** Writes lines at once. From the background, that does not stop the process. */
  send(lines: Uint8Array): void {
    if (lines.length === 0) return;
    const send = (): void => this.session.writer.send(lines);
    this.#display.view?.damaged('cells');
    if (this.isInBackground) postponeSignals(send);
    else send();
  }

  /** Writes as the console itself would, so that any picture makes way. */
  print(data: string | Uint8Array, damage?: 'end'): void {
    this.session.write(data, damage);
  }

  /** Waits until the terminal has taken every frame. */
  flush(): void {
    if (!this.#inForce) this.session.writer.flush();
    this.session.device.output.flush();
  }

  /** Asks the terminal which row of the screen the cursor is in. */
  async cursorRow(): Promise<number> {
    return (await queryCursorPosition(this.session, {})).row;
  }

  /** Gives `take` what the standard streams write to this terminal. Returns `undefined` if neither leads here. */
  capture(take: Taker): Undo | undefined {
    if (this.session.device.standardStreams().length === 0) return undefined;
    // Once the picture has left for a stop or a hand-over, an enclosing `holdOutput` writes what it held.
    return takeWrites(this.session, take, { applies: () => this.#inForce });
  }

  #apply(picture: InlinePicture): Reversal {
    this.#inForce = true;
    const stopListening = onContinue(() => picture.damaged('stray'));
    const undo = (): void => {
      this.#inForce = false;
      stopListening();
      picture.damaged('away');
    };
    picture.damaged('style');
    return Object.assign(undo, { rescue: () => ({ sequence: picture.rescue() }) });
  }
}

/**
 * SIGSTOP cannot be caught, and by the time the process continues, the shell has moved the cursor. Call this once the
 * undo stack is listening for signals, so that `listener` runs first.
 */
function onContinue(listener: () => void): Undo {
  if (process.platform === 'win32') return () => {};
  process.prependListener('SIGCONT', listener);
  return () => void process.removeListener('SIGCONT', listener);
}
