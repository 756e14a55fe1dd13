import { Screen } from '../../lib';
import { streamConsole } from '../support/streams';

test.each([
  [
    'an inner scope has rendered',
    (con, screen) => con.withConsole(() => screen.render(), { mouse: true, altScreen: true }),
  ],
  ['a line was cleared', (con) => (con.moveCursorTo(5, 0), con.clearToEol())],
  [
    'another screen was shown in a hand-over',
    (con) => con.withoutConsole(() => con.withConsole(() => new Screen(con).render(), { altScreen: true })),
  ],
])('the frame comes back after a hand-over, though %s', async (_, meanwhile) => {
  const { con, emulator } = streamConsole();
  await con.withConsole(
    async () => {
      const screen = new Screen(con);
      screen.put(0, 0, 'frame');
      screen.render();
      meanwhile(con, screen);
      con.withoutConsole(() => {});
      await emulator.feed();
      expect(emulator.lines()).toEqual(['frame']);
    },
    { altScreen: true },
  );
});

test('attributes set by raw output do not reach a later frame, even after one with no change', async () => {
  const { con, emulator } = streamConsole();
  const screen = new Screen(con);
  screen.render();
  con.write('\x1b[31m');
  screen.render();
  screen.put(0, 0, 'x');
  screen.render();
  await emulator.feed();
  expect([emulator.lines(), emulator.cell(0, 0).getFgColor()]).toEqual([['x'], -1]);
});
