import { inspect } from 'node:util';

/** An error that a program can tell from others by its `code`. */
export type CodedError = Error & { code: string };

/** Makes an error with a stable `code`. */
export function codedError(code: string, message: string, cause?: unknown): CodedError {
  return Object.assign(new Error(message, cause === undefined ? undefined : { cause }), { code });
}

/** The `code` of whatever was thrown, or `''` if it has none. */
export function codeOf(error: unknown): string {
  return (error as Partial<CodedError> | undefined)?.code ?? '';
}

/** A value as an error message shows it: short, on one line, and with control characters escaped. */
export function show(value: unknown): string {
  return inspect(value, { depth: 1, breakLength: Infinity, maxArrayLength: 8, maxStringLength: 200 });
}

/** The error for an argument of the wrong type. `allowed` completes "`name` must be …". */
export function wrongType(name: string, allowed: string, value: unknown): TypeError {
  const error = new TypeError(`${name} must be ${allowed}; got ${show(value)}`);
  return Object.assign(error, { code: 'ERR_INVALID_ARG_TYPE' });
}

/** The error for an argument of the right type but the wrong value. */
export function wrongValue(name: string, allowed: string, value: unknown): RangeError {
  const error = new RangeError(`${name} must be ${allowed}; got ${show(value)}`);
  return Object.assign(error, { code: 'ERR_OUT_OF_RANGE' });
}

/** Throws unless `value` is an integer from `min` to `max`. */
export function checkInteger(name: string, value: unknown, min: number, max: number): asserts value is number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return;
  throw (typeof value === 'number' ? wrongValue : wrongType)(name, `an integer from ${min} to ${max}`, value);
}

/** Throws unless `value` is one of `choices`. */
export function checkChoice<const T>(name: string, value: unknown, choices: readonly T[]): asserts value is T {
  if (choices.includes(value as T)) return;
  const typeIsRight = choices.some((choice) => typeof choice === typeof value);
  throw (typeIsRight ? wrongValue : wrongType)(name, `one of ${choices.map(show).join(', ')}`, value);
}

/** Throws unless `value` is a string. */
export function checkString(name: string, value: unknown): asserts value is string {
  if (typeof value !== 'string') throw wrongType(name, 'a string', value);
}

/** Whether `value` is an array of bytes. `instanceof` fails for one made in another realm, such as a test runner's. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array).BYTES_PER_ELEMENT === 1;
}

/** Whether `value` is a promise, of any realm or library. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

/** Throws unless `value` is a function. */
export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') throw wrongType(name, 'a function', value);
}

/** Throws unless `value` is an object with no keys but `known`, so that a misspelt option is noticed. */
export function checkOptions(name: string, value: unknown, known: readonly string[]): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw wrongType(name, `an object with any of the keys ${known.join(', ')}`, value);
  for (const key of Object.keys(value)) {
    if (!known.includes(key)) throw wrongType(`each key of ${name}`, `one of ${known.join(', ')}`, key);
  }
}
