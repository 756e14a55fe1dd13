import type { Device } from '../device';
import { record } from '../../restore/undo-stack';
import type { Undo } from '../../undo';

/** Keeps a terminal from echoing keys into the views, but only while the process is in the foreground. */
export class EchoOff {
  readonly #device: Device;
  #release: Undo | undefined;
  #wasInBackground = false;

  constructor(device: Device) {
    this.#device = device;
  }

  /** Call it before drawing. A running job is not told when `fg` brings it to the foreground. */
  ensure(): void {
    if (this.#wasInBackground) this.release();
    this.#release ??= record(this.#device.terminal, () => this.#apply(), { mode: 'silent' });
  }

  release(): void {
    this.#release?.();
    this.#release = undefined;
  }

  #apply(): Undo {
    const { driver } = this.#device;
    this.#wasInBackground = driver.isInBackground();
    // If the terminal is not editing lines, a `withConsole` or a pager is in charge of its settings.
    return this.#wasInBackground || !driver.isCanonical() ? () => {} : driver.turnEchoOff();
  }
}
