import { onResume } from '../../restore/undo-stack';
import type { Appearance } from '../../terminal/appearance';
import type { Size } from '../../terminal/geometry';
import { undoAll } from '../../undo';
import type { Display } from './display';
import { Surface, type View } from './surface';

/** The whole screen. The `Screen`s of one console share it, and the last to render is the picture. */
export class ScreenSurface extends Surface {
  #view: View | undefined;
  #isWatching = false;

  get away(): boolean {
    const { closed, ownership } = this.session;
    return closed || ownership.drawing !== ownership.current;
  }

  get appearance(): Appearance {
    return this.#display.appearance;
  }

  /** Also keeps `size` up to date from now on. */
  override measure(): Size {
    if (!this.#isWatching && !this.session.closed) this.#watch();
    return super.measure();
  }

  /** Makes `view` the picture on the screen, and lets Ctrl-C and Ctrl-Z act. Call it for each frame. */
  show(view: View): void {
    this.session.pollSignals();
    this.#display.show((this.#view = view));
  }

  /** Whether `view`, or by default any view of this console, is the picture on the screen. */
  shows(view: View | undefined = this.#view): boolean {
    return view !== undefined && this.#display.view === view;
  }

  /** Says how a frame has left the cursor, so that the undo stack knows. */
  noteCursor(cursorHidden: boolean): void {
    if (cursorHidden !== this.appearance.cursorHidden) this.#display.note(this.session, { cursorHidden });
  }

  get #display(): Display {
    return this.session.ownership.drawing.scopes.displayOf(this.session);
  }

  /** Listens until the console's outermost scope ends; or outside any, until it is closed. */
  #watch(): void {
    const { session } = this;
    const resized = (): void => {
      this.measure();
      if (this.shows()) this.#view!.damaged('resize');
    };
    const stop = undoAll(
      session.device.onResize(resized),
      // A stopped process is not told of a resize.
      onResume(() => this.measure()),
      session.onClose(() => stop()),
      () => (this.#isWatching = false),
    );
    this.#isWatching = true;
    session.outermost?.onEnd.push(stop);
  }
}
