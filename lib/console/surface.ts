import type { Capabilities } from './capabilities';
import type { Output, Size } from './device';

/** What `Screen` needs of a console. */
export interface Surface {
  readonly capabilities: Capabilities;
  /** Goes through the console's `batch`, and so stays in order with its other output. */
  readonly output: Output;
  /** The size now. Cheap enough to ask a few times a frame, though not for each cell. */
  size(): Size;
  /**
   * Changes whenever the terminal may no longer show the last frame: after a resume, a hand-over, a change of
   * screen buffer, a resize, or a clearing or scrolling through the console.
   */
  readonly generation: number;
  /** Changes whenever the console itself writes, which may move the cursor or change the attributes. */
  readonly writes: number;
  /** True while another program has the terminal, and after `close`. Nothing may be drawn then. */
  readonly away: boolean;
  /** Whether a line feed only moves down (raw mode), rather than to the next line's start; `undefined` if unknown. */
  readonly bareLineFeed: boolean | undefined;
  /** Whether the cursor is hidden. Set it after writing the sequence, so that the undo stack knows. */
  cursorHidden: boolean;
  /** The sequence that takes the terminal from default attributes to the console's own; `''` if it has none. */
  readonly attributes: string;
  /** Notes that a frame left attributes set, so that the console resets them before its next output, and on leaving. */
  penLeftDown(): void;
  /** Sets the one function to call when the console gets the terminal back, so that the last frame can be repainted. */
  onReturn(repaint: () => void): void;
}
