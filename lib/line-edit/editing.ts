import type { EOF } from '../console/keys';
import { isThenable } from '../errors';
import type { KeyEvent } from '../input/events';
import type { Outcome } from './buffer/commands';
import { KillRing } from './buffer/kill-ring';
import type { TextBuffer } from './buffer/text-buffer';
import { COMMANDS, readCommandName } from './commands';
import { Completion } from './completion';
import { editBufferOf } from './edit-buffer';
import { Recall } from './history/recall';
import { Search, type Direction } from './history/search';
import { hooksOf, type Hooks } from './hooks';
import type { BasicCommandName } from './keys/command-names';
import { DEFAULT_BINDINGS } from './keys/default-bindings';
import { Keymap, namesOf } from './keys/keymap';
import { isSecret, type EditBuffer, type LineOptions } from './options';

/** What a read returns: the text, `EOF` at the end of the input, or `null` if it was cancelled. */
export type LineResult = string | typeof EOF | null;

/** What an editor keeps from one read to the next. */
export class Memory {
  readonly kills = new KillRing();
  lastQuery = '';
}

type Binding = BasicCommandName | ((edit: EditBuffer) => void) | null;

/** Something that only the terminal's side of the editor can do. */
export type Request = 'beep' | 'clear-screen' | 'edit-with-editor';

/** How a read learns of what a key's function does after it has returned. */
export interface LateActions {
  /** The text, the cursor, the requests or the result may have changed. */
  changed(): void;
  /** The function has returned a promise. */
  watch(promise: PromiseLike<unknown>): void;
}

const NO_OUTCOME: Outcome = {};
const TYPED: Outcome = {};
const PAGE_KEYS: Readonly<Record<string, Direction | undefined>> = { 'page-down': 1, 'page-up': -1, 'shift+tab': -1 };

function keymapOf(options: LineOptions): Keymap<Binding> {
  const bindings: [string, Binding][] = Object.entries(DEFAULT_BINDINGS);
  // A line break in a secret could not be seen, and scripts that type passwords often end them with a line feed.
  if (isSecret(options)) bindings.push(['ctrl+j', 'accept-line']);
  for (const [keys, binding] of Object.entries(options.keys ?? {})) {
    if (typeof binding === 'string') bindings.push([keys, readCommandName('a binding', binding)]);
    else if (binding === null || !isSecret(options)) bindings.push([keys, binding]);
  }
  return new Keymap(bindings);
}

/** The state of one read, and what each key does to it. It has no terminal: keys go in, and a painter reads it. */
export class Editing {
  readonly options: LineOptions;
  readonly hooks: Hooks;
  readonly recall: Recall;
  readonly completion: Completion;
  readonly requests = new Set<Request>();
  previous = NO_OUTCOME;
  search: Search | undefined;
  /** A notice to show under the text until the next key. */
  message: string | undefined;
  /** Set when the read is over. */
  result: LineResult | undefined;
  readonly #memory: Memory;
  readonly #late: LateActions | undefined;
  readonly #keymap: Keymap<Binding>;
  /** Where the next key is looked up. This differs from `#keymap` after a prefix such as Ctrl-X. */
  #nextKeymap: Keymap<Binding>;
  #quoting = false;
  /** Typed text that is not in the buffer yet. Inserting a burst at once keeps a paste of plain keys linear. */
  #typed = '';

  /** `awaitAnswer` is called with a promise for each completion that comes later. */
  constructor(options: LineOptions, memory: Memory, awaitAnswer: (settled: Promise<void>) => void, late?: LateActions) {
    this.#late = late;
    this.options = options;
    this.hooks = hooksOf(options);
    this.#memory = isSecret(options) ? new Memory() : memory;
    this.recall = new Recall(isSecret(options) ? [] : (options.history?.entries ?? []), options.initial ?? '');
    this.completion = new Completion(this.hooks.complete, { beep: () => this.requests.add('beep'), awaitAnswer });
    this.#keymap = this.#nextKeymap = keymapOf(options);
  }

  get buffer(): TextBuffer {
    this.#insertTyped();
    return this.recall.buffer;
  }

  get kills(): KillRing {
    return this.#memory.kills;
  }

  /** Acts on a key. `character` is what the terminal sent for it, if that is known. */
  press(event: KeyEvent, character?: unknown): void {
    if (event.action === 'release') return;
    const keymap = this.#nextKeymap;
    this.#nextKeymap = this.#keymap;
    this.message = undefined;
    if (this.#quoting) return this.#insertQuoted(event, character);
    const names = namesOf(event, character);
    const binding = keymap.lookUp(names);
    if (this.search && this.#pressInSearch(this.search, event, names[0], binding)) return;
    const pageTurn = PAGE_KEYS[names[0]];
    if (this.completion.list && pageTurn) this.completion.list.turnPage(pageTurn);
    else if (binding instanceof Keymap) this.#nextKeymap = binding;
    else if (binding) this.#perform(binding);
    else if (binding === undefined && event.text !== '' && keymap === this.#keymap) this.#type(event.text);
    else this.#settle(NO_OUTCOME);
  }

  /** Inserts pasted text as one undo step, with no binding run. */
  paste(text: string): void {
    const lines = text.replace(/\r\n?/g, '\n');
    this.#nextKeymap = this.#keymap;
    this.#quoting = false;
    this.message = undefined;
    if (this.search) return this.search.extend(lines);
    this.buffer.endStep();
    this.change((buffer) => buffer.insert(lines));
  }

  /** Runs a command. */
  run(name: BasicCommandName): void {
    this.#insertTyped();
    this.#settle(COMMANDS[name](this) ?? NO_OUTCOME);
  }

  /** Makes a change that is not a command's. */
  change(apply: (buffer: TextBuffer) => unknown): void {
    apply(this.buffer);
    this.#settle(NO_OUTCOME);
  }

  finish(result: LineResult): void {
    if (this.result === undefined) this.result = result;
  }

  quoteNextKey(): void {
    this.#quoting = true;
  }

  startSearch(direction: Direction): void {
    // The query would show, and a match would give away part of the text.
    if (!isSecret(this.options)) this.search = new Search(this.recall, direction);
  }

  #settle(outcome: Outcome): void {
    this.previous = outcome;
    if (!outcome.completed) this.completion.dismiss();
  }

  #perform(binding: NonNullable<Binding>): void {
    this.buffer.endStep();
    if (typeof binding === 'string') return this.run(binding);
    const result: unknown = binding(editBufferOf(this, () => this.#late?.changed()));
    if (isThenable(result)) this.#late?.watch(result);
  }

  #type(text: string): void {
    if (this.previous !== TYPED) this.buffer.endStep();
    this.#typed += text;
    this.#settle(TYPED);
  }

  #insertTyped(): void {
    if (this.#typed !== '') this.recall.buffer.insert(this.#typed);
    this.#typed = '';
  }

  #insertQuoted(event: KeyEvent, character: unknown): void {
    this.#quoting = false;
    // A key such as F1 has a name instead of a character.
    this.#type(event.text || (typeof character === 'string' && character.length === 1 ? character : ''));
  }

  /** Returns false if the key ends the search and then does what it always does. */
  #pressInSearch(search: Search, event: KeyEvent, name: string, binding: unknown): boolean {
    if (event.text !== '') search.extend(event.text);
    else if (binding === 'backward-delete-char') search.shorten();
    else if (binding === 'reverse-search-history' || binding === 'forward-search-history') {
      search.next(binding === 'reverse-search-history' ? -1 : 1);
      if (search.query === '' && this.#memory.lastQuery !== '') search.extend(this.#memory.lastQuery);
    } else {
      this.search = undefined;
      this.#memory.lastQuery = search.query || this.#memory.lastQuery;
      if (binding === 'abort') search.cancel();
      return name === 'escape' || binding === 'newline';
    }
    return true;
  }
}
