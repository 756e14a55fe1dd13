// The text that goes above a view.
import type { ByteString } from '../../console/streams/taken-writes';
import type { Size } from '../../terminal/geometry';
import { safeText } from '../../text/safe';
import type { StyleSupport } from '../../text/sgr';
import { makeSpan, type StyledText, toSpans } from '../../text/spans';
import { DEFAULT_PEN, toPen } from '../../text/style';
import { styledOutput } from '../../text/styled-output';

/** Captured output keeps the colours that its writer chose, whatever the console would use. */
export const EVERY_STYLE: StyleSupport = { colorDepth: 24, styledUnderline: true, links: true };

/** The controls that flowing text keeps, but that could rewrite a line or ring the bell. */
const ACTIVE_CONTROL = /[\x07\b]|\r(?!\n)/g;
/** Attributes and links, which take no room. */
const STYLE_SEQUENCE = /\x1b(\[[\d;:]*m|\]8;[^\x07\x1b\n]*(\x07|\x1b\\))/g;
const CONTROL = /[\x00-\x1f\x7f]|\xc2[\x80-\x9f]/;
const WIDEST_TAB = ' '.repeat(8);
/** Even with styles, a line that fits the window seldom has more bytes to the column than this. */
const MOST_BYTES_PER_COLUMN = 32;

/** Output without its attributes and links. */
export function withoutStyles(bytes: ByteString): ByteString {
  return bytes.replace(STYLE_SEQUENCE, '');
}

/** Checks text, and returns the output that shows it. Only line breaks and tabs act. With no `support`, it has no styles. */
export function printedText(text: StyledText, support: StyleSupport | undefined): string {
  const spans = toSpans('text', text).map(({ text, style }) => {
    if (!support && style !== undefined) toPen(style);
    return makeSpan(text.replace(ACTIVE_CONTROL, safeText), support && style);
  });
  return styledOutput(typeof text === 'string' ? spans[0].text : spans, DEFAULT_PEN, support ?? EVERY_STYLE);
}

/**
 * How many lines there are, if they fit in `room` and each is sure to take one row in any terminal. No character has
 * more columns than bytes.
 */
export function heightOf(lines: ByteString, room: Size): number | undefined {
  if (lines.length > room.rows * room.columns * MOST_BYTES_PER_COLUMN) return undefined;
  const texts = withoutStyles(lines).replaceAll('\t', WIDEST_TAB).split('\r\n');
  const isSure = texts.pop() === '' && texts.every((text) => text.length < room.columns && !CONTROL.test(text));
  return isSure && texts.length <= room.rows ? texts.length : undefined;
}
