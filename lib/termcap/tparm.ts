// The parameter language of terminfo(5). Like ncurses it forgives: real entries have a stray `%;`, or pop an empty stack.
import { wrongType } from '../errors';
import { printNumber, printString } from './printf';

/** A 32-bit integer, or a string with one byte per character. */
export type Operand = number | string;

/** A padding mark such as `$<5>` or `$<2.5*>`. The groups are the milliseconds and the flags. */
export const PADDING_MARK = /\$<(\d+(?:\.\d*)?|\.\d+)([*/]{0,2})>/g;

/** Plain text, or `%` with a printf layout and an operation. A `-` or `+` is a flag only after a colon. */
const TOKEN = /[^%]+|%((?::[-+# ]*)?[# \d.]*)([pPg].|'.'?|\{\d*\}?|.|$)/gs;

const BINARY: Record<string, ((left: number, right: number) => number | boolean) | undefined> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => Math.imul(left, right),
  '/': (left, right) => right && left / right,
  m: (left, right) => right && left % right,
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
  '=': (left, right) => left === right,
  '<': (left, right) => left < right,
  '>': (left, right) => left > right,
  A: (left, right) => left !== 0 && right !== 0,
  O: (left, right) => left !== 0 || right !== 0,
};

/** Whether a string takes parameters by number, as only terminfo's do. */
export function hasNumberedParameters(template: string): boolean {
  return /%p[1-9]/.test(template);
}

/** The state of one expansion. */
class Machine {
  readonly #parameters: (Operand | undefined)[];
  readonly #statics: Map<string, number>;
  readonly #dynamics = new Map<string, number>();
  readonly #stack: (Operand | undefined)[] = [];
  /** With no `%p` in the string, as in termcap, an empty stack yields the parameters in turn. */
  readonly #implicit: boolean;
  #nextImplicit = 0;
  #incremented = false;

  constructor(parameters: readonly Operand[], statics: Map<string, number>, implicit: boolean) {
    this.#parameters = [...parameters];
    this.#statics = statics;
    this.#implicit = implicit;
  }

  #pop(): Operand | undefined {
    return this.#implicit && this.#stack.length === 0 ? this.#parameters[this.#nextImplicit++] : this.#stack.pop();
  }

  popNumber(): number {
    const value = this.#pop() ?? 0;
    if (typeof value === 'string') throw wrongType('a parameter that the capability computes with', 'a number', value);
    return value;
  }

  #popString(): string {
    return String(this.#pop() ?? '');
  }

  #push(value: Operand | undefined): '' {
    this.#stack.push(value);
    return '';
  }

  #variables(name: string): Map<string, number> {
    return name >= 'A' && name <= 'Z' ? this.#statics : this.#dynamics;
  }

  /** A second `%i` does nothing, as in ncurses. */
  #increment(): void {
    if (this.#incremented) return;
    this.#incremented = true;
    for (const index of [0, 1]) {
      const value = this.#parameters[index] ?? 0;
      if (typeof value === 'number') this.#parameters[index] = (value + 1) | 0;
    }
  }

  /** Carries out any operation but a branch, and returns what it prints. */
  run(operation: string, layout: string): string {
    const [code, argument] = operation;
    switch (code) {
      case '%':
        return '%';
      case 'd':
      case 'o':
      case 'x':
      case 'X':
        return printNumber(this.popNumber(), layout, code);
      case 's':
        return printString(this.#popString(), layout);
      case 'c':
        // Terminfo spells NUL as 0x80, which the terminals that need it read as seven bits.
        return String.fromCharCode(this.popNumber() & 0xff || 0x80);
      case 'p':
        return this.#push(this.#parameters[Number(argument) - 1]);
      case 'g':
        return this.#push(this.#variables(argument).get(argument) ?? 0);
      case "'":
        return this.#push(operation.charCodeAt(1) | 0);
      case '{':
        return this.#push(parseInt(operation.slice(1), 10) | 0);
      case 'l':
        return this.#push(this.#popString().length);
      case '!':
        return this.#push(Number(this.popNumber() === 0));
      case '~':
        return this.#push(~this.popNumber());
      case 'P':
        this.#variables(argument).set(argument, this.popNumber());
        return '';
      case 'i':
        this.#increment();
        return '';
    }
    const binary = BINARY[code];
    if (!binary) return '';
    const right = this.popNumber();
    return this.#push(Number(binary(this.popNumber(), right)) | 0);
  }
}

/**
 * Expands a parameterised string, leaving out its padding marks. `statics` holds the variables `A` to `Z`, which last
 * from one call to the next. The language has no loops, so one pass does it.
 */
export function tparm(template: string, parameters: readonly Operand[], statics: Map<string, number>): string {
  const machine = new Machine(parameters, statics, !hasNumberedParameters(template));
  let output = '';
  /** While a branch is passed over: whether a `%e` ends that, and how many conditionals have opened within it. */
  let skip: { untilElse: boolean; depth: number } | undefined;
  // The marks go first, so that parameters which happen to spell one are kept.
  for (const [text, layout, operation] of template.replace(PADDING_MARK, '').matchAll(TOKEN)) {
    if (skip) {
      if (operation === '?') skip.depth++;
      else if (operation === ';' && skip.depth > 0) skip.depth--;
      else if (operation === ';' || (operation === 'e' && skip.untilElse && skip.depth === 0)) skip = undefined;
    } else if (operation === 't') {
      if (machine.popNumber() === 0) skip = { untilElse: true, depth: 0 };
    } else if (operation === 'e') {
      skip = { untilElse: false, depth: 0 };
    } else {
      output += operation === undefined ? text : machine.run(operation, layout);
    }
  }
  return output;
}
