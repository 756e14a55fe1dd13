import { execFileSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { loadTerminfo, parseTerminfo } from '../../lib/termcap';
import { describeWith, UNIX } from '../support/needs';
import { compiled, failure, folderWith } from './fixtures';

describe('parseTerminfo', () => {
  test.each([
    ['16-bit', { columns: 80 }],
    ['32-bit', { columns: 100_000, wide: true }],
    ['odd-length', { columns: 80, name: 'odd' }],
  ])('reads a %s entry with extended capabilities, and leaves out cancelled ones', (_, options: any) => {
    const info = parseTerminfo(compiled(options));
    expect(info.names).toEqual([options.name ?? 'sample', 'A sample']);
    expect(Object.fromEntries(info.capabilities())).toEqual({
      am: true,
      cols: options.columns,
      cbt: '\x1b[Z',
      cup: '\x1b[%i%p1%d;%p2%dH$<5>',
      XT: true,
      U8: 1,
      Xs: '\x1b[%p1%d q',
    });
  });

  test('reads a view into a larger buffer', () => {
    expect(parseTerminfo(new Uint8Array([9, ...compiled()]).subarray(1)).get('cols')).toBe(80);
  });

  test.each(['bel', 'constructor', '__proto__'])('has nothing under %s', (name) => {
    const info = parseTerminfo(compiled());
    expect([info.get(name), info.format(name)]).toEqual([undefined, undefined]);
  });

  test.each([
    ['truncated in the header', Buffer.alloc(0)],
    ['truncated in the names', compiled().subarray(0, 15)],
    ['truncated in the extended string table', compiled().subarray(0, -1)],
    ['compiled with tic', Buffer.from('sample|source text,\n\tam,\n')],
    ['too large', Buffer.concat([compiled(), Buffer.alloc(40_000)])],
    ['negative size', compiled().fill(0xff, 4, 6)],
  ])('says "%s"', (words, bytes) => {
    expect(() => parseTerminfo(bytes)).toThrow(failure('ERR_TERMINFO_INVALID', words));
  });

  test('refuses a path in place of bytes', () => {
    expect(() => parseTerminfo('x/xterm' as any)).toThrow(failure('ERR_INVALID_ARG_TYPE', 'Uint8Array'));
  });
});

describe('loadTerminfo', () => {
  const columns = (env) => loadTerminfo('sample', { env }).get('cols');

  test('searches TERMINFO, then ~/.terminfo, then TERMINFO_DIRS in order', () => {
    const [TERMINFO, first, second] = [1, 3, 4].map((n) => folderWith({ 's/sample': compiled({ columns: n }) }));
    const HOME = folderWith({ '.terminfo/s/sample': compiled({ columns: 2 }) });
    const TERMINFO_DIRS = ['missing', first, second].join(delimiter);
    expect(columns({ TERMINFO, HOME, TERMINFO_DIRS })).toBe(1);
    expect(columns({ HOME, TERMINFO_DIRS })).toBe(2);
    expect(columns({ TERMINFO_DIRS })).toBe(3);
  });

  test("reads macOS's hexadecimal folders, and takes the name from TERM", () => {
    const TERMINFO = folderWith({ '73/sample': compiled() });
    expect(loadTerminfo(undefined, { env: { TERM: 'sample', TERMINFO } }).names[0]).toBe('sample');
  });

  test('goes on past a TERMINFO that is missing, is a file, or lacks the terminal', () => {
    const folder = folderWith({ 'good/s/sample': compiled(), file: '', 'other/s/sample/inside': '' });
    for (const stale of ['missing', 'file', 'other', '.']) {
      expect(columns({ TERMINFO: join(folder, stale), TERMINFO_DIRS: join(folder, 'good') })).toBe(80);
    }
  });

  test('takes an entry held in TERMINFO itself, for that terminal only', () => {
    const TERMINFO = `hex:${compiled().toString('hex')}`;
    expect([columns({ TERMINFO }), columns({ TERMINFO: `b64:${compiled().toString('base64')}` })]).toEqual([80, 80]);
    expect(() => loadTerminfo('another', { env: { TERMINFO } })).toThrow(failure('ERR_TERMINAL_UNKNOWN'));
  });

  test('names the places searched for an unknown terminal', () => {
    const env = { TERMINFO: 'first', HOME: 'home', TERMINFO_DIRS: 'third' };
    expect(() => columns(env)).toThrow(failure('ERR_TERMINAL_UNKNOWN', "'sample'", 'first', '.terminfo', 'third'));
  });

  test.each([
    ['truncated', compiled().subarray(0, 40)],
    ['too large', Buffer.alloc(40_000)],
  ])('names a file that is %s', (words, bytes) => {
    const TERMINFO = folderWith({ 's/sample': bytes });
    expect(() => columns({ TERMINFO })).toThrow(failure('ERR_TERMINFO_INVALID', words, "sample'"));
  });

  test.each(['../s/sample', '/tmp/sample', 's\\sample', '..', 'a\0b', '\x1b[2J', 'x'.repeat(256)])(
    'refuses TERM=%j',
    (TERM) => expect(() => loadTerminfo(null, { env: { TERM } })).toThrow(failure('ERR_TERMINAL_NAME', 'not a path')),
  );

  test('says when TERM is not set, and notices wrong arguments', () => {
    expect(() => loadTerminfo(undefined, { env: {} })).toThrow(failure('ERR_TERMINAL_NAME', 'TERM is not set'));
    expect(() => loadTerminfo(7 as any)).toThrow(failure('ERR_INVALID_ARG_TYPE', 'term'));
    expect(() => loadTerminfo('x', { TERMINFO: '.' } as any)).toThrow(failure('ERR_INVALID_ARG_TYPE', 'env'));
  });

  describeWith([UNIX, 'mkfifo', 'infocmp'], 'on Unix', () => {
    test("an empty item of TERMINFO_DIRS stands for the system's folders", () => {
      const own = folderWith({ 'v/vt100': compiled({ columns: 7 }) });
      const width = (TERMINFO_DIRS) => loadTerminfo('vt100', { env: { TERMINFO_DIRS } }).get('cols');
      expect([width(`${own}:`), width(`:${own}`)]).toEqual([7, 80]);
    });

    test('a named pipe is not opened', () => {
      const TERMINFO = folderWith({ 's/other': '' });
      execFileSync('mkfifo', [join(TERMINFO, 's/sample')]);
      expect(() => columns({ TERMINFO })).toThrow(failure('ERR_TERMINAL_UNKNOWN', 'not a regular file'));
    });
  });
});
