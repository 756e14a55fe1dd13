// Writes a terminfo entry as a termcap one, for machines that have no termcap file.
import { toBytes } from './bytes';
import type { Capability } from './capability';
import { termcapNames } from './capability-names';
import { encodeString } from './fields';
import type { Terminfo } from './terminfo';
import { hasNumberedParameters, PADDING_MARK } from './tparm';

/** A parameter, perhaps with a constant added, and how it is printed; or any other `%` code. */
const CONVERSION = /%p([12])(?:%(?:'(.)'|\{(\d+)\})%\+(?=%c))?%(c|d|0?[23]d|2\.2d|3\.3d)|%.?/gs;

/** `template` with termcap's `%` codes, or `undefined` where they cannot say the same. */
function translateParameters(template: string): string | undefined {
  let order = '';
  let possible = true;
  const text = template.replace(CONVERSION, (code, parameter = '', character = '', number = '', format = '') => {
    order += parameter;
    if (!parameter) possible &&= code === '%%' || (code === '%i' && order === '');
    if (character || number) return `%+${character || String.fromCharCode(Number(number) & 0xff)}`;
    return !parameter ? code : format === 'c' ? '%.' : format === 'd' ? '%d' : `%${format.at(-2)}`;
  });
  if (!possible || !['1', '12', '2', '21'].includes(order)) return undefined;
  return order.startsWith('2') ? text.replace(/%i|(?=%)/, '$&%r') : text;
}

/** Termcap can only wait after a whole string, and writes that delay first. Other padding marks are dropped. */
function translateString(template: string): string {
  const last = [...template.matchAll(PADDING_MARK)].at(-1);
  const trails = last && last.index + last[0].length === template.length;
  const delay = trails ? last[1] + (last[2].includes('*') ? '*' : '') : '';
  const text = template.replace(PADDING_MARK, '');
  if (hasNumberedParameters(text)) return delay + encodeString(translateParameters(text) ?? text);
  // Terminfo stores NUL as 0x80.
  return delay + encodeString(text.replaceAll('\x80', '\0'));
}

/** Termcap's `me` ends the attributes but, unlike `sgr0`, not line drawing. Only ANSI strings can be taken apart. */
function endAttributes(info: Terminfo): string | undefined {
  const sgr0 = info.get('sgr0');
  const rmacs = info.format('rmacs');
  const allOff = info.format('sgr', 0);
  if (typeof sgr0 !== 'string' || !rmacs || !allOff || !/\x1b\[|\x9b/.test(allOff)) return undefined;
  const withoutRmacs = (text: string): string => text.replace(rmacs === '\x1b[10m' ? /;10(?=[;m])/ : rmacs, '');
  const normalise = (text: string): string => withoutRmacs(text.replace(PADDING_MARK, '')).replace('[0m', '[m');
  if (!normalise(sgr0) || normalise(sgr0) !== normalise(allOff)) return undefined;
  // ncurses too answers with the spelling that `sgr` has.
  return withoutRmacs(allOff) + (`${sgr0}${info.get('sgr')}`.match(PADDING_MARK)?.at(-1) ?? '');
}

/** What termcap has and terminfo leaves implied, under the terminfo names. */
function impliedCapabilities(info: Terminfo): Record<string, Capability | false | undefined> {
  const left = info.format('cub1');
  const onlyReset = info.get('rs1') === undefined && info.get('rs3') === undefined;
  // Termcap programs insert a character only if the terminal has an insert mode, even an empty one.
  const insertMode = (info.get('ich1') ?? info.get('ich')) !== undefined && '';
  return {
    smir: insertMode,
    rmir: insertMode,
    OTbs: left === '\b',
    OTbc: left !== '\b' && info.get('cub1'),
    OTNL: info.format('nel') === '\n',
    OTug: info.get('smul') !== undefined && info.get('xmc'),
    OTi2: info.get('is3'),
    OTrs: onlyReset && info.get('rs2'),
  };
}

/** The whole entry on one line, one byte per character. */
export function termcapText(info: Terminfo): string {
  const codes = termcapNames();
  const capabilities = info.capabilities();
  for (const [name, value] of Object.entries(impliedCapabilities(info))) {
    if (value !== false && value !== undefined && !capabilities.has(name)) capabilities.set(name, value);
  }
  const me = endAttributes(info);
  if (me) capabilities.set('sgr0', me);
  const fields = [...capabilities].map(([name, value]) => {
    // An extended capability has the one name, which termcap can take if it is as short as its own.
    const code = codes.get(name) ?? (/^(?!tc)\w\w$/.test(name) ? name : undefined);
    if (code === undefined) return '';
    if (value === true) return `${code}:`;
    return typeof value === 'number' ? `${code}#${value}:` : `${code}=${translateString(value)}:`;
  });
  return `${toBytes(info.names.join('|').replaceAll(':', ';'))}:${fields.join('')}`;
}
