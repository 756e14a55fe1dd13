import type { Device } from '../device';
import { isPiped } from '../streams/standard-streams';
import { record } from '../../restore/undo-stack';
import type { Undo } from '../../undo';

/** Keeps a terminal from echoing keys into the views, but only while its settings are this process's to change. */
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
    // Another process of a pipeline may ask for a password, and would take our settings for the ones to restore.
    const isShared = this.#wasInBackground || (this.#device.isControlling && [0, 1].some(isPiped));
    return isShared ? () => {} : driver.turnEchoOff();
  }
}
