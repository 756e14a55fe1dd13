import { checkString } from '../errors';
import { CONTROL, JOINS, traitsOf, WIDTH } from './code-points';
import { graphemeAt, startsAfresh } from './graphemes';

/**
 * The columns that `text` takes on a `Screen`: two for CJK and emoji, none for combining marks, and one for anything
 * else, including a control character, which shows as a mark.
 */
export function stringWidth(text: string): number {
  checkString('text', text);
  return widthFrom(text, 0);
}

/** The width of `text` from the grapheme at `index` on. */
export function widthFrom(text: string, index: number): number {
  let width = 0;
  while (index < text.length) {
    const codePoint = text.codePointAt(index)!;
    const traits = traitsOf(codePoint);
    const next = index + (codePoint > 0xffff ? 2 : 1);
    if (traits & CONTROL || ((traits & JOINS) === 0 && startsAfresh(text, next))) {
      width += traits & WIDTH;
      index = next;
    } else {
      const grapheme = graphemeAt(text, index);
      width += grapheme.width;
      index += grapheme.length;
    }
  }
  return width;
}
