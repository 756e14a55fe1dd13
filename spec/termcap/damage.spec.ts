import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parseTerminfo, tgetent } from '../../lib/termcap';
import { compiled, folderWith, SAMPLE } from './fixtures';

const SEED = 1813;
const OUR_CODES = /^ERR_(TERMINFO_INVALID|TERMCAP_(INVALID|LOOP|PADDING)|TERMINAL_UNKNOWN)$/;

/** `original` after a few overwrites, insertions, deletions and cuts. */
function damaged(original: Buffer, pieces: string[]) {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc.constantFrom(...pieces).map((text) => Buffer.from(text, 'latin1')),
  );
  const edit = fc.tuple(fc.nat(original.length), piece, fc.constantFrom('overwrite', 'overwrite', 0, 5, Infinity));
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) =>
    edits.reduce((bytes, [at, added, removed]) => {
      const end = at + (removed === 'overwrite' ? added.length : removed);
      return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(end)]);
    }, original),
  );
}

/** Checks that `use` returns or throws an error of ours, and that the inputs bring about both. */
function checkOutcomes(inputs, numRuns, use) {
  const outcomes = { results: 0, errors: 0 };
  const property = fc.property(inputs, (input) => {
    try {
      use(input);
      outcomes.results++;
    } catch (error: any) {
      if (!OUR_CODES.test(error.code)) throw error;
      outcomes.errors++;
    }
  });
  fc.assert(property, { seed: SEED, numRuns });
  expect(Math.min(outcomes.results, outcomes.errors)).toBeGreaterThan(numRuns / 20);
}

function useTermcap(term, env) {
  const terminal = tgetent({ term, ospeed: 9600, env });
  for (const name of terminal.capabilities().keys()) {
    terminal.tputs(name, 24);
    terminal.tgoto(name, 79, 0);
  }
}

const CODES = [
  '%',
  '%?',
  '%t',
  '%e',
  '%;',
  '%p1',
  '%P',
  '%g',
  "%'",
  '%{',
  '%/',
  '%c',
  '%s',
  '%l',
  '%>',
  '%+',
  '$<',
  '>',
];
const NUMBERS = ['9999999999', '\xff\xff', '\xff\x7f', '\0\0', '.', '*'];

test.each([false, true])('damaged terminfo (32-bit: %s) gives a result or our own error', (wide) => {
  checkOutcomes(damaged(compiled({ wide }), [...CODES, ...NUMBERS]), 5000, (bytes) => {
    const info = parseTerminfo(bytes);
    for (const name of info.capabilities().keys()) info.format(name, 23, -(2 ** 31));
    useTermcap(info.names[0].replace(/\W/g, '') || 'sample', {
      TERMINFO: `hex:${bytes.toString('hex')}`,
      TERMPATH: 'no',
    });
  });
});

test('damaged termcap gives a result or our own error', () => {
  const path = join(folderWith({}), 'termcap');
  const pieces = [...CODES, ...NUMBERS, ':', '\\', '^', '|', '\n', '@', '#', '=', ':tc=fancy:', '\xff\xfe'];
  checkOutcomes(damaged(Buffer.from(SAMPLE), pieces), 3000, (bytes) => {
    writeFileSync(path, bytes);
    useTermcap('fancy', { TERMCAP: path, TERMPATH: path });
  });
});

test('any string of codes formats to bytes', () => {
  const piece = fc.constantFrom(...CODES, '9999999999', '9999', '.', ':-', '#', 'd', 'x', 'A', '}', '%*', '%~');
  const property = fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), fc.integer(), (pieces, value) => {
    expect(parseTerminfo(compiled({ extra: pieces.join('') })).format('Xs', value)).toMatch(/^[^\0\u0100-\uffff]*$/);
  });
  fc.assert(property, { seed: SEED, numRuns: 3000 });
});
