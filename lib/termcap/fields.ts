// The syntax within one termcap entry, as termcap(5) describes it.
import type { Capability } from './capability';

/** One capability as written: `am`, `co#80`, `cl=\E[H` or the cancelling `cl@`. */
export interface Field {
  name: string;
  kind: '' | '#' | '=' | '@';
  /** What follows the kind, with its escapes still in place. */
  source: string;
}

/** An entry with every `tc=` followed, and one field for each name. */
export interface ResolvedEntry {
  names: string[];
  fields: Field[];
}

const ESCAPES: Record<string, string | undefined> = {
  E: '\x1b',
  e: '\x1b',
  n: '\n',
  r: '\r',
  t: '\t',
  b: '\b',
  f: '\f',
  s: ' ',
};

/** Splits at colons. `\:` is none, but `^\:` is a control character and then a colon. */
function splitAtColons(text: string): string[] {
  const parts: string[] = [];
  let start = 0;
  for (const { 0: token, index } of text.matchAll(/\\.|\^[^:]|:/gs)) {
    if (token !== ':') continue;
    parts.push(text.slice(start, index));
    start = index + 1;
  }
  return [...parts, text.slice(start)];
}

/** The fields in what follows an entry's names, without empty ones or those that a leading dot comments out. */
export function parseFields(text: string): Field[] {
  return splitAtColons(text).flatMap((part) => {
    // A name may start with `#` or `@`: `@7` is the End key.
    const [, name, kind, source] = /^[ \t]*([^ \t.\\][^=#@ \t]*)[ \t]*([=#@]|$)(.*)/s.exec(part) ?? [];
    if (!name) return [];
    // Spaces count in a string, as in `cm=\E=%+ %+ `.
    return { name, kind: kind as Field['kind'], source: kind === '=' ? source : source.trim() };
  });
}

/** A number as in C: decimal, octal after `0`, or hexadecimal after `0x`. `NaN` for anything else. */
export function parseNumber(source: string): number {
  if (/^0[0-7]+$/.test(source)) return parseInt(source, 8);
  return /^(\d+|0x[\da-f]+)$/i.test(source) ? Number(source) : NaN;
}

/** The bytes that a string field stands for. */
export function decodeString(source: string): string {
  return source.replace(/\\([0-7]{1,3})|\\(.)|\^(.)/gs, (_, octal?: string, escaped?: string, control?: string) => {
    if (octal) return String.fromCharCode(parseInt(octal, 8) & 0xff);
    if (escaped) return ESCAPES[escaped] ?? escaped;
    return control === '?' ? '\x7f' : String.fromCharCode(control!.charCodeAt(0) & 0x1f);
  });
}

function octalEscape(byte: string): string {
  return `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`;
}

/** The reverse of `decodeString`. A leading digit, dot or star is escaped, so as not to be read as part of a delay. */
export function encodeString(bytes: string): string {
  return bytes.replace(/^[\d.*]|[^ -~]|[\\^:]/g, (byte) => (byte === '\x1b' ? '\\E' : octalEscape(byte)));
}

/** A field's value; `undefined` if it cancels. */
export function valueOf({ kind, source }: Field): Capability | undefined {
  if (kind === '=') return decodeString(source);
  if (kind === '#') return parseNumber(source);
  return kind === '' || undefined;
}

/** An entry on one line, in a form that `TERMCAP` can hold. */
export function printEntry({ names, fields }: ResolvedEntry): string {
  const printed = fields.map(({ name, kind, source }) => {
    // An environment variable holds text, so a raw byte beyond ASCII would not come back as it went in.
    const portable = /[\x80-\xff]/.test(source) ? reencode(source) : source;
    return `${name}${kind}${portable}:`;
  });
  return `${names.join('|')}:${printed.join('')}`;
}

function reencode(source: string): string {
  return source.replace(/[\\^]?[\x80-\xff]|[\\^]./gs, (token) =>
    /[\x80-\xff]/.test(token) ? octalEscape(decodeString(token)) : token,
  );
}
