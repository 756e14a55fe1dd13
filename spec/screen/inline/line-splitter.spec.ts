import fc from 'fast-check';
import { LineSplitter } from '../../../lib/screen/inline/line-splitter';
import { history, InlineRig } from './rig';

const ROWS = 200;
/** What a view does between two pieces: it takes all from the start of the cursor's row, and later erases that. */
const VIEW = '\r\x1b[Jview\r\nrows\x1b[A\r\x1b[J';

const line = fc.constantFrom('a\n', 'longer\n', '\n', '\x1b[31mred\n', '\x1b[m');
const drawing = fc.constantFrom(
  ...[
    'text',
    '\r',
    '\x07',
    '\x1b]0;title\x07',
    '\x1bM',
    '\x1b7saved\x1b8',
    '\x1b7\x1b[2Bdown\x1b8',
    '\x1b[?7l',
    '\x1b[?7h',
  ],
  ...['A', '3A', '2F', 'B', '2E', 'G', '4G', 'C', 'D', 'K', '1K', '2K', 'J', '2J', 'H'].map((end) => `\x1b[${end}`),
);

test('however output draws and is cut, a view between its pieces does not change what it shows', () => {
  const writes = fc.array(fc.tuple(fc.oneof(line, drawing), fc.nat(12)), { maxLength: 30, size: 'max' });
  const property = fc.property(writes, (parts) => {
    const [alone, withView] = [0, 1].map(() => new InlineRig({ rows: ROWS, columns: 200 }));
    const splitter = new LineSplitter(() => ({ rows: 100, columns: 200 }));
    for (const rig of [alone, withView]) rig.show('earlier\r\n'.repeat(3));
    for (const [text, cut] of parts) {
      alone.show(text.replace('\n', '\r\n'));
      for (const write of [text.slice(0, cut), text.slice(cut)]) {
        const piece = splitter.add(write);
        if (piece !== '') withView.show(piece + VIEW);
      }
    }
    withView.show(splitter.startPassing());
    const seen = (rig) => [history(rig), rig.cursor(), rig.state()];
    expect(seen(withView)).toEqual(seen(alone));
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 100) });
});

test('private sequences that end like a move are passed on as they are', () => {
  const splitter = new LineSplitter(() => ({ rows: 24, columns: 80 }));
  splitter.fence();
  expect(splitter.add('\x1b[>1u\x1b[<u\x1b[?1A\x1b[2 Atext\n')).toBe('\x1b[>1u\x1b[<u\x1b[?1A\x1b[2 Atext\r\n');
});
