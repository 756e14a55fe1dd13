import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { loadTerminfo, tgetent } from '../../lib/termcap';
import { describeWith } from '../support/needs';
import { infocmpEach, output, terminalNames, WHOLE_DATABASE } from './database';

const TERM_CAP = ["Perl's Term::Cap", spawnSync('perl', ['-MTerm::Cap', '-MJSON::PP', '-e1']).status === 0];
const SPEEDS = [9600, 300, 1200, 38400, 115200, 3, 9, 13, 15];
const POSITIONS = [[0, 0], [7, 5], [10, 4], [79, 23], [131, 50]]; // prettier-ignore

const mapBytes = (text, change) => text.replace(/./gs, (byte) => String.fromCharCode(change(byte.charCodeAt(0))));

function askPerl(jobs) {
  return JSON.parse(output('perl', [join(__dirname, 'term-cap.pl')], JSON.stringify(jobs)));
}

/** The differences that docs/termcap.md lists and that the database shows, each with the calls that it explains. */
const DIFFERENCES = {
  'escapes keep eight bits': ({ ours, perl }) => mapBytes(ours, (byte) => byte & 0x7f) === perl,
  'a byte wraps at 256': ({ ours, perl }) => mapBytes(perl, (byte) => byte & 0xff) === ours,
  '%%, %B, %n and %D work': ({ perl, source }) => perl === 'OOPS' && /%[%BnD]/.test(source),
  '\\s is a space and \\0 a NUL': ({ source, entry, ours }) =>
    /\\s|\\0(?!\d\d)/.test(source) || (entry.includes(':pc=\\0:') && ours.endsWith('\0')),
  'a value is never read as a delay': ({ source, rest }) =>
    source.startsWith('%.') && /\d/.test(String.fromCharCode(rest[1])),
  'escapes are read in one pass': ({ source }) => /\\136.|\^\\.|\\\\./.test(source),
  'a newline is a byte like any other': ({ method, source }) =>
    /\\n/.test(source) && (method === 'tgoto' || /^\d/.test(source)),
  '%. steps back along the right axis, and only for the cursor': ({ source, rest }) =>
    source.includes('%.') && rest.some((value) => [0, 4, 10].includes(value)),
};

describeWith([WHOLE_DATABASE, 'infocmp', TERM_CAP], 'on the termcap text of every entry in the database', () => {
  let entries;
  beforeAll(() => {
    const files = terminalNames();
    entries = infocmpEach('-C', files).map((entry, index) => {
      const [term, ospeed] = [entry.split(/[|:]/)[0], SPEEDS[index % SPEEDS.length]];
      return { file: files[index], term, entry, ospeed, terminal: tgetent({ term, ospeed, env: { TERMCAP: entry } }) };
    });
  }, 180_000);

  test('tgoto, tputs and tpad agree with Perl, but for the documented differences', () => {
    const jobs = entries.map(({ term, entry, ospeed, terminal }) => {
      const calls = [['tpad', '12.5*x', 3], ['tpad', '50x', 9], ['tpad', 'x', 1], ['tputs', 'zz', 1]]; // prettier-ignore
      for (const [name, value] of terminal.capabilities()) {
        if (typeof value !== 'string') continue;
        calls.push(['tputs', name, 1]);
        if (/^[\d.]/.test(value)) calls.push(['tputs', name, 0], ['tputs', name, 24]);
        if (/^(c[mshv]|CM|[AD]L|[DI]C|DO|LE|RI|UP|S[FR]|ec|rp|ts)$/.test(name)) {
          calls.push(...POSITIONS.map((position) => ['tgoto', name, ...position]));
        }
      }
      return { term, entry, ospeed, calls };
    });
    const answers = askPerl(jobs);
    const counts = { same: 0 };
    const unexplained = [] as string[];
    jobs.forEach(({ term, entry, calls }, job) => {
      const { terminal } = entries[job];
      calls.forEach(([method, name, ...rest], call) => {
        const ours = terminal[method](name, ...rest);
        const perl = answers[job][call] ?? undefined;
        if (ours === perl) return counts.same++;
        const source = /^(\\.|\^[^:]|[^:])*/.exec(entry.split(`:${name}=`)[1] ?? '')![0];
        const found = { term, entry, method, name, rest, source, ours, perl };
        const reason = Object.keys(DIFFERENCES).find((key) => DIFFERENCES[key](found));
        if (reason) counts[reason] = (counts[reason] ?? 0) + 1;
        else unexplained.push(JSON.stringify(found));
      });
    });
    expect(unexplained.slice(0, 20)).toEqual([]);
    expect(counts.same).toBeGreaterThan(100_000);
    expect(Object.keys(counts).sort()).toEqual(['same', ...Object.keys(DIFFERENCES)].sort());
  }, 180_000);

  test('cursor addresses are those of terminfo, also where Perl differs', () => {
    let checked = 0;
    for (const { file, term, entry } of entries) {
      const info = loadTerminfo(file, { env: {} });
      const fromText = tgetent({ term, ospeed: 115200, env: { TERMCAP: entry } });
      // Terminfo's `%2d` pads with spaces, which termcap cannot do.
      if (!fromText.get('cm') || /%[23]d/.test(`${info.get('cup')}`)) continue;
      const expected = { term, bytes: info.format('cup', 17, 63) };
      expect({ term, bytes: fromText.tgoto('cm', 63, 17) }).toEqual(expected);
      checked++;
    }
    expect(checked).toBeGreaterThan(1400);
  });

  test('with no termcap file, terminfo gives the same capabilities', () => {
    const different = [] as string[];
    for (const { file, terminal } of entries) {
      const derived = tgetent({ term: file, ospeed: 9600, env: { TERMPATH: '/nonexistent' } });
      for (const [name, value] of terminal.capabilities()) {
        const ours = derived.get(name);
        // Left out: what stays in terminfo's syntax, and the few strings whose delay infocmp takes from a mistyped mark.
        if (ours === value || /%[pg]|<[\d.]+\*\/?>/.test(`${ours}`)) continue;
        // Beyond the common terminals, ncurses has more ways of rewriting `me` than we do.
        if (name !== 'me' || /^(xterm|xterm-256color|vt100|vt220|linux|screen|tmux|rxvt|putty)$/.test(file)) {
          different.push(JSON.stringify({ file, name, value, ours }));
        }
      }
    }
    expect(different).toEqual([]);
  });
});
