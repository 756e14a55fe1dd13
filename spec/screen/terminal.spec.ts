import { PRISTINE } from '../support/emulator';
import { describeWith, LINUX, UNIX } from '../support/needs';
import { program, run, Session } from '../support/session';

/** A program that draws once, and then runs `rest`. */
const drawing = (rest) => `
  await tc.withConsole(async (con) => {
    const screen = new tc.Screen(con);
    screen.put(0, 0, 'first', { fg: 'red' });
    screen.put(1, 2, 'second');
    screen.render();
    ${rest}
  }, { altScreen: true });`;

const PICTURE = 'first\n  second';

describeWith([UNIX], 'a screen on a pty', () => {
  test.each(['raw', 'rare', 'cooked'])('draws and scrolls alike in %s mode', async (mode) => {
    const session = run(
      `tc.withConsole((con) => {
        const screen = new tc.Screen(con);
        for (let top = 0; top < 3; top++) {
          for (let row = 0; row < 4; row++) screen.put(row, row + top, ' '.repeat(top) + 'row'.repeat(5));
          screen.render();
        }
      }, '${mode}');`,
      { rows: 4, env: { TERM: 'vt100' } },
    );
    await session.exit();
    expect(session.lines()).toEqual([0, 1, 2, 3].map((row) => `${' '.repeat(row)}r   ${'row'.repeat(5)}`));
    expect(session.state()).toEqual(PRISTINE);
  });

  test('follows a resize', async () => {
    const session = run(
      drawing(`for await (const event of con.events()) {
        screen.put(screen.rows - 1, screen.columns - 5, screen.rows + 'x' + screen.columns);
        screen.render();
      }`),
    );
    await session.shows(PICTURE);
    session.resize(10, 30);
    await session.shows('10x30');
    expect(session.text()).toBe(`${PICTURE}${'\n'.repeat(8)}${'10x30'.padStart(30)}`);
  });

  test('draws nothing during a hand-over, and the last rendered frame after it', async () => {
    const session = run(
      drawing(`con.withoutConsole(() => {
        screen.put(2, 0, 'rendered away');
        screen.render();
        screen.put(3, 0, 'not rendered');
        console.log('handed over');
      });
      await con.getch();`),
    );
    await session.shows('rendered away');
    expect(session.text()).toBe(`${PICTURE}\nrendered away`);
    session.type('q');
    await session.exit();
    expect([session.text(), session.state()]).toEqual(['handed over', PRISTINE]);
  });

  test('repaints by itself after Ctrl-Z and fg', async () => {
    const { path } = program(drawing(`screen.put(3, 0, 'not rendered'); await con.getch();`));
    const session = new Session('sh', ['-i'], { env: { PS1: 'prompt ' } });
    session.type(`'${process.execPath}' '${path}'\r`);
    await session.shows(PICTURE);
    session.type('\x1a');
    await session.shows(/Stopped|Suspended/);
    expect(session.state()).toEqual(PRISTINE);
    session.type('fg\r');
    await session.shows(PICTURE);
    expect([session.text(), session.cell(0, 0).getFgColor(), session.state().cursorHidden]).toEqual([PICTURE, 1, true]);
  });
});

describeWith([LINUX], "a screen's descriptors", () => {
  test('do not grow with the consoles that draw, and are closed with the console', async () => {
    const session = run(`import { readdirSync, readlinkSync } from 'node:fs';
      const count = () => readdirSync('/proc/self/fd').filter((fd) => {
        try { return readlinkSync('/proc/self/fd/' + fd) === '/dev/tty'; } catch { return false; }
      }).length;
      const consoles = Array.from({ length: 20 }, () => tc.makeDefaultConsole());
      const before = count();
      for (const con of consoles) new tc.Screen(con).render();
      report(count() - before);
      for (const con of consoles) con.close();
      report(count() - before);`);
    expect(await session.reported(2)).toEqual([1, 0]);
  });

  test('are not needed where the runtime forbids opening the terminal again', async () => {
    const { path } = program(drawing('await con.getch();'));
    const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
    const session = new Session(process.execPath, [flag, '--allow-addons', '--allow-fs-read=*', '--no-warnings', path]);
    await session.shows(PICTURE);
    session.type('q');
    expect(await session.exit()).toEqual({ code: 0, signal: 0 });
  });
});
