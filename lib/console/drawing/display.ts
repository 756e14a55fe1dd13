// What is on the screen: which of the two screens shows, which reports are on, how text looks, and whose picture it is.
import { onResume, record, stackChanged, type Reversal } from '../../restore/undo-stack';
import { appearanceChanges, appearanceSequence, PLAIN, type Appearance } from '../../terminal/appearance';
import { ENTER_ALT_SCREEN, LEAVE_ALT_SCREEN, NO_FEATURES, type Features, type Reports } from '../../terminal/features';
import { DEFAULT_PEN } from '../../text/style';
import { penChange } from '../../text/styled-output';
import { type Undo, undoAll } from '../../undo';
import type { Device } from '../device';
import type { Damage, View } from './surface';
import type { Writer } from '../writer';

/** One console's way to the terminal. */
export interface Connection {
  readonly device: Device;
  readonly writer: Writer;
  /** What the reading side must be told. */
  readonly reader: { setReports(reports: Reports): void; update(): void; drain(device: Device): void };
}

/** One screen, as one owner of the terminal has set it up. It is on the undo stack unless it is as it was found. */
export class Display {
  /** The console that changed it last, which also undoes it. */
  connection: Connection;
  features = NO_FEATURES;
  appearance = PLAIN;
  /** The picture that was drawn last, until it is cleared or its scope ends. */
  view: View | undefined;
  /** The inline views, by whether they are on the alternate screen. `view` covers them. */
  readonly inline = new Map<boolean, View>();
  /** How many scopes are open, and how many were when the view began. */
  #depth = 0;
  #viewDepth = 0;
  /** False during a stop or a hand-over, when changes are only noted. */
  #inForce = false;
  #release: Undo | undefined;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  /** Makes `view` the picture on the screen. */
  show(view: View): void {
    if (view !== this.view) {
      this.#clear();
      this.view = view;
      view.damaged('cells');
    }
    this.#viewDepth ||= this.#depth;
  }

  /** Tells the pictures that something else has changed the screen, or is about to write to it. */
  damage(damage: Damage): void {
    this.view?.damaged(damage);
    if (this.inline.size > 0) for (const picture of this.inline.values()) picture.damaged(damage);
  }

  /** Writes the frames that are waiting. */
  flush(): void {
    this.view?.flush();
    for (const picture of this.inline.values()) picture.flush();
  }

  /** Gives the picture up: it is not painted again after a stop or a hand-over. */
  endView(): void {
    const { view } = this;
    view?.flush();
    this.view = undefined;
    this.#viewDepth = 0;
    view?.damaged('end');
  }

  /** Ends the view if `features` would switch to the other screen. */
  beforeScope(features: Features): void {
    if (features.altScreen !== this.features.altScreen) this.#clear();
  }

  enterScope(connection: Connection, features: Features): void {
    this.connection = connection;
    this.#hold();
    this.#depth++;
    this.#setFeatures(features);
    this.damage('style');
  }

  /** `appearance` is what to go back to. There is none if a scope that began later is still open. */
  leaveScope(connection: Connection, features: Features, appearance: Appearance | undefined): void {
    this.connection = connection;
    this.#depth--;
    try {
      if (appearance && this.#viewDepth > this.#depth) this.endView();
      this.#viewDepth = Math.min(this.#viewDepth, this.#depth);
      this.beforeScope(features);
    } finally {
      this.#setFeatures(features);
      this.change(connection, this.#changesAfterScope(appearance ?? this.appearance));
      connection.writer.flush();
    }
  }

  /** Changes the appearance, and writes the sequences for it. */
  change(connection: Connection, changes: Partial<Appearance>): void {
    this.damage('style');
    this.note(connection, changes, appearanceSequence(this.appearance, changes, connection.device.capabilities));
  }

  /** Notes a change of appearance that `sequence` makes, or that the caller has made. */
  note(connection: Connection, changes: Partial<Appearance>, sequence = ''): void {
    const appearance = { ...this.appearance, ...changes };
    this.connection = connection;
    if (!this.#release && !isPlain(appearance)) this.#hold();
    // The guard resets the attributes whatever they are, but must end a link.
    const concernsGuard =
      !('pen' in changes) || Object.keys(changes).length > 1 || appearance.pen.link !== this.appearance.pen.link;
    this.appearance = appearance;
    if (concernsGuard) stackChanged();
    connection.writer.write(sequence);
    // Until a batch is written, the terminal still has the earlier appearance.
    connection.writer.whenWritten(this.#releaseIfPlain);
  }

  /** Undoes what was set outside any scope. */
  reset(): void {
    this.change(this.connection, appearanceChanges(this.appearance, PLAIN));
  }

  /** Ends the view, and has the inline views make way. */
  #clear(): void {
    this.endView();
    this.damage('cells');
  }

  #setFeatures(to: Features): void {
    const from = this.features;
    this.features = to;
    if (!this.#inForce) return;
    stackChanged();
    this.connection.reader.setReports(to);
    this.connection.writer.send(this.#switchSequence(from, to, this.appearance.pen));
  }

  #switchSequence(from: Features, to: Features, pen = DEFAULT_PEN): string {
    if (Object.entries(to).every(([name, value]) => from[name as keyof Features] === value)) return '';
    const { device } = this.connection;
    let screen = from.altScreen === to.altScreen ? '' : to.altScreen ? ENTER_ALT_SCREEN : LEAVE_ALT_SCREEN;
    // The new screen is cleared with the present background, and leaving brings back the attributes of entering.
    const { capabilities } = device;
    if (screen !== '')
      screen = penChange(pen, DEFAULT_PEN, capabilities) + screen + penChange(DEFAULT_PEN, pen, capabilities);
    return device.reportSequences(from).off + screen + device.reportSequences(to).on;
  }

  readonly #releaseIfPlain = (): void => {
    if (this.#depth === 0 && isPlain(this.appearance)) this.#release?.();
  };

  #hold(): void {
    if (this.#release) return;
    const { device } = this.connection;
    const onEnd = (): void => {
      this.appearance = PLAIN;
      this.#release = undefined;
      stopListening();
    };
    this.#release = record(device.terminal, () => this.#apply(), { prepare: () => device.trapSignals(), onEnd });
    const stopListening = undoAll(
      onResume(() => this.#inForce && this.damage('return')),
      device.onClose(() => this.reset()),
    );
  }

  #apply(): Reversal {
    const { device, reader, writer } = this.connection;
    const appearance = appearanceSequence(PLAIN, appearanceChanges(PLAIN, this.appearance), device.capabilities);
    if (this.#depth > 0) reader.setReports(this.features);
    writer.send(this.#switchSequence(NO_FEATURES, this.features) + appearance);
    this.#inForce = true;
    const undo = (): void => {
      this.#inForce = false;
      if (this.#depth > 0) this.connection.reader.setReports(NO_FEATURES);
      this.connection.writer.flush();
      this.connection.writer.send(this.#undoSequence());
    };
    return Object.assign(undo, { rescue: () => ({ sequence: this.#undoSequence() }) });
  }

  /** Attributes and cursor are set even if they seem right, because `write` may have changed them unseen. */
  #changesAfterScope(to: Appearance): Partial<Appearance> {
    const changes = appearanceChanges(this.appearance, to);
    return this.connection.device.capabilities.dumb
      ? changes
      : { ...changes, pen: to.pen, cursorHidden: to.cursorHidden };
  }

  #undoSequence(): string {
    const changes = this.#depth > 0 ? this.#changesAfterScope(PLAIN) : appearanceChanges(this.appearance, PLAIN);
    const appearance = appearanceSequence(this.appearance, changes, this.connection.device.capabilities);
    return this.#switchSequence(this.features, NO_FEATURES) + appearance;
  }
}

function isPlain(appearance: Appearance): boolean {
  return Object.keys(appearanceChanges(PLAIN, appearance)).length === 0;
}
