import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, LINUX, UNIX } from '../support/needs';
import { program, ROOT, scratch } from '../support/session';
import { Shell } from '../support/shell';

const GO = `import { existsSync } from 'node:fs';
  const go = async () => { while (!existsSync(new URL('go', import.meta.url))) await new Promise((next) => setTimeout(next, 5)); };`;
const READLINE = "import { createInterface } from 'node:readline/promises';";
const readsByKey = (shell) => /-icanon/.test(shell.stty('-a'));

async function start(source, line?) {
  const shell = await Shell.start();
  shell.launch(source, line);
  await shell.reported(1);
  return shell;
}

describeWith([UNIX, 'dash', 'stty'], 'sharing the terminal', () => {
  test.each(['await con.getch()', 'con.getchSync()'])(
    '%s gets its mode back when a Node producer exits',
    async (read) => {
      const producer = program(`${GO} report(0); await go();`);
      const shell = await Shell.start();
      // The producer must have noted the shell's settings before ours are made.
      shell.launch(
        `import { existsSync } from 'node:fs'; while (!existsSync('${producer.folder}/reports'));
      await tc.withConsole(async (con) => { report(0); report(${read}); });`,
        `("$NODE" '${producer.path}'; touch '${producer.folder}/ended') | %`,
      );
      await shell.reported(1);
      writeFileSync(join(producer.folder, 'go'), '');
      await shell.until(() => existsSync(join(producer.folder, 'ended')) && readsByKey(shell));
      shell.type('§');
      expect(await shell.reported(2)).toEqual([0, '§']);
      await shell.expectGivenBack();
      expect(shell.text()).not.toContain('§');
    },
  );

  test('an ora spinner that started earlier may stop inside the scope', async () => {
    const shell = await start(`${GO} import ora from 'ora';
      const spinner = ora('working').start();
      await tc.withConsole(async (con) => { const key = con.getch(); report(0); await go(); spinner.stop(); report(1); report(await key); });
      report(tc.makeDefaultConsole().canonicalMode());`);
    shell.touch('go');
    await shell.reported(2);
    await shell.until(() => readsByKey(shell));
    shell.type('k');
    expect(await shell.reported(4)).toEqual([0, 1, 'k', true]);
    await shell.expectGivenBack();
  });

  test.each([
    ['before the scope', "ora('working').start();", '', ''],
    ['inside the scope', '', "ora('working').start();", ''],
    ['while the read waits', '', '', "ora('working').start();"],
  ])(
    'a read gets its keys, and Ctrl-C acts, with an ora spinner that started %s',
    async (_, before, inside, during) => {
      const shell = await start(`import ora from 'ora'; ${before}
      await tc.withConsole(async (con) => { ${inside} const key = con.getch(); ${during} report(0); report(await key); for (;;) report(await con.getch()); });`);
      shell.type('abc');
      expect(await shell.reported(4)).toEqual([0, 'a', 'b', 'c']);
      shell.type('\x03');
      await shell.prompt();
      await shell.expectGivenBack();
    },
  );

  test('a read gets its key beside an open readline interface, which works again afterwards', async () => {
    const shell = await start(`${READLINE} const lines = createInterface(process.stdin, process.stdout);
      report(await tc.withConsole((con) => (report(0), con.getch())));
      report(await lines.question('name?')); lines.close();`);
    shell.type('k');
    await shell.shows('name?');
    shell.type('bob\r');
    expect(await shell.reported(3)).toEqual([0, 'k', 'bob']);
    await shell.prompt();
    await shell.expectGivenBack();
  });

  test.each([{}, { mouse: true, enhancedKeys: true }])(
    'readline works inside a scope with %j while no read waits',
    async (options) => {
      const shell = await start(`${READLINE} await tc.withConsole(async (con) => {
      report(0); await con.getch(); await con.getch();
      const lines = createInterface(process.stdin, process.stdout);
      report(await lines.question('name?')); lines.close();
      report(await con.getch());
    }, ${JSON.stringify(options)});`);
      shell.type('ab');
      await shell.shows('name?');
      for (const typed of ['b', 'bo', 'bob']) {
        shell.type(typed.at(-1));
        await shell.shows(`name?${typed}`);
      }
      shell.type('\r');
      await shell.reported(2);
      shell.type('k');
      expect(await shell.reported(3)).toEqual([0, 'bob', 'k']);
    },
  );

  test.each([
    ['works between its reads', 'await con.getch()'],
    ['polls', 'con.chready() ? con.getchSync() : null'],
  ])('a program that %s gets every key beside a spinner', async (_, read) => {
    const shell = await start(`import ora from 'ora'; import { stat } from 'node:fs/promises'; ora('working').start();
      await tc.withConsole(async (con) => {
        let text = ''; con.chready(); report(0);
        while (!text.endsWith('.')) { text += (${read}) ?? ''; await stat('.'); }
        report(text);
      });`);
    shell.type('hello world.');
    expect(await shell.reported(2)).toEqual([0, 'hello world.']);
  });

  test.each(['con.chready()', 'con.getchSync({ timeoutMs: 0 })'])('a loop on %s gets its mode back', async (poll) => {
    const shell = await start(`tc.withConsole((con) => { report(0); while (!${poll}); report(1); });`);
    shell.stty(shell.settings);
    await shell.until(() => readsByKey(shell));
    shell.type('k');
    expect(await shell.reported(2)).toEqual([0, 1]);
  });

  describe.each([
    ['withConsole', 'tc.withConsole(open)'],
    ['withoutEchoing', "(await import('text-console/termios')).withoutEchoing(0, open)"],
    ['withInline', 'tc.withInline((view) => { view.put(0, 0, "view"); view.render(); return open(); })'],
  ])('raw mode that began inside %s', (_, scope) => {
    // The program lives on, because at exit Node itself puts back the settings that it started with.
    test('lasts while its reader does, and then leaves the first settings', async () => {
      const shell = await start(`${GO}
        let secret;
        const open = () => void (secret = new Promise((read) => process.stdin.setRawMode(true).once('data', read)));
        ${scope};
        report(0);
        report(String(await secret));
        process.stdin.setRawMode(false).pause();
        report(1);
        await go();`);
      shell.type('§');
      expect(await shell.reported(3)).toEqual([0, '§', 1]);
      expect(shell.stty('-g')).toBe(shell.settings);
      shell.touch('go');
      await shell.expectGivenBack();
      expect(shell.text()).not.toContain('§');
    });

    test('ends with the scope if nothing reads, and does not bring its settings back later', async () => {
      const shell = await start(`${GO}
        const open = () => void process.stdin.setRawMode(true);
        ${scope};
        report(tc.makeDefaultConsole().canonicalMode());
        process.stdin.setRawMode(false);
        report(0);
        await go();`);
      expect([await shell.reported(2), shell.stty('-g')]).toEqual([[true, 0], shell.settings]);
      shell.touch('go');
      await shell.expectGivenBack();
    });

    test.each([
      ['an exit', 'process.exit()', 0],
      ['a signal', 'process.kill(process.pid); await go()', 143],
    ])('is ended by %s in the scope', async (_, end, status) => {
      const shell = await start(`${GO}
        const open = async () => { process.stdin.setRawMode(true).on('data', () => {}); report(0); ${end}; };
        await ${scope};`);
      expect([await shell.lastStatus(), shell.stty('-g')]).toEqual([status, shell.settings]);
    });
  });

  test('raw mode that began inside scopes is off during withoutConsole, and then goes back to their mode', async () => {
    const shell = await start(`import { execSync } from 'node:child_process';
      const settings = () => execSync('stty -g </dev/tty', { encoding: 'utf8' }).trim();
      const first = settings();
      tc.withConsole(() => tc.withConsole((con) => {
        const ours = settings();
        process.stdin.setRawMode(true).on('data', () => {});
        const raw = settings();
        report([con.withoutConsole(settings) === first, settings() === raw]);
        process.stdin.setRawMode(false).pause();
        report([settings() === ours, ours === raw]);
      }), 'cooked');`);
    expect(await shell.reported(2)).toEqual([
      [true, true],
      [true, false],
    ]);
    await shell.expectGivenBack();
  });

  test('readline keeps its Ctrl-C after a read', async () => {
    const shell = await start(`${READLINE} await tc.withConsole(async (con) => {
      const lines = createInterface(process.stdin, process.stdout).on('SIGINT', () => report('heard'));
      await con.getch({ timeoutMs: 300 }); report(0); await lines.question('name?');
    });`);
    shell.type('\x03');
    expect(await shell.reported(2)).toEqual([0, 'heard']);
  });

  test.each([
    ['Ctrl-C in cooked mode', "'cooked'", (shell) => shell.type('\x03')],
    ['Ctrl-Z', "'rare'", (shell) => shell.type('\x1a')],
    ['SIGKILL with a guard', '{ guard: true }', (shell) => process.kill(shell.reports()[0], 'SIGKILL')],
  ])('with readline open since before the scope, %s leaves the shell in cooked mode', async (_, options, leave) => {
    const shell = await start(`${READLINE} createInterface(process.stdin, process.stdout);
      await tc.withConsole((con) => (report(process.pid), con.getch()), ${options});`);
    leave(shell);
    await shell.prompt();
    await shell.expectGivenBack();
  });

  test('a console on a stream that is still opening the terminal sets its modes', async () => {
    const shell = await start(`import { createReadStream } from 'node:fs';
      const con = new tc.Vt100Console({ iport: createReadStream('/dev/tty') });
      await con.withConsole(async () => { report(0); report(await con.getch()); });`);
    expect(readsByKey(shell)).toBe(true);
    shell.type('k');
    expect(await shell.reported(2)).toEqual([0, 'k']);
    await shell.expectGivenBack();
  });

  test('two copies of the package act as one', async () => {
    const copy = scratch();
    cpSync(join(ROOT, 'dist'), copy, { recursive: true });
    const shell = await start(`import other from '${copy}/index.js';
      await tc.withConsole((outer) => other.withConsole(async (inner) => {
        new tc.Screen(inner).render();
        report(other.Screen === tc.Screen);
        report([await inner.readEvent(), await outer.getch(), await inner.getch(), await outer.getch()]);
      }, { mode: 'rare', paste: true }), { altScreen: true, mouse: true });`);
    expect(shell.reports()).toEqual([false]);
    shell.type('\x1a');
    await shell.shows('Stopped');
    await shell.expectGivenBack();
    shell.type('fg\r');
    await shell.until(() => shell.state().paste);
    expect(shell.state()).toMatchObject({ screen: 'alternate', mouse: 'vt200' });
    shell.type('a\x1b[Bc');
    expect((await shell.reported(2))[1]).toEqual([{ type: 'resume' }, 'a', 'KEY_DOWN', 'c']);
    expect([await shell.lastStatus(), shell.output.match(/Stopped/g)]).toEqual([0, ['Stopped']]);
  });
});

describeWith([LINUX, 'dash', 'stty', 'setsid'], 'with no controlling terminal', () => {
  // `su -c` starts its command in a new session. Only root can run it without a password.
  const launchers = [
    'setsid -w %',
    ...(process.getuid?.() === 0 ? [`su -m -c "\\"$NODE\\" %folder/program.mjs"`] : []),
  ];

  test.each(launchers)('echo x | %s uses the terminal of standard error', async (launcher) => {
    const shell = await start(
      "await tc.withConsole(async (con) => { con.putstr('pick' + 1); report(0); report(await con.getch()); });",
      `echo x | ${launcher} > /dev/null`,
    );
    await shell.shows('pick1');
    shell.type('k');
    expect(await shell.reported(2)).toEqual([0, 'k']);
    await shell.expectGivenBack();
  });
});
