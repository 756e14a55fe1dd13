import { record, onResume, type Undo } from '../termios/undo-stack';
import type { Mode } from '../termios/modes';
import type { Device } from './device';
import { ENTER_ALT_SCREEN, LEAVE_ALT_SCREEN, leavesReports, NO_FEATURES, reportsOff, reportsOn } from './features';
import { lookDifference, lookSequence, PLAIN, RESET, type Look } from './look';
import type { Features } from './options';
import type { Reader } from './reading/reader';
import type { Writer } from './writer';

/** What a stage needs of its console. */
export interface StageParts {
  readonly device: Device;
  readonly reader: Reader;
  readonly writer: Writer;
  /** The process has the terminal again after a stop. */
  onReturn(): void;
  /** The last scope has ended. */
  onEmpty(): void;
}

/** A console's changes to its terminal during one turn: its open scopes and its look, all kept on the undo stack. */
export class Stage {
  look = PLAIN;
  readonly #parts: StageParts;
  readonly #scopes: Undo[] = [];
  #features = NO_FEATURES;
  #releaseLook: Undo | undefined;

  constructor(parts: StageParts) {
    this.#parts = parts;
  }

  /** Sets the terminal up, until the returned function is called. */
  enter(mode: Mode, features: Partial<Features>): Undo {
    const { device, reader, writer } = this.#parts;
    const undos: Undo[] = [];
    const lookBefore = this.look;
    const leave = (): void => {
      const index = this.#scopes.indexOf(leave);
      if (index < 0) return;
      this.#scopes.splice(index, 1);
      const [restoreMode, restoreFeatures, stopReading] = undos;
      if (this.#scopes.length === 0) this.#parts.onEmpty();
      restoreFeatures?.();
      stopReading?.();
      // Attributes and cursor are set even if they seem right: `write` may have changed them unseen.
      const look = this.#scopes.length === 0 ? PLAIN : index === this.#scopes.length ? lookBefore : this.look;
      try {
        this.change({
          ...lookDifference(this.look, look),
          attributes: look.attributes,
          cursorHidden: look.cursorHidden,
        });
        writer.flush();
      } finally {
        restoreMode();
      }
    };
    writer.flush();
    undos.push(record(device.terminal, () => device.setMode(mode), { prepare: device.awaitTurn }));
    this.#scopes.push(leave);
    try {
      this.#holdLook();
      undos.push(record(device.terminal, () => this.#applyFeatures(mode, features)));
      // Only reading can turn an enhanced Ctrl-C into its signal.
      undos.push(reader.enterScope(mode === 'rare' && this.#features.enhancedKeys !== false));
    } catch (error) {
      leave();
      throw error;
    }
    return leave;
  }

  /** Changes the look, and writes the sequences for it. */
  change(changes: Partial<Look>): void {
    const sequence = lookSequence(this.look, changes);
    this.note(changes, () => this.#parts.writer.write(sequence));
  }

  /** Notes a change of look that `write` makes, or that the caller has made. */
  note(changes: Partial<Look>, write?: () => void): void {
    const look = { ...this.look, ...changes };
    const needed = this.#scopes.length > 0 || Object.keys(lookDifference(PLAIN, look)).length > 0;
    if (needed) this.#holdLook();
    this.look = look;
    write?.();
    if (needed) return;
    const release = this.#releaseLook;
    this.#releaseLook = undefined;
    release?.();
  }

  /** Leaves every scope, and puts the look back. */
  end(): void {
    for (const leave of this.#scopes.toReversed()) leave();
    this.change(lookDifference(this.look, PLAIN));
  }

  #holdLook(): void {
    if (this.#releaseLook) return;
    const { device, writer, onReturn } = this.#parts;
    const undos = [
      record(device.terminal, () => {
        writer.send(lookSequence(PLAIN, lookDifference(PLAIN, this.look)));
        return () => {
          const unseen = this.#scopes.length > 0 ? { attributes: RESET, cursorHidden: false } : {};
          writer.send(lookSequence(this.look, { ...lookDifference(this.look, PLAIN), ...unseen }));
        };
      }),
      onResume(device.terminal, onReturn),
      device.onGone?.(() => this.end()),
    ];
    this.#releaseLook = () => undos.forEach((undo) => undo?.());
  }

  #applyFeatures(mode: Mode, named: Partial<Features>): Undo {
    const outer = this.#features;
    // Reports would land in the line being edited, so cooked mode inherits none.
    const inner = { ...(mode === 'cooked' ? { ...NO_FEATURES, altScreen: outer.altScreen } : outer), ...named };
    if (Object.entries(inner).every(([name, value]) => outer[name as keyof Features] === value)) return () => {};
    const undoReports = this.#parts.device.setReports?.(inner);
    this.#switchFeatures(inner);
    return () => {
      undoReports?.();
      this.#switchFeatures(outer);
    };
  }

  #switchFeatures(to: Features): void {
    const { device, reader, writer } = this.#parts;
    const from = this.#features;
    const bySequence = device.setReports === undefined;
    this.#features = to;
    if (bySequence) writer.send(reportsOff(from));
    if (bySequence && leavesReports(from, to)) reader.drain(device);
    let screen = '';
    if (from.altScreen !== to.altScreen) {
      // The new screen is cleared with the present background, and leaving brings back the attributes of entering.
      const { attributes } = this.look;
      screen = to.altScreen ? ENTER_ALT_SCREEN : LEAVE_ALT_SCREEN;
      if (attributes !== RESET) screen = RESET + screen + attributes;
      reader.disturbances++;
    }
    writer.send(screen + (bySequence ? reportsOn(to) : ''));
  }
}
