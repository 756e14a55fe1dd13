import { describeWith, UNIX } from '../support/needs';
import { run, Session } from '../support/session';

describeWith([UNIX, 'infocmp'], "on a terminal, with the system's database", () => {
  test("the example in Perl's manual runs", async () => {
    const session = run(`
      import { tgetent } from 'text-console/termcap';
      const terminal = tgetent({ ospeed: 38400 });
      terminal.trequire('ce', 'ku', 'kd');
      console.log('one\\ntwo\\nthree');
      terminal.tgoto('cm', 0, 1, process.stdout);
      terminal.tputs('dl', 1, process.stdout);
      terminal.tgoto('cm', 7, 3, 1);
      terminal.tgoto('AF', 0, 196, 1);
      terminal.tpad('5red', 1, 1);`);
    expect(await session.exit()).toEqual({ code: 0, signal: 0 });
    expect(session.lines()).toEqual(['one', 'three', '', '       red']);
    expect(session.cell(3, 7).getFgColor()).toBe(196);
  });

  test('a long write to a non-blocking pipe loses nothing', async () => {
    const session = run(`
      import { spawnSync } from 'node:child_process';
      const child = \`process.stdout.write('');
        require('text-console/termcap').tgetent({ ospeed: 9600 }).tpad('x'.repeat(8e6), 1, 1);\`;
      const { stdout, status } = spawnSync(process.execPath, ['-e', child], { maxBuffer: 1e7 });
      report([stdout.length, status]);`);
    expect(await session.reported(1)).toEqual([[8e6, 0]]);
  });

  const example = (...args) => new Session(process.execPath, ['examples/capabilities.mjs', ...args], { rows: 100 });

  test('examples/capabilities.mjs describes the current terminal', async () => {
    const session = example();
    expect(await session.exit()).toEqual({ code: 0, signal: 0 });
    expect(session.text()).toMatch(/^xterm-256color.*Colours +256.*Scroll regions +yes.*\\E\[6;11H$/s);
  });

  test('it lists all of another terminal without acting on any', async () => {
    const session = example('--all', 'vt100');
    await session.exit();
    expect(session.text()).toMatch(/^vt100.* clear +\\E\[H\\E\[J\$<50>/s);
    expect(session.output).not.toContain('\x1b');
  });

  test('it reports an unknown terminal', async () => {
    const session = example('absent');
    expect((await session.exit()).code).toBe(1);
    expect(session.text()).toMatch(/^Unknown terminal 'absent'; searched/);
  });
});
