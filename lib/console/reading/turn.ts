import type { AsyncLocalStorage } from 'node:async_hooks';

/** The time from a console's first open scope to the end of its last. */
export interface Tenure {
  over: boolean;
}

/** Who asks for a read. */
export interface Asker {
  readonly owner: unknown;
  /** The read ends with this, if it was begun inside a scope. */
  readonly tenure?: Tenure;
}

/** How one open `withConsole` reads. */
export interface Scope {
  /** Whether to take input as it comes, even with no read waiting. */
  eager: boolean;
  hasRead: boolean;
}

/** An asynchronous read that has nothing yet. */
export interface Waiter extends Asker {
  /** Finishes the read if it now can. */
  serve(): void;
  /** Finishes the read as if the input had ended. */
  dismiss(): void;
}

/** A spell of having the terminal: the program's own, or one that `withoutConsole` gives to its callback. */
export class Turn {
  readonly waiters = new Set<Waiter>();
  /** Output of earlier turns, to be written when this one is over. */
  readonly deferred: (() => void)[] = [];
  /** The innermost is last. */
  readonly scopes: Scope[] = [];
  readonly #cleanups: (() => void)[] = [];
  #inside: AsyncLocalStorage<true> | undefined;

  /** Whether the code now running has the terminal during this turn. */
  get includesCaller(): boolean {
    return this.#inside === undefined || this.#inside.getStore() === true;
  }

  /** Runs `proc`. Only it, and what it starts, has the terminal during this turn. */
  run<T>(proc: () => T): T {
    const { AsyncLocalStorage } = require('node:async_hooks') as typeof import('node:async_hooks');
    this.#inside = new AsyncLocalStorage();
    return this.#inside.run(true, proc);
  }

  /** Calls `cleanup` when a hand-over's turn ends. The program's own never does. */
  onEnd(cleanup: () => void): void {
    if (this.#inside) this.#cleanups.push(cleanup);
  }

  end(): void {
    const inside = this.#inside;
    this.#inside = undefined;
    // While it is enabled, every promise in the process is slower.
    inside?.disable();
    for (const cleanup of this.#cleanups.toReversed()) cleanup();
  }
}
