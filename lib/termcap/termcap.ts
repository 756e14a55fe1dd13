import { checkInteger, checkOptions, checkString, codedError, show } from '../errors';
import type { Capability, Environment } from './capability';
import { decodeString, printEntry, valueOf, type Field, type ResolvedEntry } from './fields';
import { emit, type Output } from './output';
import { characterTime, padLength, splitDelay, type Delayed } from './padding';
import { checkEnvironment, terminalName } from './search';
import { findTermcap } from './termcap-search';
import { expandCodes } from './tgoto';
import { hasNumberedParameters, tparm } from './tparm';

const DEFAULT_SPEED = 9600;
const MAX_ARGUMENT = 2 ** 31 - 1;

/** For the capabilities that place the cursor: the move that takes each value, in turn, back by one. */
const STEPS_BACK = [
  ['cm', 'up', 'left'],
  ['CM', 'up', 'left'],
  ['cv', 'up'],
  ['ch', 'left'],
];

/** The options of `tgetent`. */
export interface TermcapOptions {
  /** The terminal's name. The default is `TERM`. */
  term?: string | null;
  /** The line's speed, for padding: bits a second, or a BSD code from 1 to 15. Without it, 9600 and a warning. */
  ospeed?: number | null;
  /** Where `TERM`, `TERMCAP`, `TERMPATH`, `HOME` and terminfo's variables are read. The default is `process.env`. */
  env?: Environment;
}

/** A terminal's termcap entry, from `tgetent`. Its strings hold one byte per character. */
export class Termcap {
  /** The terminal's names. Where there are several, the last is a description. */
  readonly names: string[];
  /** The entry on one line, with each `tc=` followed and cancelled capabilities left out. */
  readonly entry: string;
  readonly #fields: Map<string, Field>;
  readonly #characterMs: number;
  readonly #paddedOnce = new Map<string, string>();
  readonly #statics = new Map<string, number>();

  /** @internal */
  constructor(entry: ResolvedEntry, characterMs: number) {
    this.names = entry.names;
    this.entry = printEntry(entry);
    this.#fields = new Map(entry.fields.map((field) => [field.name, field]));
    this.#characterMs = characterMs;
  }

  /** A capability by its termcap name, with any delay and `%` codes in place; `undefined` if absent or cancelled. */
  get(name: string): Capability | undefined {
    checkString('name', name);
    const field = this.#fields.get(name);
    return field && valueOf(field);
  }

  /** Every capability that the terminal has, by name. The map is a copy. */
  capabilities(): Map<string, Capability> {
    return new Map([...this.#fields].map(([name, field]) => [name, valueOf(field)!]));
  }

  /** Throws `ERR_CAPABILITY_MISSING`, naming each one, unless the terminal has all these capabilities. */
  trequire(...names: string[]): void {
    const missing = names.filter((name) => this.get(name) === undefined);
    if (missing.length === 0) return;
    const message = `Terminal ${show(this.names[0])} does not support: ${missing.map(show).join(', ')}`;
    throw codedError('ERR_CAPABILITY_MISSING', message);
  }

  /** Turns a delay at the start of `text` into pad characters at its end. One with a `*` is multiplied by `count`. */
  tpad(text: string, count?: number | null, out?: Output | null): string {
    checkString('text', text);
    count ??= 1;
    checkInteger('count', count, 0, MAX_ARGUMENT);
    return emit(this.#pad(splitDelay(text), count), out);
  }

  /** A string capability, padded for `count` lines; `undefined` if the terminal has no such string. */
  tputs(name: string, count?: number | null, out?: Output | null): string | undefined {
    checkString('name', name);
    count ??= 1;
    checkInteger('count', count, 0, MAX_ARGUMENT);
    let text = count > 1 ? undefined : this.#paddedOnce.get(name);
    if (text === undefined) {
      const string = this.#string(name);
      text = string && this.#pad(string, Math.max(count, 1));
      if (text !== undefined && count <= 1) this.#paddedOnce.set(name, text);
    }
    return emit(text, out);
  }

  /**
   * A string capability with its `%` codes filled in, and padded; `undefined` if the terminal has no such string.
   * The codes take `row` first, so that is where a capability with one parameter gets it.
   */
  tgoto(name: string, column: number, row: number, out?: Output | null): string | undefined {
    checkString('name', name);
    checkInteger('column', column, 0, MAX_ARGUMENT);
    checkInteger('row', row, 0, MAX_ARGUMENT);
    const string = this.#string(name);
    return emit(string && this.#pad({ ...string, text: this.#expand(name, string.text, column, row) }, column), out);
  }

  #expand(name: string, template: string, column: number, row: number): string {
    // A string from terminfo keeps that syntax where termcap's codes cannot say the same.
    if (hasNumberedParameters(template)) return tparm(template, [row, column], this.#statics);
    const [, first, second] = STEPS_BACK.find((steps) => steps[0] === name) ?? [];
    return expandCodes(
      name,
      template,
      { value: row, stepBack: this.#step(first) },
      { value: column, stepBack: this.#step(second) },
    );
  }

  #step(direction: string | undefined): string | undefined {
    if (direction === 'left') return (this.#string('bc') ?? this.#string('le'))?.text ?? '\b';
    return direction && this.#string('up')?.text;
  }

  /** The delay comes off before escapes are read, so that a string can start with a digit, written as `\061`. */
  #string(name: string): Delayed | undefined {
    const field = this.#fields.get(name);
    if (field?.kind !== '=') return undefined;
    const delayed = splitDelay(field.source);
    return { ...delayed, text: decodeString(delayed.text) };
  }

  #pad(string: Delayed, count: number): string {
    const length = padLength(string, count, this.#characterMs);
    if (length === 0) return string.text;
    const character = this.get('pc');
    return string.text + ((typeof character === 'string' && character[0]) || '\0').repeat(length);
  }
}

/**
 * Finds a terminal's termcap entry: in `TERMCAP`, in the termcap files, or else in terminfo. If there is none it
 * throws `ERR_TERMINAL_UNKNOWN`, naming the places searched.
 */
export function tgetent(options: TermcapOptions = {}): Termcap {
  checkOptions('options', options, ['term', 'ospeed', 'env']);
  const { term, ospeed, env = process.env } = options;
  checkEnvironment(env);
  // 0 is what a line that has hung up reports.
  const hasSpeed = ospeed !== undefined && ospeed !== null && ospeed !== 0;
  const characterMs = characterTime(hasSpeed ? ospeed : DEFAULT_SPEED);
  // Windows sets no TERM.
  const name = terminalName(term, process.platform === 'win32' ? { TERM: env.TERM || 'dumb' } : env);
  const termcap = new Termcap(findTermcap(name, env), characterMs);
  if (!hasSpeed) {
    process.emitWarning(`ospeed was not set, defaulting to ${DEFAULT_SPEED}`, { code: 'TERMCAP_NO_OSPEED' });
  }
  return termcap;
}
