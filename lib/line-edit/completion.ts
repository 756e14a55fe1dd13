import { checkInteger, isThenable, wrongType } from '../errors';
import { graphemeStart } from './buffer/boundaries';
import { commonPrefixLength } from './buffer/common-prefix';
import type { TextBuffer } from './buffer/text-buffer';
import type { Completions, LineOptions } from './options';
import { CandidateList } from './painting/candidate-list';

/** A call of the completer that is still of use, because nothing but Tab has been pressed since. */
interface Request {
  wantsList: boolean;
  /** The candidates, once they have come. */
  candidates?: readonly string[];
}

/** What a completion needs of the read that it is part of. */
export interface CompletionHost {
  /** Nothing fits. */
  beep(): void;
  /** The completer has returned a promise. `settled` resolves once its answer has been used or dropped. */
  awaitAnswer(settled: Promise<void>): void;
}

function checkCompletions(answer: unknown, cursor: number): asserts answer is Completions {
  if (typeof answer !== 'object' || answer === null || Array.isArray(answer))
    throw wrongType('the result of complete', '{ start, candidates }', answer);
  const { start, candidates } = answer as Completions;
  checkInteger('the start that complete returns', start, 0, cursor);
  if (!Array.isArray(candidates) || candidates.some((candidate) => typeof candidate !== 'string'))
    throw wrongType('the candidates that complete returns', 'an array of strings', candidates);
}

/** The longest run of whole graphemes that all the candidates start with. */
function sharedPrefix(candidates: readonly string[]): string {
  let prefix = candidates[0];
  for (const candidate of candidates) {
    if (!candidate.startsWith(prefix)) prefix = prefix.slice(0, commonPrefixLength(prefix, candidate));
  }
  const end = candidates.reduce((length, candidate) => graphemeStart(candidate, length), prefix.length);
  return prefix.slice(0, end);
}

/** Tab: the first completes as far as the candidates agree, the second lists them, and each further one turns a page. */
export class Completion {
  /** The list, while it shows. */
  list: CandidateList | undefined;
  readonly #completer: LineOptions['complete'];
  readonly #host: CompletionHost;
  #request: Request | undefined;

  constructor(completer: LineOptions['complete'], host: CompletionHost) {
    this.#completer = completer;
    this.#host = host;
  }

  /** Takes the next step. `again` says that the command before was a completion too. */
  complete(buffer: TextBuffer, again: boolean): void {
    if (this.list) return this.list.turnPage(1);
    if (!again || !this.#request) return this.#ask(buffer);
    this.#request.wantsList = true;
    if (this.#request.candidates) this.list = new CandidateList(this.#request.candidates);
  }

  /** Closes the list, and drops any answer that is still to come. */
  dismiss(): void {
    this.#request = this.list = undefined;
  }

  #ask(buffer: TextBuffer): void {
    const completer = this.#completer;
    if (!completer) return;
    const request: Request = (this.#request = { wantsList: false });
    const use = (answer: unknown): void => {
      if (this.#request === request) this.#apply(buffer, request, answer);
    };
    const answer = completer(buffer.text, buffer.cursor);
    if (!isThenable(answer)) return use(answer);
    this.#host.awaitAnswer(Promise.resolve(answer).then(use));
  }

  #apply(buffer: TextBuffer, request: Request, answer: unknown): void {
    checkCompletions(answer, buffer.cursor);
    const candidates = [...new Set(answer.candidates)];
    // With one candidate the word is complete, and the next Tab asks afresh, as for a folder's contents.
    if (candidates.length <= 1) this.#request = undefined;
    if (candidates.length === 0) return this.#host.beep();
    const prefix = sharedPrefix(candidates);
    const typed = buffer.text.slice(answer.start, buffer.cursor);
    // Candidates that match loosely may have less in common than was typed.
    if (prefix !== typed && (candidates.length === 1 || prefix.length >= typed.length)) {
      buffer.replace(answer.start, buffer.cursor, prefix);
    }
    request.candidates = candidates;
    if (request.wantsList && candidates.length > 1) this.list = new CandidateList(candidates);
  }
}
