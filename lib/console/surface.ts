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
  /** Whether the cursor is hidden. Set it after writing the sequence, so that the undo stack knows. */
  cursorHidden: boolean;
  /** The sequence that takes the terminal from default attributes to the console's own; `''` if it has none. */
  readonly attributes: string;
  /** Makes resizes change `generation` from now until `close`. Without this they do so only inside a scope. */
  watchSize(): void;
  /**
   * Sets the one function to call when the console gets the terminal back, so that the last frame can be repainted.
   * Another function means another screen, so that changes `generation`.
   */
  onReturn(repaint: () => void): void;
}
