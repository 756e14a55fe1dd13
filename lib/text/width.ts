import { checkChoice, checkOptions, wrongType, wrongValue } from '../errors';
import { type AmbiguousWidth, CONTROL, JOINS, traitsOf, widthOf } from './code-points';
import { graphemeAt, startsAfresh } from './graphemes';
import { type Span, type StyledText, toSpans } from './spans';

const NOT_ASCII = /[^\0-\x7f]/g;
/** Without the `g` flag, a pattern is quicker to start. */
const HAS_NON_ASCII = /[^\0-\x7f]/;
/** A pattern scans faster than a loop, but takes as long to start as the loop takes for this many characters. */
const SHORT_TEXT = 10;

/** How text is measured. */
export interface WidthOptions {
  /** The columns that characters such as `─`, `→` and `①` take: 1 by default, 2 in some East Asian terminals. */
  ambiguousWidth?: AmbiguousWidth;
}

/**
 * Returns the columns that `text` takes on a `Screen`: two for CJK and emoji, none for combining marks, and one for
 * anything else, including a control character, which shows as a mark. A number in place of `options` is ignored, so
 * that `list.map(stringWidth)` works.
 */
export function stringWidth(text: StyledText, options?: WidthOptions | number): number {
  let ambiguousWidth: AmbiguousWidth = 1;
  if (options !== undefined && typeof options !== 'number') {
    checkOptions('options', options, ['ambiguousWidth']);
    ambiguousWidth = readAmbiguousWidth(options);
  }
  if (typeof text === 'string') return widthFrom(text, 0, ambiguousWidth);
  let width = asciiWidth(text);
  if (width !== undefined) return width;
  width = 0;
  for (const span of toSpans('text', text)) width += widthFrom(span.text, 0, ambiguousWidth);
  return width;
}

/** The width of some spans if they are all ASCII, in which no cluster can be split between two. */
function asciiWidth(spans: readonly Span[]): number | undefined {
  if (!Array.isArray(spans)) return undefined;
  let width = 0;
  for (let index = 0; index < spans.length; index++) {
    const text: unknown = spans[index]?.text;
    if (typeof text !== 'string' || !isAscii(text)) return undefined;
    width += text.length;
  }
  return width;
}

function isAscii(text: string): boolean {
  if (text.length > SHORT_TEXT) return !HAS_NON_ASCII.test(text);
  let units = 0;
  for (let index = 0; index < text.length; index++) units |= text.charCodeAt(index);
  return units < 0x80;
}

/** Checks the `ambiguousWidth` of some options and returns it, or the default. */
export function readAmbiguousWidth({ ambiguousWidth = 1 }: WidthOptions): AmbiguousWidth {
  checkChoice('ambiguousWidth', ambiguousWidth, [1, 2]);
  return ambiguousWidth;
}

/** Throws unless `columns` is a width that text can be fitted to. */
export function checkColumns(columns: unknown): asserts columns is number {
  if (columns === Infinity || (Number.isInteger(columns) && (columns as number) >= 0)) return;
  throw (typeof columns === 'number' ? wrongValue : wrongType)(
    'columns',
    'an integer of 0 or more, or Infinity',
    columns,
  );
}

/** The width of `text` from the grapheme at `index` on. */
export function widthFrom(text: string, index: number, ambiguousWidth: AmbiguousWidth = 1): number {
  // Most text is ASCII, in which each character takes one column. The last is left over, since a mark may follow it.
  const start = index;
  index = endOfAscii(text, index);
  if (index > start && index < text.length) index--;
  let width = index - start;
  while (index < text.length) {
    const codePoint = text.codePointAt(index)!;
    const traits = traitsOf(codePoint);
    const next = index + (codePoint > 0xffff ? 2 : 1);
    if (traits & CONTROL || ((traits & JOINS) === 0 && startsAfresh(text, next))) {
      width += widthOf(traits, ambiguousWidth);
      index = next;
    } else {
      const grapheme = graphemeAt(text, index, ambiguousWidth);
      width += grapheme.width;
      index += grapheme.length;
    }
  }
  return width;
}

function endOfAscii(text: string, index: number): number {
  if (text.length - index > SHORT_TEXT) {
    NOT_ASCII.lastIndex = index;
    return NOT_ASCII.test(text) ? NOT_ASCII.lastIndex - 1 : text.length;
  }
  while (index < text.length && text.charCodeAt(index) < 0x80) index++;
  return index;
}
