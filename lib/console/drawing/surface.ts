// All that a `Screen` or an inline view knows of a console.
import type { Appearance } from '../../terminal/appearance';
import type { Capabilities } from '../../terminal/capabilities';
import type { Size } from '../../terminal/geometry';
import type { Session } from '../session';
import { standardBytesOf } from '../streams/standard-streams';

/** What has happened to the screen behind a view's back, or is about to. */
export type Damage =
  /** The console sets the attributes, or shows or hides the cursor. */
  | 'style'
  /** The console writes something, which may move the cursor or change the attributes. */
  | 'cursor'
  /** The console writes something that may change any cell. */
  | 'cells'
  /** Something else has written to the terminal, and the cursor may be anywhere. */
  | 'stray'
  /** The window has been resized, though it may have the same size again. */
  | 'resize'
  /** Other code is about to get the terminal, and may go on with an unfinished line. `away` comes next. */
  | 'hand-over'
  /** The terminal is being given back, for a stop, a hand-over or an exit. Only an inline view has to act on that. */
  | 'away'
  /** The terminal is back, and the picture should be painted again. */
  | 'return'
  /** The picture has been cleared or replaced, or its scope or its console has ended. */
  | 'end';

/** A picture on the screen. */
export interface View {
  /** The one way in which a view learns that the terminal no longer shows what it drew. */
  damaged(damage: Damage): void;
  /** Writes a frame that was held back, if the terminal is free for it. */
  flush(): void;
}

/** Where a view sends its frames: the whole screen, or the rows below the text. */
export abstract class Surface {
  readonly capabilities: Capabilities;
  /** As last measured. It is a new object only when the size differs. */
  size: Size = { rows: 0, columns: 0 };
  protected readonly session: Session;
  /** How much `process.stdout` and `process.stderr` had written to this terminal at the last frame. */
  #standardBytes = 0;

  constructor(session: Session) {
    this.session = session;
    this.capabilities = session.device.capabilities;
  }

  /** True while the view's part of the terminal is in other hands. Nothing may be drawn then. */
  abstract get away(): boolean;

  /** The console's own attributes and cursor, which a frame starts from. */
  abstract get appearance(): Appearance;

  /** Asks the system for the size. */
  measure(): Size {
    const size = this.session.device.size();
    if (size.rows !== this.size.rows || size.columns !== this.size.columns) this.size = size;
    return this.size;
  }

  /** Whether the terminal has yet to take an earlier frame. If so, `onDrained` is called once it has. */
  isBehind(onDrained: () => void): boolean {
    return this.session.device.output.isBehind(onDrained);
  }

  /** Call it before painting. It tells `view` if the rest of the program has written since the last frame. */
  beginFrame(view: View): void {
    const before = this.#standardBytes;
    this.#standardBytes = standardBytesOf(this.session.device);
    if (this.#standardBytes !== before) view.damaged('stray');
  }

  /** Writes a frame, in order with the console's other output. It does not wait for a slow terminal. */
  write(frame: Uint8Array): void {
    this.session.writer.writeFrame(frame);
    // On Windows, the console itself may write through one of the streams.
    if (process.platform === 'win32') this.#standardBytes = standardBytesOf(this.session.device);
  }
}
