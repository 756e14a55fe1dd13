// Which `withConsole` calls are open on a terminal, and what they add up to.
import { record } from '../restore/undo-stack';
import type { Appearance } from '../terminal/appearance';
import { NO_FEATURES, type Features } from '../terminal/features';
import { DEFAULT_PEN } from '../text/style';
import type { Undo } from '../undo';
import { Display, type Connection } from './drawing/display';
import type { ScopeOptions } from './options';

/** Lasts from the start of a console's first open scope to the end of its last. Scopes may overlap without nesting. */
export interface OutermostScope {
  ended: boolean;
  readonly onEnd: Undo[];
}

interface Scope extends ScopeOptions {
  readonly connection: Connection;
  readonly display: Display;
  readonly outermost: OutermostScope;
  /** What to go back to afterwards. */
  appearance: Appearance;
  leave: Undo;
}

function inherit(outer: Features, { mode, features }: Scope): Features {
  // Reports would land in the line being edited, so cooked mode inherits none.
  return { ...(mode === 'cooked' ? { ...NO_FEATURES, altScreen: outer.altScreen } : outer), ...features };
}

/** The open scopes of one owner of a terminal. Those of different consoles nest like those of one. */
export class Scopes {
  readonly #open: Scope[] = [];
  readonly #displays = new Map<unknown, Display>();

  get areOpen(): boolean {
    return this.#open.length > 0;
  }

  /** Present while a console has a scope open. */
  outermostOf(connection: Connection): OutermostScope | undefined {
    return this.#open.find((scope) => scope.connection === connection)?.outermost;
  }

  /** What these scopes, and the output around them, have left on a console's screen. */
  displayOf(connection: Connection): Display {
    const key = connection.device.display;
    let display = this.#displays.get(key);
    if (!display) this.#displays.set(key, (display = new Display(connection)));
    return display;
  }

  /** Sets the terminal up, until the returned function is called. */
  enter(connection: Connection, options: ScopeOptions): Undo {
    const { device, reader, writer } = connection;
    const display = this.displayOf(connection);
    const outermost = this.outermostOf(connection) ?? { ended: false, onEnd: [] };
    const undos: Undo[] = [];
    const leave = (): void => {
      try {
        this.#remove(scope);
      } finally {
        while (undos.length > 0) undos.pop()!();
      }
    };
    const scope: Scope = { ...options, connection, display, outermost, appearance: display.appearance, leave };
    const setMode = (): Undo => device.driver.setMode(scope.mode, this.#featuresOf(scope));
    display.beforeScope(this.#featuresOf(scope));
    writer.flush();
    try {
      if (scope.guard) undos.push(device.guard());
      const hooks = { prepare: () => device.driver.awaitForeground(), beforeUndo: () => reader.drain(device) };
      undos.push(record(device.terminal, setMode, { mode: scope.mode, ...hooks }));
      this.#open.push(scope);
      display.enterScope(connection, this.#featuresOf(scope));
      reader.update();
    } catch (error) {
      leave();
      throw error;
    }
    return leave;
  }

  /** Leaves the scopes of one console, or of all, and undoes what was set outside them. */
  end(only?: Connection): void {
    for (const scope of this.#open.toReversed()) if (!only || scope.connection === only) scope.leave();
    for (const [key, display] of this.#displays) {
      const other = this.#open.findLast((scope) => scope.display === display)?.connection;
      if (other) display.connection = other;
      else if (!only || display.connection === only) display.reset();
      if (display.connection === only) this.#displays.delete(key);
    }
  }

  /** Says that the terminal is back from a hand-over. */
  resume(): void {
    for (const display of this.#displays.values()) display.damage('return');
  }

  #featuresOf(scope: Scope): Features {
    const index = this.#open.indexOf(scope);
    const outer = this.#open.slice(0, index < 0 ? undefined : index).filter(({ display }) => display === scope.display);
    return [...outer, scope].reduce(inherit, NO_FEATURES);
  }

  #remove(scope: Scope): void {
    const index = this.#open.indexOf(scope);
    if (index < 0) return;
    const { connection, display, outermost } = scope;
    this.#open.splice(index, 1);
    const rest = this.#open.filter((other) => other.display === display);
    const inner = this.#open.slice(index).find((other) => other.display === display);
    if (inner) inner.appearance = scope.appearance;
    const outside = rest.length > 0 ? scope.appearance : { ...scope.appearance, pen: DEFAULT_PEN, cursorHidden: false };
    try {
      display.leaveScope(connection, rest.reduce(inherit, NO_FEATURES), inner ? undefined : outside);
    } finally {
      outermost.ended = !this.outermostOf(connection);
      if (outermost.ended) for (const undo of outermost.onEnd) undo();
      connection.reader.update();
    }
  }
}
