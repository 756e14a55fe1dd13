import type { ScreenSurface } from '../console/drawing/screen-surface';
import type { Damage, View } from '../console/drawing/surface';
import type { Position, Size } from '../terminal/geometry';
import type { Grid } from './grid';
import { Renderer } from './renderer';
import { isAbsurd, Viewport } from './viewport';

/** The whole screen. It holds a frame back while the terminal is away or behind, and repaints when that has been lost. */
export class FullViewport extends Viewport implements View {
  readonly bounds: { readonly size: Size };
  readonly #surface: ScreenSurface;
  readonly #renderer: Renderer;
  /** A copy of the last rendered frame, while it cannot be sent. Drawing on the next may have begun by then. */
  #heldFrame: Grid | undefined;
  #cursor: Position | null = null;

  constructor(surface: ScreenSurface) {
    super(surface.capabilities);
    this.bounds = this.#surface = surface;
    this.#renderer = new Renderer(surface, this.pens, this.graphemes);
  }

  get grids(): Grid[] {
    return this.#heldFrame ? [this.#renderer.shown, this.#heldFrame] : [this.#renderer.shown];
  }

  measure(): Size {
    return this.#surface.measure();
  }

  render(frame: Grid, cursor: Position | null): void {
    this.#cursor = cursor;
    this.#surface.show(this);
    this.#send(frame);
  }

  invalidate(): void {
    this.#renderer.invalidate();
  }

  damaged(damage: Damage): void {
    if (damage === 'style' || damage === 'cursor') return this.#renderer.loseCursor();
    this.#renderer.invalidate();
    const { rows, columns } = this.#heldFrame ?? this.#renderer.shown;
    // After a resize to another size, the program gets an event and draws a frame to suit.
    const isSameSize = rows === this.#surface.size.rows && columns === this.#surface.size.columns;
    if (damage === 'return' || (damage === 'resize' && isSameSize)) this.#send(this.#lastFrame());
  }

  flush(): void {
    if (this.#heldFrame && !this.#surface.away) this.#write(this.#lastFrame());
  }

  #send(frame: Grid): void {
    const surface = this.#surface;
    if (surface.away || surface.isBehind(this.#drained)) this.#heldFrame = frame.copyOver(this.#heldFrame);
    else this.#write(frame);
  }

  #write(frame: Grid): void {
    const cursor = this.#cursor;
    this.#heldFrame = undefined;
    this.#surface.beginFrame(this);
    this.#renderer.render(frame, cursor && frame.contains(cursor) ? cursor : null);
  }

  readonly #drained = (): void => {
    if (this.#heldFrame && this.#surface.shows(this)) this.#send(this.#lastFrame());
  };

  /** A copy of the last rendered frame at the size of now. No caller could catch an error, so an absurd one is ignored. */
  #lastFrame(): Grid {
    const frame = this.#heldFrame ?? this.#renderer.shown;
    const size = this.measure();
    const { rows, columns } = isAbsurd(size) ? frame : size;
    return frame.resized(rows, columns);
  }
}
