// Who has the terminal: the program, or the callback of a `withoutConsole`.
import type { AsyncLocalStorage } from 'node:async_hooks';
import { scopedTerminal } from '../restore/scope';
import { setAside } from '../restore/undo-stack';
import type { Undo } from '../undo';
import { Scopes } from './scopes';

/** The code that has the terminal, or had it before a hand-over. */
export interface Owner {
  /** What it has set up. */
  scopes: Scopes;
  /** Marks the callback and all that it starts. The program itself has none. */
  readonly context: AsyncLocalStorage<true> | undefined;
  /** The output of earlier owners, to write when this one is done. */
  readonly deferred: (() => void)[];
}

function includesCaller({ context }: Owner): boolean {
  return context === undefined || context.getStore() === true;
}

/** The owners of one terminal. Hand-overs nest, and the latest has the terminal. */
export class Ownership {
  readonly #terminal: unknown;
  readonly #onChange: (ended?: Owner, heir?: Owner) => void;
  readonly #owners: Owner[] = [{ scopes: new Scopes(), context: undefined, deferred: [] }];

  /** `onChange` is called when a hand-over begins; and when one ends, with its owner and the one before that. */
  constructor(terminal: unknown, onChange: (ended?: Owner, heir?: Owner) => void) {
    this.#terminal = terminal;
    this.#onChange = onChange;
  }

  /** The latest is last. */
  get all(): readonly Owner[] {
    return this.#owners;
  }

  get current(): Owner {
    return this.#owners[this.#owners.length - 1];
  }

  /** The owner that the running code belongs to. During a hand-over, the rest of the program is in an earlier one. */
  get caller(): Owner {
    return this.#owners.length === 1 ? this.#owners[0] : this.#owners.findLast(includesCaller)!;
  }

  get callerHasTerminal(): boolean {
    return includesCaller(this.current);
  }

  /** The owner that a frame rendered now is for. A hand-over draws none of its own, except inside a scope. */
  get drawing(): Owner {
    if (this.#owners.length === 1) return this.#owners[0];
    return this.#owners.findLast((owner) => includesCaller(owner) && owner.scopes.areOpen) ?? this.#owners[0];
  }

  /** Undoes every change to the terminal, and keeps the rest of the program off it, for as long as `proc` runs. */
  handOver<T>(proc: () => T): T {
    const { AsyncLocalStorage } = require('node:async_hooks') as typeof import('node:async_hooks');
    const context = new AsyncLocalStorage<true>();
    const owner: Owner = { scopes: new Scopes(), context, deferred: [] };
    const takeBack = setAside(this.#terminal);
    this.#owners.push(owner);
    this.#onChange();
    return scopedTerminal(
      () => context.run(true, proc),
      () => {
        context.run(true, () => owner.scopes.end());
        // While it is enabled, every promise in the process is slower.
        context.disable();
        const index = this.#owners.indexOf(owner);
        this.#owners.splice(index, 1);
        takeBack();
        for (const write of owner.deferred) write();
        this.current.scopes.resume();
        this.#onChange(owner, this.#owners[index - 1]);
      },
    );
  }

  /** Undoes every change to the terminal until the returned function is called. The caller goes on using it. */
  setAside(): Undo {
    const owner = this.caller;
    const { scopes } = owner;
    const takeBack = setAside(this.#terminal);
    owner.scopes = new Scopes();
    return () => {
      owner.scopes.end();
      owner.scopes = scopes;
      takeBack();
    };
  }
}
