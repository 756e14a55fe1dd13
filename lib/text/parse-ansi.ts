// Finds the escape sequences in text, by the rules of ECMA-48.
import { checkString } from '../errors';
import { applyParameter, applySgr } from './read-sgr';
import { makeSpan, type Span } from './spans';
import { DEFAULT_PEN, type PenDraft, readAttribute, samePen, type Style, toStyle } from './style';

const ESC = '\x1b';
const ZERO = 0x30;
const LEFT_BRACKET = 0x5b;
const SGR_FINAL = 0x6d;

/** The one-character forms of DCS, SOS, CSI, ST, OSC, PM and APC. */
const EIGHT_BIT_CONTROL = /[\x90\x98\x9b-\x9f]/g;
/** Matching all of a text against one range is quicker than searching it. */
const NO_EIGHT_BIT_CONTROL = /^[^\x90-\x9f]*$/;
/** What follows `ESC` to start a control string: OSC, DCS, SOS, PM, APC, and the window title of GNU screen. */
const STRING_INTRODUCERS = ']PX^_k';
/** BEL and ST end a control string. CAN, SUB and any other escape sequence cut it off. */
const STRING_END = /\x07|\x1b\\|[\x18\x1a\x1b]/g;

/**
 * Turns text with escape sequences, such as the output of chalk or `git`, into spans. Colours, attributes and links
 * become styles. Every other escape sequence is dropped, even if it is malformed or cut off.
 *
 * The last span always has the style that is in force at the end, so its text may be empty. To parse a stream a line at
 * a time, pass `spans.at(-1)?.style` as the next line's `initialStyle`.
 */
export function parseAnsi(text: string, initialStyle?: Style | number): Span[] {
  checkString('text', text);
  const pen: PenDraft = { fg: 0, bg: 0, underlineColor: 0, flags: 0, link: '' };
  // A number is the index that `lines.map(parseAnsi)` passes.
  if (initialStyle !== undefined && typeof initialStyle !== 'number') readAttribute(initialStyle, pen);
  if (!NO_EIGHT_BIT_CONTROL.test(text)) text = text.replace(EIGHT_BIT_CONTROL, toSevenBit);

  const spans: Span[] = [];
  const lastPen: PenDraft = { fg: 0, bg: 0, underlineColor: 0, flags: 0, link: '' };
  for (let start = 0; start < text.length;) {
    let end = text.charCodeAt(start) === 0x1b ? start : text.indexOf(ESC, start);
    if (end < 0) end = text.length;
    if (end > start) append(spans, text.slice(start, end), pen, lastPen);
    start = end < text.length ? readSequence(text, end + 1, pen) : end;
  }
  if (!samePen(pen, lastPen)) append(spans, '', pen, lastPen);
  return spans;
}

/** The two-character form of an eight-bit control. */
export function toSevenBit(control: string): string {
  return ESC + String.fromCharCode(control.charCodeAt(0) - 0x40);
}

/** Adds text to the last span if that has the same pen. Otherwise starts a span, and notes its pen in `lastPen`. */
function append(spans: Span[], text: string, pen: PenDraft, lastPen: PenDraft): void {
  if (spans.length > 0 && samePen(pen, lastPen)) {
    spans[spans.length - 1].text += text;
    return;
  }
  spans.push(makeSpan(text, samePen(pen, DEFAULT_PEN) ? undefined : toStyle(pen)));
  lastPen.fg = pen.fg;
  lastPen.bg = pen.bg;
  lastPen.underlineColor = pen.underlineColor;
  lastPen.flags = pen.flags;
  lastPen.link = pen.link;
}

/**
 * Reads the sequence whose `ESC` is just before `start`, and returns the index after it. A character that cannot be
 * part of a sequence ends it, and stays in the text.
 */
function readSequence(text: string, start: number, pen: PenDraft): number {
  if (start === text.length) return start;
  if (text.charCodeAt(start) === LEFT_BRACKET) return readControlSequence(text, start + 1, pen);
  if (STRING_INTRODUCERS.includes(text[start])) return readControlString(text, start, pen);
  return afterFinal(text, skipRange(text, start, 0x20, 0x2f));
}

function readControlSequence(text: string, start: number, pen: PenDraft): number {
  // Most sequences are SGR with one parameter, which is read here without making a string.
  let parameter = 0;
  let end = start;
  for (; end < text.length; end++) {
    const unit = text.charCodeAt(end);
    if (unit === SGR_FINAL) {
      applyParameter(parameter, pen);
      return end + 1;
    }
    if (unit < ZERO || unit > ZERO + 9) break;
    parameter = parameter * 10 + unit - ZERO;
  }
  // Digits, colons and semicolons. With any other parameter byte, `m` is not SGR.
  end = skipRange(text, end, 0x30, 0x3b);
  if (text[end] !== 'm') return afterFinal(text, skipRange(text, end, 0x20, 0x3f));
  applySgr(text, start, end, pen);
  return end + 1;
}

function readControlString(text: string, start: number, pen: PenDraft): number {
  STRING_END.lastIndex = start;
  const ending = STRING_END.exec(text);
  const body = text.slice(start, ending?.index);
  if (ending?.[0] !== '\x07' && ending?.[0] !== '\x1b\\') {
    // A terminal would swallow all that follows a string that was cut off. Here only the rest of its line is lost.
    const lineEnd = body.search(/\r?\n/);
    return start + (lineEnd < 0 ? body.length : lineEnd);
  }
  // OSC 8 ; parameters ; address
  const separator = body.startsWith(']8;') ? body.indexOf(';', 3) : -1;
  if (separator >= 0) pen.link = body.slice(separator + 1);
  return ending.index + ending[0].length;
}

function skipRange(text: string, index: number, lowest: number, highest: number): number {
  while (index < text.length && text.charCodeAt(index) >= lowest && text.charCodeAt(index) <= highest) index++;
  return index;
}

function afterFinal(text: string, index: number): number {
  const unit = text.charCodeAt(index);
  return unit >= 0x30 && unit <= 0x7e ? index + 1 : index;
}
