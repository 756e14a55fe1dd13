import { checkString, isThenable, wrongType } from '../errors';
import { makeSpan, plainText, toSpans, type Span } from '../text/spans';
import { isSecret, type LineOptions } from './options';

function rememberingLast<Result>(compute: (text: string) => Result): (text: string) => Result {
  let last: { text: string; result: Result } | undefined;
  return (text) => (last?.text === text ? last : (last = { text, result: compute(text) })).result;
}

/** The program's functions for one read, with defaults, and with what they return checked. */
export interface Hooks {
  prompt(): readonly Span[];
  inputContinues(text: string): boolean;
  /** Always has exactly the characters of `text`. */
  highlight(text: string): readonly Span[];
  hint(text: string): string;
  readonly complete: LineOptions['complete'];
}

/** Makes the hooks for a read. No hook that takes the text is ever called for a secret. */
export function hooksOf(options: LineOptions): Hooks {
  const { prompt = '' } = options;
  const { inputContinues, highlight, hint, complete }: LineOptions = isSecret(options) ? {} : options;
  return {
    prompt: () =>
      toSpans('prompt', typeof prompt === 'function' ? prompt() : prompt).map(({ text, style }) =>
        makeSpan(text.replaceAll('\r\n', '\n'), style),
      ),
    inputContinues(text) {
      const result = inputContinues?.(text);
      // A promise would count as true, and Enter would never accept the text.
      if (isThenable(result)) throw wrongType('the result of inputContinues', 'a boolean', result);
      return Boolean(result);
    },
    highlight: rememberingLast((text) => {
      const spans = highlight && toSpans('the result of highlight', highlight(text));
      // The screen must show what Enter would accept, even if the highlighter drops or rewrites characters.
      return spans && plainText(spans) === text ? spans : [{ text }];
    }),
    hint: rememberingLast((text) => {
      const result = hint?.(text) ?? '';
      checkString('the result of hint', result);
      return result;
    }),
    complete,
  };
}
