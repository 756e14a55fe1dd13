import { checkInteger, checkString, isBytes, wrongType, wrongValue } from '../errors';
import { toBytes } from './bytes';
import type { Capability } from './capability';
import { readCompiled, type CompiledEntry } from './compiled';
import { hasNumberedParameters, PADDING_MARK, tparm, type Operand } from './tparm';

const MAX_PARAMETERS = 9;

function toOperand(value: unknown, index: number): Operand {
  if (typeof value === 'string') return toBytes(value);
  if (typeof value === 'boolean') return Number(value);
  const name = `parameter ${index + 1}`;
  if (typeof value !== 'number') throw wrongType(name, 'a number, a boolean or a string', value);
  checkInteger(name, value, -(2 ** 31), 2 ** 31 - 1);
  return value;
}

/** A terminal's terminfo entry, from `loadTerminfo` or `parseTerminfo`. */
export class Terminfo {
  /** The terminal's names. Where there are several, the last is a description. */
  readonly names: string[];
  readonly #capabilities: Map<string, Capability>;
  readonly #statics = new Map<string, number>();

  /** @internal */
  constructor({ names, capabilities }: CompiledEntry) {
    this.names = names;
    this.#capabilities = capabilities;
  }

  /** A standard or extended capability by its terminfo name, as stored; `undefined` if absent or cancelled. */
  get(name: string): Capability | undefined {
    checkString('name', name);
    return this.#capabilities.get(name);
  }

  /** Every capability that the terminal has, by name. The map is a copy. */
  capabilities(): Map<string, Capability> {
    return new Map(this.#capabilities);
  }

  /**
   * A string capability with its parameters filled in and its padding marks removed, one byte per character;
   * `undefined` if the terminal has no such string. A missing parameter is 0, and a string goes in as UTF-8.
   */
  format(name: string, ...parameters: (number | boolean | string)[]): string | undefined {
    const template = this.get(name);
    if (parameters.length > MAX_PARAMETERS) {
      throw wrongValue('the number of parameters', `at most ${MAX_PARAMETERS}`, parameters.length);
    }
    const operands = parameters.map(toOperand);
    if (typeof template !== 'string') return undefined;
    // In a string with neither parameters nor variables a `%` is only a byte, as in the `\E%G` that selects UTF-8.
    const isPlain = operands.length === 0 && !hasNumberedParameters(template) && !/%[Pg][A-Za-z]/.test(template);
    return isPlain ? template.replace(PADDING_MARK, '') : tparm(template, operands, this.#statics);
  }
}

/** Reads a compiled terminfo entry, in the 16-bit or the 32-bit format. */
export function parseTerminfo(bytes: Uint8Array): Terminfo {
  if (!isBytes(bytes)) throw wrongType('bytes', 'a Uint8Array', bytes);
  return new Terminfo(readCompiled(bytes, 'The data'));
}
