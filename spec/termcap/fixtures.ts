import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { tgetent } from '../../lib/termcap';
import { scratch } from '../support/session';

/** Writes files, given by relative path, into a new folder. */
export function folderWith(files) {
  const folder = scratch();
  for (const [name, content] of Object.entries<string | Uint8Array>(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** The terminal `term` of a termcap file with this content. */
export function fromFile(content, term) {
  const path = join(folderWith({ termcap: content }), 'termcap');
  return tgetent({ term, ospeed: 9600, env: { TERMCAP: path, TERMPATH: path } });
}

/** A terminal with these termcap fields. */
export function withFields(fields, ospeed = 9600) {
  return tgetent({ term: 'test', ospeed, env: { TERMCAP: `test:${fields}:` } });
}

/** What `toThrow` should find: this code, and each of these words in the message. */
export function failure(code, ...words) {
  const all = words.map((word) => `(?=.*${word.replace(/\W/g, '\\$&')})`).join('');
  return expect.objectContaining({ code, message: expect.stringMatching(new RegExp(`^${all}`, 's')) });
}

/**
 * A compiled entry, for tests that must run without tic. It has `am`, `cols`, `cbt` and `cup`, and the extended
 * flag `XT`, number `U8` and string `Xs`.
 */
export function compiled({ name = 'sample', columns = 80, wide = false, extra = '\x1b[%p1%d q' } = {}) {
  let bytes = Buffer.alloc(0);
  const text = (value) => (bytes = Buffer.concat([bytes, Buffer.from(value, 'latin1')]));
  const integers = (values, width = 2) => {
    if (bytes.length % 2) text('\0');
    for (const value of values) text(Buffer.from(Int32Array.of(value).buffer, 0, width));
  };
  const names = `${name}|A sample\0`;
  const table = '\x1b[Z\0\x1b[%i%p1%d;%p2%dH$<5>\0';
  integers([wide ? 0o1036 : 0o432, names.length, 2, 2, 11, table.length]);
  text(`${names}\0\x01`);
  integers([columns, -2], wide ? 4 : 2);
  integers([0, -2, -1, -1, -1, -1, -1, -1, -1, -1, 4]);
  text(table);
  const extendedTable = `${extra}\0XT\0U8\0Xs\0`;
  integers([1, 1, 1, 4, extendedTable.length]);
  text('\x01');
  integers([1], wide ? 4 : 2);
  integers([0, 0, 3, 6]);
  text(extendedTable);
  return bytes;
}

/** A termcap file in the usual style. */
export const SAMPLE = String.raw`# Two terminals
base|Café terminal:\
	:am:bs:co#80:li#24:\
	:cl=50\E[H\E[J:cm=\E=%+ %+ :\
	:ku=\EOA:#4=\E[D:

fancy|fancy-w|Café terminal, wide:\
	:co#132:bs@:\
	:so=\2337m:tc=base:
`;
