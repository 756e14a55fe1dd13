import { truncateSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { tgetent } from '../../lib/termcap';
import { compiled, failure, folderWith, fromFile, SAMPLE } from './fixtures';

const find = (term, env) => tgetent({ term, ospeed: 9600, env });

function files(...contents) {
  const folder = folderWith({ ...contents });
  return contents.map((_, index) => join(folder, String(index)));
}

describe('the search', () => {
  test('takes TERMCAP as an entry, then as a path, then TERMPATH, or else ~/.termcap', () => {
    const [path, first, second] = files('own:co#2:\n', 'own:co#3:\n', 'own:co#4:\n');
    const HOME = folderWith({ '.termcap': 'own:co#5:\n' });
    const TERMPATH = ['missing', first, second].join(delimiter);
    const widths = [
      { TERMCAP: 'mine|own:co#1:', TERMPATH, HOME },
      { TERMCAP: path, TERMPATH, HOME },
      { TERMCAP: 'other|own-w:co#1:', TERMPATH, HOME },
      { HOME },
    ].map((env) => find(undefined, { TERM: 'own', ...env }).get('co'));
    expect(widths).toEqual([1, 2, 3, 5]);
    expect(() => find('own', { TERMPATH: 'missing', HOME })).toThrow(failure('ERR_TERMINAL_UNKNOWN', "'missing'"));
  });

  (process.platform === 'win32' ? test.skip : test)('splits TERMPATH at spaces too, except on Windows', () => {
    expect(find('own', { TERMPATH: `missing  ${files('own:co#3:\n')}` }).get('co')).toBe(3);
  });

  test('falls back to terminfo, for the terminal and for tc=, unless the environment names a file that exists', () => {
    const env = { TERMINFO: folderWith({ 's/sample': compiled() }), HOME: folderWith({ '.termcap': 'own:am:\n' }) };
    expect(find('sample', env).entry).toBe('sample|A sample:am:co#80:bt=\\E[Z:cm=5\\E[%i%d;%dH:XT:U8#1:Xs=\\E[%d q:');
    expect(find('wide', { ...env, TERMCAP: 'wide:co#132:tc=sample:' }).tputs('bt')).toBe('\x1b[Z');
    expect(find('sample', { ...env, TERMPATH: 'missing' }).get('co')).toBe(80);
    const [TERMCAP] = files('own:am:\n');
    expect(() => find('sample', { ...env, TERMCAP })).toThrow(failure('ERR_TERMINAL_UNKNOWN'));
  });

  test('expands a terminfo string that termcap has no codes for', () => {
    const TERMINFO = folderWith({ 's/sample': compiled({ extra: '1:%?%p1%{8}%<%t3%e9%;%p1%{7}%^%x$<2>' }) });
    expect(find('sample', { TERMINFO }).tgoto('Xs', 0, 12)).toBe('1:9b\0\0');
  });

  test('names every place searched for an unknown terminal', () => {
    const env = { TERMCAP: 'other:am:', HOME: 'home', TERMINFO: 'compiled' };
    const words = ["'absent'", '$TERMCAP', '.termcap', 'compiled', '.terminfo'];
    expect(() => find('absent', env)).toThrow(failure('ERR_TERMINAL_UNKNOWN', ...words));
  });

  test('refuses a path as the terminal, and never follows one in tc=', () => {
    const TERMINFO = join(folderWith({ 's/sample': compiled() }), 'inner');
    expect(() => find(null, { TERM: '../s/sample', TERMINFO })).toThrow(failure('ERR_TERMINAL_NAME', 'not a path'));
    expect(() => find('a', { TERMCAP: 'a:tc=../s/sample:', TERMINFO: join(TERMINFO, 'deeper') })).toThrow(
      failure('ERR_TERMINAL_UNKNOWN', 'tc='),
    );
  });
});

describe('tc=', () => {
  test('leads from TERMCAP through the files; the first mention of a capability wins', () => {
    const TERMPATH = files('low:li#1:am@:tc=far:\nmid:co@:bs@:tc=low:\n', 'far:am:bs:co#9:li#9:km:\n').join(delimiter);
    expect(find('top', { TERMCAP: 'top:co#1:tc=mid:', TERMPATH }).entry).toBe('top:co#1:li#1:km:');
  });

  test('may name, from TERMCAP, the entry of the same name in a file', () => {
    const [TERMPATH] = files('own:am:co#80:\n');
    expect(find('own', { TERMCAP: 'own:co#99:tc=own', TERMPATH }).entry).toBe('own:co#99:am:');
  });

  test('does not look in an earlier file', () => {
    const TERMPATH = files('base:am:\n', '\nown:tc=base:\n').join(delimiter);
    expect(() => find('own', { TERMPATH })).toThrow(failure('ERR_TERMINAL_UNKNOWN', "'base'", "'own' at line 2"));
  });

  test('may stand several times, and reach one entry by many routes', () => {
    const ladder = Array.from({ length: 100 }, (_, step) => `t${step}:tc=t${step + 1}:tc=t${step + 1}:\n`).join('');
    expect(fromFile(`${ladder}t100:tc=a:tc=b:co#1:\na:li#2:co#2:\nb:li#3:am:\n`, 't0').entry).toBe('t0:co#1:li#2:am:');
  });

  test('shows a loop', () => {
    expect(() => fromFile('a:tc=b:\nb|alias:tc=c:\nc:tc=alias:\n', 'a')).toThrow(
      failure('ERR_TERMCAP_LOOP', "'b' -> 'c' -> 'b'"),
    );
  });

  test('nests 256 deep and no deeper', () => {
    const chain = Array.from({ length: 257 }, (_, step) => `t${step}:tc=t${step + 1}:\n`).join('') + 't257:am:\n';
    expect(fromFile(chain, 't1').get('am')).toBe(true);
    expect(() => fromFile(chain, 't0')).toThrow(failure('ERR_TERMCAP_INVALID', '256 deep'));
  });
});

describe('a file as people save it', () => {
  const ENTRY = String.raw`fancy|fancy-w|Café terminal, wide:co#132:so=\2337m:am:li#24:cl=50\E[H\E[J:cm=\E=%+ %+ :ku=\EOA:#4=\E[D:`;
  const uncommented = SAMPLE.replace(/^#.*\n/, '');

  test.each([
    ['clean', SAMPLE],
    ['CRLF', SAMPLE.replaceAll('\n', '\r\n')],
    ['CR', SAMPLE.replaceAll('\n', '\r')],
    ['CR CR LF', SAMPLE.replaceAll('\n', '\r\r\n')],
    ['a byte-order mark', `\ufeff${uncommented}`],
    ['two marked files joined', `\ufeff${SAMPLE.replace('fancy|', '\ufefffancy|')}`],
    ['UTF-16', Buffer.from(`\ufeff${SAMPLE}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${SAMPLE}`, 'utf16le').swap16()],
    ['Latin-1', Buffer.from(SAMPLE, 'latin1')],
    ['spaces for tabs', SAMPLE.replaceAll('\t', '    ')],
    ['no indentation', SAMPLE.replaceAll('\t', '')],
    ['every line indented', SAMPLE.replace(/^/gm, '  ')],
    ['no leading colons', SAMPLE.replaceAll('\t:', '\t')],
    ['trailing blanks', SAMPLE.replaceAll('\n', ' \t\n')],
    ['a blank line after each', SAMPLE.replaceAll('\n', '\n\n')],
    ['comments within entries', SAMPLE.replaceAll('\n', '\n#\t:co#1:\\\n\t# note\n')],
    ['forgotten backslashes', SAMPLE.replaceAll('\\\n', '\n')],
    ['a backslash left over', SAMPLE.replace('[D:\n\n', '[D:\\\n')],
    ['names over two lines', SAMPLE.replace('fancy|', 'fancy|\\\n')],
    ['no final newline', SAMPLE.trimEnd()],
    ['a DOS end-of-file mark', `${SAMPLE}\x1a`],
  ])('%s', (_, content) => {
    expect(fromFile(content, 'fancy-w').entry).toBe(ENTRY);
  });

  test('keeps raw bytes in strings, also when the entry goes round through TERMCAP', () => {
    const terminal = fromFile(Buffer.from('raw:so=\x9b7m\\\\\xa0:\n', 'latin1'), 'raw');
    const again = find('raw', { TERMCAP: terminal.entry });
    expect([terminal.get('so'), again.get('so')]).toEqual(['\x9b7m\\\xa0', '\x9b7m\\\xa0']);
  });
});

describe('a file that cannot be used', () => {
  test.each([
    ['truncated', SAMPLE.slice(0, SAMPLE.indexOf('\t:so'))],
    ['truncated', SAMPLE.slice(0, SAMPLE.indexOf('2:bs@'))],
    ['NUL', compiled()],
    ['terminfo source', 'fancy|a terminal,\n\tam, cols#80,\n'],
    ['too large', `fancy:so=${'x'.repeat(2 ** 20)}:\n`],
  ])('is called %s', (words, content) => {
    expect(() => fromFile(content, 'fancy')).toThrow(failure('ERR_TERMCAP_INVALID', words, "termcap'"));
  });

  test('is called empty, and does not give way to terminfo', () => {
    expect(() => fromFile('# nothing\n', 'vt100')).toThrow(
      failure('ERR_TERMINAL_UNKNOWN', 'has no entries', 'terminfo is not searched'),
    );
  });

  test('is refused by its size alone', () => {
    const [TERMCAP] = files('own:am:\n');
    truncateSync(TERMCAP, 64 * 2 ** 20 + 1);
    expect(() => find('own', { TERMCAP })).toThrow(failure('ERR_TERMCAP_INVALID', 'too large'));
  });

  test('still gives its sound entries', () => {
    expect(fromFile(`bad:co#x:\n${SAMPLE.slice(0, -9)}`, 'base').get('co')).toBe(80);
  });
});

// Work that grew with the square of any of these sizes would outlast the test.
describe('a large file', () => {
  test("of 20 MB, ten times ncurses's database, gives its last entry", () => {
    const body = '\t:cl=\\E[H\\E[J:cm=\\E[%i%d;%dH:ku=\\EOA:kd=\\EOB:kl=\\EOD:\\\n'.repeat(19);
    const text = Array.from({ length: 19_000 }, (_, n) => `t${n}|terminal ${n}:\\\n${body}\t:co#${n}:\n`).join('');
    expect(text.length).toBeGreaterThan(20e6);
    expect(fromFile(text, 't18999').get('co')).toBe(18_999);
  });

  test.each([' ', '\r', '\\\n', '|', ':', '^', '9', 'é'])('with a long run of %j is read', (piece) => {
    const run = piece.repeat(250_000);
    expect(fromFile(`${run}x\n\nown:co#7:x${run}x:ho=${run}x:\n`, 'own').get('co')).toBe(7);
  });
});
