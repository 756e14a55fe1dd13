import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { tgetent } from '../../lib/termcap';
import { failure, folderWith, withFields } from './fixtures';

const nuls = (count) => '\0'.repeat(count);

describe('get', () => {
  test.each([
    ['xx', true],
    ['xx#80', 80],
    ['xx#0', 0],
    ['xx#010', 8],
    ['xx#0x1F', 31],
    ['xx=', ''],
    ['xx=\\E\\e\\n\\r\\t\\b\\f\\s', '\x1b\x1b\n\r\t\b\f '],
    ['xx=^A^a^[^?^^\\^', '\x01\x01\x1b\x7f\x1e^'],
    ['xx=\\233\\377\\200\\0\\0721', '\x9b\xff\x80\0:1'],
    ['xx=a\\:b\\\\', 'a:b\\'],
    ['xx=^\\:yy', '\x1c'],
    ['xx=\\\\E\\136A', '\\E^A'],
    ['xx=5*a=b#c@ ', '5*a=b#c@ '],
    ['xx#1:xx#2', 1],
    ['xx#1:xx@', 1],
    ['xx@:xx#1', undefined],
    ['.xx#1:..xx=a', undefined],
  ])('reads %s', (fields, expected) => {
    expect(withFields(fields).get('xx')).toBe(expected);
  });

  test('knows names made of punctuation', () => {
    const terminal = withFields('@7=a:#4=b:k;=c:%1=d:@8@:@8=e');
    expect(Object.fromEntries(terminal.capabilities())).toEqual({ '@7': 'a', '#4': 'b', 'k;': 'c', '%1': 'd' });
  });

  test('names a number that is none', () => {
    expect(() => withFields('co#8o')).toThrow(failure('ERR_TERMCAP_INVALID', 'co#8o', '$TERMCAP'));
  });
});

describe('tgoto', () => {
  test.each([
    ['%d;%d', 7, 5, '5;7'],
    ['%%%d%', 7, 5, '%5%'],
    ['x%2;%3', 7, 5, 'x05;007'],
    ['%.%.', 200, 65, 'A\xc8'],
    ['%+ %+\\200', 1, 2, '"\x81'],
    ['%+%%+%', 1, 2, "'&"],
    ['x%>\\005\\012%d;%>\\005\\012%d', 6, 5, 'x5;16'],
    ['%r%d;%d', 7, 5, '7;5'],
    ['%i%d;%d', 7, 5, '6;8'],
    ['%B%.%B%.', 79, 23, '\x23\x79'],
    ['%n%.%.', 1, 2, 'ba'],
    ['%D%d;%D%d', 35, 18, '14;29'],
    ['\\n%d\\n%d', 7, 5, '\n5\n7'],
    ['3%d', 7, 5, `5${nuls(3)}`],
    ['1*x%d', 4, 5, `x5${nuls(4)}`],
    ['%p2%d;%p1%02x', 7, 10, '7;0a'],
  ])('expands %s at column %i, row %i', (template, column, row, expected) => {
    expect(withFields(`cm=${template}`).tgoto('cm', column, row)).toBe(expected);
  });

  test('avoids sending NUL, Ctrl-D and newline as a coordinate, by going one further and stepping back', () => {
    const terminal = withFields('cm=%.%.:ch=%.:cv=%.:DL=%.:up=2U:le=L');
    expect(terminal.tgoto('cm', 65, 10)).toBe('\x0bAU');
    expect(terminal.tgoto('cm', 4, 65)).toBe('A\x05L');
    expect(['ch', 'cv', 'DL'].map((name) => terminal.tgoto(name, 0, 0))).toEqual(['\x01L', '\x01U', '\0']);
    expect(withFields('cm=%r%.%.').tgoto('cm', 0, 0)).toBe('\x01\0\b');
  });

  test.each(['%q', '%+', '%>'])('names the bad code %s', (code) => {
    expect(() => withFields(`cm=${code}`).tgoto('cm', 1, 1)).toThrow(failure('ERR_TERMCAP_INVALID', "'cm'", code));
  });
});

describe('padding', () => {
  test.each([
    [9600, '50x', 1, 48],
    [300, '50x', 9, 2],
    [9600, '2.5*x', 10, 24],
    [9600, '.5*x', undefined, 0],
    [9600, '9*x', 0, 0],
    [13, '50x', 1, 50],
    [1, '500x', 1, 3],
    [115200, '50x', 1, 0],
  ])('at speed %i, %s for %s lines gets %i pad characters', (ospeed, text, count, expected) => {
    expect(withFields('am', ospeed).tpad(text, count)).toBe(`x${nuls(expected)}`);
  });

  test("uses the terminal's pad character", () => {
    expect(withFields('pc=\\377').tpad('2\n')).toBe('\n\xff\xff');
  });

  test('tputs caches a count of one, and only that', () => {
    const terminal = withFields('dl=2*x');
    const lengths = [5, 1, 5, 0, undefined].map((count) => terminal.tputs('dl', count)!.length - 1);
    expect(lengths).toEqual([10, 2, 10, 2, 2]);
    const repeat = jest.spyOn(String.prototype, 'repeat');
    terminal.tputs('dl', 1);
    const whenCached = repeat.mock.calls.length;
    terminal.tputs('dl', 2);
    const whenNot = repeat.mock.calls.length;
    repeat.mockRestore();
    expect([whenCached, whenNot]).toEqual([0, 1]);
  });

  test('an escaped digit is no delay', () => {
    expect(withFields('fs=2\\061').tputs('fs')).toBe(`1${nuls(2)}`);
  });

  test('refuses a delay beyond the limit', () => {
    expect(() => withFields('am').tpad(`${'9'.repeat(400)}x`)).toThrow(failure('ERR_TERMCAP_PADDING', 'limit'));
  });

  test('with no speed, warns and assumes 9600', () => {
    const warn = jest.spyOn(process, 'emitWarning').mockImplementation(() => {});
    withFields('am', 9600);
    const padded = tgetent({ term: 'a', env: { TERMCAP: 'a:am:' } }).tpad('50x');
    const calls = [...warn.mock.calls];
    warn.mockRestore();
    expect(padded).toBe(`x${nuls(48)}`);
    expect(calls).toEqual([[expect.stringContaining('9600'), { code: 'TERMCAP_NO_OSPEED' }]]);
  });
});

describe('out', () => {
  const writeAll = (out) => {
    const terminal = withFields('so=\\2337m:cm=%.%.:co#80');
    const results = [terminal.tputs('so', 1, out), terminal.tgoto('cm', 200, 65, out), terminal.tpad('1\xff', 1, out)];
    const absent = [terminal.tputs('zz', 1, out), terminal.tputs('co', 1, out), terminal.tgoto('zz', 0, 0, out)];
    expect(absent).toEqual([undefined, undefined, undefined]);
    expect(results).toEqual(['\x9b7m', 'A\xc8', '\xff\0']);
  };

  test('a stream gets one byte for each character', () => {
    const stream = new PassThrough();
    writeAll(stream);
    expect(stream.read().toString('hex')).toBe('9b376d41c8ff00');
  });

  test('so does a file descriptor', () => {
    const path = join(folderWith({}), 'out');
    const descriptor = openSync(path, 'w');
    writeAll(descriptor);
    closeSync(descriptor);
    expect(readFileSync(path, 'hex')).toBe('9b376d41c8ff00');
  });
});

test('trequire names all that is missing, and takes an empty string or a zero as present', () => {
  const terminal = withFields('am:im=:sg#0:ku@');
  expect(() => terminal.trequire('am', 'im', 'sg')).not.toThrow();
  expect(() => terminal.trequire('am', 'ku', 'kd')).toThrow(failure('ERR_CAPABILITY_MISSING', ": 'ku', 'kd'"));
});

test.each([
  ['column', (terminal, out) => terminal.tgoto('cm', -1, 0, out)],
  ['row', (terminal, out) => terminal.tgoto('cm', 0, '1', out)],
  ['count', (terminal, out) => terminal.tputs('cm', NaN, out)],
  ['name', (terminal) => terminal.trequire(['cm'])],
  ['text', (terminal, out) => terminal.tpad('漢', 1, out)],
  ['out', (terminal) => terminal.tputs('cm', 1, 'stdout')],
  ['ospeed', () => withFields('am', -1)],
  ['each key of options', () => tgetent({ TERM: 'vt100' } as any)],
])('a wrong %s is named, and nothing is written', (name, call: any) => {
  const out = { write: jest.fn() };
  expect(() => call(withFields('cm=%d'), out)).toThrow(`${name} must be`);
  expect(out.write).not.toHaveBeenCalled();
});
