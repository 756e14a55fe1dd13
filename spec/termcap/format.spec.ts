import { parseTerminfo } from '../../lib/termcap';
import { describeWith, LINUX } from '../support/needs';
import { output } from './database';
import { compiled, failure, folderWith } from './fixtures';

const format = (extra, ...parameters) => parseTerminfo(compiled({ extra })).format('Xs', ...parameters);

/** Templates, parameters and results, which ncurses's tput confirms below. */
const CASES: [string, number[], string][] = [
  ['%p1%d|%p1%5d|%p1%:-5d|%p1%05d|%p1%.4d|%p1% d', [42], '42|   42|42   |00042|0042| 42'],
  ['%p1%o|%p1%#o|%p1%x|%p1%#x|%p1%#X|%p1%4.3X|%p1%#06x', [171], '253|0253|ab|0xab|0XAB| 0AB|0x00ab'],
  ['%p1%#x|%p1%.0d|%p1%#o', [0], '0||0'],
  ['%{0}%p1%-%Pa%ga%d|%ga%05d|%ga%x|%ga%{2}%/%d|%ga%{2}%m%d', [7], '-7|-0007|fffffff9|-3|-1'],
  ['%p1%p2%+%d %p1%p2%-%d %p1%p2%*%d %p1%p2%/%d %p1%p2%m%d', [17, 5], '22 12 85 3 2'],
  ['%p1%p2%/%d %p1%p2%m%d', [17, 0], '0 0'],
  ['%p1%p2%&%d %p1%p2%|%d %p1%p2%^%d %p1%~%d', [12, 10], '8 14 6 -13'],
  ['%p1%p2%=%d%p1%p2%<%d%p1%p2%>%d%p1%p2%A%d%p1%p2%O%d%p1%!%d%p2%!%d', [3, 0], '0010101'],
  ['%p1%p1%*%d', [100_000], '1410065408'],
  ["%p1%'A'%+%c%'%'%c%%", [2], 'C%%'],
  ['%p1%c', [0], '\x80'],
  ['%i%i%p1%d;%p2%d;%p3%d', [1, 2, 3], '2;3;3'],
  ['%p9%d%p1%d', [1, 2, 3, 4, 5, 6, 7, 8, 9], '91'],
  ['%?%p1%{1}%=%ta%e%p1%{2}%=%tb%ec%;.', [2], 'b.'],
  ['%?%p1%{1}%=%ta%e%p1%{2}%=%tb%ec%;.', [3], 'c.'],
  ['%?%p1%t%?%p2%ta%eb%;c%e%?%p2%td%ee%;f%;.', [0, 0], 'ef.'],
  ['%?%p1%t%?%p2%ta%eb%;c%e%?%p2%td%ee%;f%;.', [1, 1], 'ac.'],
  ['%p1%d%;m', [4], '4m'],
  ['a%?%p1%tb', [0], 'a'],
  ['%p1%d%d%z.', [4], '40.'],
  ['%p1%20000d', [4], '4'],
  ['%p1%d$<5>a$<2.5*/>b$<x>$', [4], '4ab$<x>$'],
  ['\x1b%G%%$<5>', [], '\x1b%G%%'],
];

test.each(CASES)('%j with %j', (template, parameters, expected) => {
  expect(format(template, ...parameters)).toBe(expected);
});

describeWith([LINUX, 'tput'], "ncurses's tput", () => {
  test('gives the same for each of those', () => {
    const files = CASES.map(([extra], index) => [`s/s${index}`, compiled({ name: `s${index}`, extra })]);
    const variable = `TERMINFO=${folderWith(Object.fromEntries(files))}`;
    const answers = CASES.map(([, parameters], index) =>
      output('env', [variable, 'tput', '-T', `s${index}`, 'Xs', ...parameters.map(String)]),
    );
    expect(answers).toEqual(CASES.map(([, , expected]) => expected));
  });
});

test('prints strings as UTF-8, and never reads them as codes', () => {
  expect(format('%p1%s|%p1%5s|%p1%:-5.2s|%p1%l%d', 'abc')).toBe('abc|  abc|ab   |3');
  expect(format('%p1%l%d%p1%s', 'é')).toBe('2\xc3\xa9');
  expect(format('%p1%s', '%d$<5>')).toBe('%d$<5>');
});

test('takes booleans as 1 and 0, and a missing parameter as 0 or empty', () => {
  expect(format('%p1%d%p2%d%p3%d%p4%s.', true, false)).toBe('100.');
});

test('takes parameters in turn where the string does not number them', () => {
  expect(format('%i%d;%:+d', 3, 5)).toBe('4;+6');
});

test('keeps variables A to Z between calls on one entry, and a to z within a call', () => {
  const extra = '%gA%d,%ga%d%p1%PA%p1%Pa';
  const info = parseTerminfo(compiled({ extra }));
  expect([info.format('Xs', 7), info.format('Xs', 8), format(extra, 9)]).toEqual(['0,0', '7,0', '0,0']);
});

test('gives undefined for a flag or a number', () => {
  const info = parseTerminfo(compiled());
  expect([info.format('am'), info.format('cols')]).toEqual([undefined, undefined]);
});

test.each([
  [['3'], 'ERR_INVALID_ARG_TYPE', "'3'"],
  [[1, undefined], 'ERR_INVALID_ARG_TYPE', 'parameter 2'],
  [[1.5], 'ERR_OUT_OF_RANGE', '1.5'],
  [[2 ** 31], 'ERR_OUT_OF_RANGE', '2147483648'],
  [Array(10).fill(1), 'ERR_OUT_OF_RANGE', 'at most 9'],
])('refuses the parameters %j', (parameters, code, words) => {
  expect(() => format('%p1%d', ...parameters)).toThrow(failure(code, words));
});
