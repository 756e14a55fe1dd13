// The text that goes above a view.
import { type ByteString, withReturns } from '../../console/streams/taken-writes';
import type { Size } from '../../terminal/geometry';
import { parseAnsi } from '../../text/parse-ansi';
import { safeText } from '../../text/safe';
import type { StyleSupport } from '../../text/sgr';
import { makeSpan, type StyledText, toSpans } from '../../text/spans';
import { DEFAULT_PEN, type Style, toPen } from '../../text/style';
import { penChange, styledOutput } from '../../text/styled-output';

/** An unfinished line that grows longer than this is printed as it is. */
const LONGEST_WAITING_LINE = 1024 * 1024;
/** Captured output keeps the colours that its writer chose, whatever the console would use. */
const EVERY_STYLE: StyleSupport = { colorDepth: 24, styledUnderline: true, links: true };

/** The controls that flowing text keeps, but that could rewrite a line or ring the bell. */
const ACTIVE_CONTROL = /[\x07\b]|\r(?!\n)/g;
/** Attributes and links, which take no room. */
const STYLE_SEQUENCE = /\x1b(\[[\d;:]*m|\]8;[^\x07\x1b\n]*(\x07|\x1b\\))/g;
const CONTROL = /[\x00-\x1f\x7f]|\xc2[\x80-\x9f]/;
const WIDEST_TAB = ' '.repeat(8);
/** Even with styles, a line that fits the window seldom has more bytes to the column than this. */
const MOST_BYTES_PER_COLUMN = 32;
/** The bytes of a character that may be incomplete. */
const LAST_CHARACTER = /[\xc0-\xff][\x80-\xbf]{0,2}$/;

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
  const texts = lines.replace(STYLE_SEQUENCE, '').replaceAll('\t', WIDEST_TAB).split('\r\n');
  const isSure = texts.pop() === '' && texts.every((text) => text.length < room.columns && !CONTROL.test(text));
  return isSure && texts.length <= room.rows ? texts.length : undefined;
}

/** Cuts captured output into whole lines, each of which starts and ends with default attributes. */
export class LineSplitter {
  #unfinished: ByteString = '';
  /** The style that the lines so far have left on. */
  #style: Style | undefined;

  /** Returns the lines that `bytes` finishes. */
  add(bytes: ByteString): ByteString {
    let end = bytes.lastIndexOf('\n') + 1;
    if (end === 0 && this.#unfinished.length + bytes.length <= LONGEST_WAITING_LINE) {
      this.#unfinished += bytes;
      return '';
    }
    const isCut = end === 0;
    if (isCut) end = bytes.length - (LAST_CHARACTER.exec(bytes.slice(-3))?.[0].length ?? 0);
    const lines = this.#unfinished + bytes.slice(0, end) + (isCut ? '\n' : '');
    this.#unfinished = bytes.slice(end);
    return this.#styled(withReturns(lines));
  }

  /** Returns the unfinished line as a whole one, if there is one. */
  finishLine(): ByteString {
    return this.#unfinished.replace(STYLE_SEQUENCE, '') === '' ? '' : this.add('\n');
  }

  /** Returns the unfinished line, and leaves the terminal with the attributes that the program has chosen. */
  end(): ByteString {
    const rest = this.#switchStyle('on') + this.#unfinished;
    this.#unfinished = '';
    this.#style = undefined;
    return rest;
  }

  #styled(lines: ByteString): ByteString {
    const start = this.#switchStyle('on');
    if (lines.includes('\x1b')) {
      this.#style = parseAnsi(Buffer.from(lines, 'latin1').toString(), this.#style).at(-1)?.style;
    }
    return start + lines + this.#switchStyle('off');
  }

  #switchStyle(to: 'on' | 'off'): string {
    if (!this.#style) return '';
    const pen = toPen(this.#style);
    return to === 'on' ? penChange(DEFAULT_PEN, pen, EVERY_STYLE) : penChange(pen, DEFAULT_PEN, EVERY_STYLE);
  }
}
