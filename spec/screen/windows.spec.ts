import fc from 'fast-check';
import { Screen, stringWidth, WindowsConsole } from '../../lib';
import { attach, fake } from '../support/kernel32-stand-in';

jest.mock('../../lib/windows/kernel32', () => require('../support/kernel32-stand-in'));

const [ROWS, COLUMNS] = [8, 30];
const { platform } = process;
beforeAll(() => Object.defineProperty(process, 'platform', { value: 'win32' }));
afterAll(() => Object.defineProperty(process, 'platform', { value: platform }));

test("random editing shows right through Windows's classic API, on a stand-in for kernel32", () => {
  const text = (maxLength) => fc.string({ unit: fc.constantFrom(...'abcdef  é漢'), maxLength, size: 'max' });
  const row = fc.nat(ROWS - 1);
  const edit = fc.record({
    row,
    opens: fc.option(row),
    at: fc.nat(12),
    removed: fc.nat(3),
    typed: text(3),
    line: text(60),
  });
  const page = fc.array(text(60), { minLength: ROWS, maxLength: ROWS });
  const mode = fc.constantFrom('raw' as const, 'rare' as const);
  const property = fc.property(mode, page, fc.array(edit, { maxLength: 20 }), (mode, [...lines], edits) => {
    attach({ rows: ROWS, columns: COLUMNS, height: 20, top: 5 });
    const con = new WindowsConsole({ vt: false });
    const screen = new Screen(con);
    con.withConsole(() => {
      for (const { row, opens, at, removed, typed, line } of edits) {
        lines[row] = lines[row].slice(0, at) + typed + lines[row].slice(at + removed);
        if (opens !== null) {
          lines.splice(row, 1);
          lines.splice(opens, 0, line);
        }
        screen.clear();
        lines.forEach((line, row) => screen.put(row, 0, line, line.length % 2 ? { bg: 'blue' } : {}));
        screen.render();
        const wanted = lines.map((line) => {
          const visible = [...line].filter((_, index) => stringWidth(line.slice(0, index + 1)) <= COLUMNS).join('');
          const colored = line.length % 2 ? Math.min(stringWidth(line), COLUMNS) : 0;
          return [visible.trimEnd(), '1'.repeat(colored).padEnd(COLUMNS, '0')];
        });
        const shown = fake.main.cells.slice(5, 5 + ROWS).map((cells) => [
          cells
            .map(({ text }) => text)
            .join('')
            .trimEnd(),
          cells.map(({ attributes }) => attributes >> 4).join(''),
        ]);
        expect([fake.main.top, shown]).toEqual([5, wanted]);
      }
    }, mode);
    con.close();
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
