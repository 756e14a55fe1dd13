import { execFileSync, spawnSync } from 'node:child_process';
import { PRISTINE } from '../support/emulator';
import { describeWith, LINUX, UNIX } from '../support/needs';
import { run, until } from '../support/session';
import { Shell } from '../support/shell';

const OPTIONS = "{ altScreen: true, mouse: 'move', paste: true, focus: true, enhancedKeys: true }";
const BUSY = {
  ...PRISTINE,
  screen: 'alternate',
  cursorHidden: true,
  styled: true,
  mouse: 'any',
  paste: true,
  focus: true,
};
const READS = ['await con.readEvent()', 'con.readEventSync()'];
const SPIN =
  "import { existsSync } from 'node:fs'; const spin = () => { while (!existsSync(new URL('go', import.meta.url))); };";

/** A program that changes all that it can, reports its process id, and then runs `body`. */
const busy = (body, before = '') => `${before}
  await tc.withConsole(async (con) => {
    con.hideCursor(); con.setCharacterAttribute(['red']); con.putstr('drawn'); report(process.pid);
    ${body}
  }, ${OPTIONS});`;

async function start(source, line?) {
  const shell = await Shell.start();
  shell.launch(source, line);
  const [pid] = await shell.reported(1);
  return { shell, pid };
}

async function startBusy(body, before?, line?) {
  const started = await start(busy(body, before), line);
  await started.shell.shows('drawn');
  expect(started.shell.state()).toEqual(BUSY);
  return started;
}

async function expectGivenBack(shell, status) {
  expect([await shell.lastStatus(), shell.stty('-g'), shell.state()]).toEqual([status, shell.settings, PRISTINE]);
}

const isGone = (pid) => {
  try {
    return !process.kill(pid, 0);
  } catch {
    return true;
  }
};

describeWith([UNIX, 'dash', 'stty', 'ps'], 'giving the terminal back', () => {
  test.each([
    ['return', 0],
    ['process.exit(3)', 3],
    ["throw new Error('bang')", 1],
    ["setImmediate(() => { throw new Error('bang'); }); await con.getch()", 1],
    ["Promise.reject(new Error('bang')); await con.getch()", 1],
    ['setImmediate(() => process.exit(4)); await con.getch()', 4],
    ['await new Promise(() => {})', 13],
  ])('on %s', async (ending, status) => {
    const { shell } = await startBusy(`await con.getch(); ${ending}`);
    shell.type('x');
    await expectGivenBack(shell, status);
    expect(/[Ee]rror: bang\n(.*\n)*? +at /.test(shell.text())).toBe(status === 1);
  });

  describe.each(READS)('during %s', (read) => {
    test.each([
      ['SIGINT', 2],
      ['SIGTERM', 15],
      ['SIGHUP', 1],
      ['SIGQUIT', 3],
    ])('on %s', async (signal, number) => {
      const { shell, pid } = await startBusy(read);
      process.kill(pid, signal);
      await expectGivenBack(shell, 128 + number);
    });

    test.each(['\x03', '\x1b[99;5u', '\x1b[27;5;99~'])('on Ctrl-C sent as %j', async (keys) => {
      const { shell } = await startBusy(read);
      shell.type(keys);
      await expectGivenBack(shell, 130);
    });

    test('signal-exit runs too, and the process still dies by the signal', async () => {
      const slowHandler = `import { onExit } from 'signal-exit';
        onExit((_, signal) => { for (const end = Date.now() + 20; Date.now() < end; ); report(signal); });`;
      const session = run(busy(read, slowHandler));
      process.kill((await session.reported(1))[0], 'SIGTERM');
      expect([await session.exit(), session.reports()[1], session.state()]).toEqual([
        { code: 0, signal: 15 },
        'SIGTERM',
        PRISTINE,
      ]);
    });

    test("the application's own listener decides, once for each signal", async () => {
      const { shell } = await startBusy(
        `report(${read}); await new Promise((go) => setTimeout(go, 20)); report('on'); ${read}`,
        "process.once('SIGINT', () => report('heard'));",
      );
      const settings = shell.stty('-g');
      shell.type('\x03');
      await shell.reported(2);
      shell.type('k');
      expect((await shell.reported(4)).slice(1)).toMatchObject(['heard', { key: 'k' }, 'on']);
      expect([shell.stty('-g'), shell.state()]).toEqual([settings, BUSY]);
      shell.type('\x03');
      await expectGivenBack(shell, 130);
    });

    test.each(['\x1a', '\x1b[122;5u'])('on Ctrl-Z sent as %j, and takes it again on fg', async (keys) => {
      const { shell } = await startBusy(`for (let event; event?.key !== 'q'; ) report(event = ${read});`);
      for (const round of [1, 2]) {
        shell.type(keys);
        await shell.shows(/Stopped.*(\n.*)?\nshell>$/);
        expect([shell.stty('-g'), shell.state()]).toEqual([shell.settings, PRISTINE]);
        // What the user changes meanwhile is what the program must give back next time.
        shell.stty('kill', round === 1 ? '^X' : '^U');
        shell.settings = shell.stty('-g');
        shell.type('fg\r');
        await shell.reported(1 + round);
        await shell.until(() => shell.state().mouse === 'any');
        expect([shell.state(), shell.stty('-a')]).toEqual([BUSY, expect.stringContaining('-icanon')]);
      }
      shell.type('q');
      await expectGivenBack(shell, 0);
      expect(
        shell
          .reports()
          .slice(1)
          .map(({ type }) => type),
      ).toEqual(['resume', 'resume', 'key']);
    });

    test('after SIGSTOP, it sets the terminal up again', async () => {
      const { shell, pid } = await startBusy(`report(${read}); await con.getch()`);
      const settings = shell.stty('-g');
      process.kill(pid, 'SIGSTOP');
      await shell.prompt();
      shell.stty(shell.settings);
      shell.type('fg\r');
      expect([(await shell.reported(2))[1], shell.stty('-g')]).toEqual([{ type: 'resume' }, settings]);
      shell.type('q');
      await until(() => isGone(pid));
      await expectGivenBack(shell, 0);
    });

    test('when the terminal vanishes, reads give EOF and nothing throws', async () => {
      const session = run(
        `process.on('SIGHUP', () => {}); ${busy(`report(${read}); report(${read}); con.putstr('lost'); con.queryScreenSize();`)} report('left');`,
      );
      await session.shows('drawn');
      session.child._socket.destroy();
      expect((await session.reported(4)).slice(1)).toEqual(['<EOF>', '<EOF>', 'left']);
      expect(await session.exit()).toEqual({ code: 0, signal: 0 });
    });
  });

  test('an enhanced Ctrl-C interrupts a program that is not reading', async () => {
    const { shell } = await startBusy('await new Promise((go) => setTimeout(go, 60_000))');
    shell.type('\x1b[99;5u');
    await expectGivenBack(shell, 130);
  });

  test('an enhanced Ctrl-C interrupts a loop that only writes', async () => {
    const { shell } = await startBusy("for (;;) con.putstr('')");
    shell.type('\x1b[99;5u');
    await expectGivenBack(shell, 130);
  });

  test('an enhanced Ctrl-C works again after a line was typed in cooked mode', async () => {
    const wait = "while (!existsSync(new URL('go', import.meta.url))) await new Promise((go) => setTimeout(go, 5))";
    const session = run(
      busy(
        `await withTerminalMode(0, 'cooked', async () => { report(1); ${wait}; }); report(2); await new Promise((go) => setTimeout(go, 60_000))`,
        `${SPIN} import { withTerminalMode } from 'text-console/termios';`,
      ),
    );
    await session.reported(2);
    session.type('line\r');
    await session.shows('line');
    session.touch('go');
    await session.reported(3);
    session.type('\x1b[99;5u');
    expect(await session.exit()).toEqual({ code: 0, signal: 2 });
  });

  test.each([1, 100_000])(
    'a signal ends a process whose terminal has stopped reading writes of %d bytes',
    async (length) => {
      const session = run(
        `await tc.withConsole(async (con) => { report(0); for (;;) { con.putstr('x'.repeat(${length})); await null; } });`,
      );
      session.child.pause();
      await session.reported(1);
      const stateOf = () => spawnSync('ps', ['-o', 'stat=', '-p', session.child.pid], { encoding: 'utf8' }).stdout;
      await until(() => stateOf().startsWith('S'));
      session.child.kill('SIGTERM');
      // On macOS the process cannot finish exiting until its output is read. `ps` shows it as exiting meanwhile.
      await until(() => /[EZ]|^$/.test(stateOf()));
      session.child.resume();
      expect(await session.exit()).toEqual({ code: 0, signal: 15 });
    },
  );

  test('in raw mode an enhanced Ctrl-C is a key', async () => {
    const { shell } = await start(
      "await tc.withConsole(async (con) => { report(0); report(await con.getch()); }, { mode: 'raw', enhancedKeys: true });",
    );
    shell.type('\x1b[99;5u');
    await expectGivenBack(shell, 0);
    expect(shell.reports()).toEqual([0, '\x03']);
  });

  test.each([
    ['before a synchronous read', 'tc.withConsole((con) => { report(0); spin(); con.getchSync(); })'],
    ['before a synchronous return', 'tc.withConsole(() => { report(0); spin(); })'],
    [
      'before an asynchronous return',
      'await tc.withConsole(async () => { await new Promise((go) => setTimeout(go, 5)); report(0); spin(); })',
    ],
    [
      'with only the cursor hidden',
      'const con = tc.makeDefaultConsole(); con.hideCursor(); report(0); spin(); con.showCursor()',
    ],
    [
      'before a hand-over',
      'await tc.withConsole(async (con) => { await new Promise((go) => setTimeout(go, 5)); report(0); spin(); await con.withoutConsole(() => new Promise((go) => setTimeout(go, 20_000))); })',
    ],
    [
      "before terme's end",
      "import { terme } from 'text-console/terme'; const paper = terme.begin(); await terme.input(0.005); report(0); spin(); terme.end(paper); await new Promise((go) => setTimeout(go, 20_000))",
    ],
    [
      "after terme's end",
      "import { terme } from 'text-console/terme'; const paper = terme.begin(); await terme.input(0.005); terme.end(paper); report(0); for (;;);",
    ],
    ['in a loop that only writes', "tc.withConsole((con) => { report(0); for (;;) con.putstr(''); })"],
    [
      'in a loop that only renders',
      'tc.withConsole((con) => { const screen = new tc.Screen(con); report(0); for (;;) screen.render(); })',
    ],
    ['in a loop that only styles', 'tc.withConsole((con) => { report(0); for (;;) con.resetCharacterAttribute(); })'],
    [
      'after a key',
      "await tc.withConsole(async (con) => { con.write('\\x1b[5n'); await con.readEvent(); report(0); spin(); con.getchSync(); })",
    ],
    [
      'after removeAllListeners',
      "await tc.withConsole(async (con) => { process.removeAllListeners('SIGINT'); await new Promise((go) => setTimeout(go, 5)); con.chready(); report(0); spin(); con.getchSync(); })",
    ],
    ['in a loop on chready', 'tc.withConsole((con) => { report(0); for (;;) con.chready(); })'],
  ])('a signal that comes while the program is busy %s is not lost', async (_, source) => {
    const session = run(`${SPIN} ${source}; report('survived');`);
    await session.reported(1);
    for (let twice = 0; twice < 2; twice++) session.child.kill('SIGINT');
    session.touch('go');
    expect([await session.exit(), session.reports()]).toEqual([{ code: 0, signal: 2 }, [0]]);
  });

  test('a listener added just after the terminal is given back gets its signal', async () => {
    const session = run(`import { terme } from 'text-console/terme';
      const paper = terme.begin(); await terme.input(0.005); terme.end(paper);
      const timer = setInterval(() => {}, 1000);
      process.once('SIGTERM', () => (report('heard'), clearInterval(timer)));
      process.kill(process.pid, 'SIGTERM');`);
    expect([await session.exit(), session.reports()]).toEqual([{ code: 0, signal: 0 }, ['heard']]);
  });

  test('on a signal in the middle of a batch', async () => {
    const { shell, pid } = await start(`const con = tc.makeDefaultConsole(); con.hideCursor();
      await con.batch(() => (con.showCursor(), report(process.pid), new Promise((go) => setTimeout(go, 60_000))));`);
    process.kill(pid, 'SIGTERM');
    await expectGivenBack(shell, 143);
  });

  test('a console closed by an exit listener is undone only once', async () => {
    const session = run(
      "const con = tc.makeDefaultConsole(); con.setTitle('x'); process.on('exit', () => con.close());",
    );
    await session.exit();
    expect(session.output).toBe('\x1b[22;0t\x1b]2;x\x07\x1b[23;0t');
  });

  test('after a hang-up outside any scope, withConsole still works and the process ends well', async () => {
    const session = run(`process.on('SIGHUP', () => {}); const con = tc.makeDefaultConsole(); report(0);
      report([await con.getch(), await con.withConsole(() => con.getch())]);`);
    await session.reported(1);
    session.child._socket.destroy();
    expect([await session.exit(), session.reports()[1]]).toEqual([{ code: 0, signal: 0 }, ['<EOF>', '<EOF>']]);
  });

  test('changes made outside withConsole are undone at exit', async () => {
    const { shell } = await start(
      "const con = tc.makeDefaultConsole(); con.hideCursor(); con.setCharacterAttribute(['red']); report(0);",
    );
    await expectGivenBack(shell, 0);
  });

  test.each(['', "import { onExit } from 'signal-exit'; onExit(() => {});"])(
    'a stopped job can be killed %s',
    async (before) => {
      const { shell, pid } = await startBusy('await con.getch()', before);
      shell.type('\x1a');
      await shell.shows('Stopped');
      process.kill(pid, 'SIGTERM');
      process.kill(pid, 'SIGCONT');
      await shell.until(() => (shell.type('\r'), isGone(pid)));
      expect([shell.stty('-g'), shell.state()]).toEqual([shell.settings, PRISTINE]);
    },
  );

  test('after bg, it leaves the terminal alone until fg', async () => {
    const { shell } = await startBusy('await con.getch()');
    shell.type('\x1a');
    await shell.shows('Stopped');
    shell.type('bg\r');
    await shell.until(() => (shell.type('jobs\r'), /Stopped \(tty output\)/.test(shell.text())));
    expect([shell.stty('-g'), shell.state()]).toEqual([shell.settings, PRISTINE]);
    shell.type('fg\r');
    await shell.until(() => shell.state().mouse === 'any');
    shell.type('q');
    await expectGivenBack(shell, 0);
  });

  test('Ctrl-Z works under a parent that stops first, as npm does', async () => {
    const { shell } = await start(
      'await tc.withConsole(async (con) => { report(0); for (;;) report(await con.readEvent()); }, { altScreen: true });',
      '(%; true)',
    );
    shell.type('\x1a');
    await shell.until(
      () =>
        shell.state().screen === 'normal' && shell.stty('-g') === shell.settings && shell.output.includes('Stopped'),
    );
    shell.type('fg\r');
    expect((await shell.reported(2))[1]).toEqual({ type: 'resume' });
    expect(shell.stty('-a')).toContain('-icanon');
  });

  test('Ctrl-Z with no shell to return to carries on', async () => {
    const session = run(busy('report(await con.readEvent()); report(await con.getch())'));
    await session.reported(1);
    session.type('\x1a');
    await session.reported(2);
    session.type('k');
    expect((await session.reported(3)).slice(1)).toEqual([{ type: 'resume' }, 'k']);
  });

  test.each(['return', 'process.exit()'])('reports still on their way at %s never reach the shell', async (ending) => {
    const { shell } = await startBusy(`await con.getch(); ${ending}`);
    // The terminal is slow: these were sent before it saw the request to stop.
    shell.xterm.parser.registerCsiHandler({ prefix: '<', final: 'u' }, () => {
      for (const end = Date.now() + 50; Date.now() < end;);
      shell.type('\x1b[113;1:3u\x1b[<35;1;1M'.repeat(20));
      return true;
    });
    shell.type('q');
    await expectGivenBack(shell, 0);
    expect(shell.output).not.toMatch(/35;1;1M|113;1/);
  });

  test('a terminal that never answers only delays the end', async () => {
    const { shell } = await startBusy('await con.getch()');
    shell.answers = false;
    shell.type('q');
    await expectGivenBack(shell, 0);
  });

  describe.each([
    ['spawnSync', "spawnSync('sh', child, { stdio: 'inherit' })"],
    ['spawn', "once(spawn('sh', child, { stdio: 'inherit' }), 'exit')"],
  ])('a child started with %s inside withoutConsole', (_, launch) => {
    const before = `import { spawn, spawnSync } from 'node:child_process'; import { once } from 'node:events';
      const child = ['-c', 'echo edit$((1+1)) pid=$$.; read line; echo got:$line'];`;
    const body = `await con.getch(); const waiting = con.getch();
      const clock = setInterval(() => con.putstr('\\rtick'), 1);
      await con.withoutConsole(() => ${launch});
      clearInterval(clock); report('back'); report(await waiting);`;

    async function handOver() {
      const { shell } = await startBusy(body, before);
      shell.type('e');
      await shell.shows('edit2');
      expect([shell.stty('-g'), shell.state()]).toEqual([shell.settings, PRISTINE]);
      return shell;
    }

    async function finish(shell) {
      shell.type('every byte\r');
      await shell.reported(2);
      // Until the screen has caught up, an earlier prompt could be taken for the last one.
      await shell.until(() => shell.state().screen === 'alternate');
      shell.type('k');
      await expectGivenBack(shell, 0);
      expect([shell.reports()[2], shell.text()]).toEqual(['k', expect.stringContaining('got:every byte')]);
      expect(shell.text()).not.toContain('tick');
    }

    test('gets every byte, and nothing paints over it', async () => finish(await handOver()));

    test('stops and continues with its parent', async () => {
      const shell = await handOver();
      shell.type('\x1a');
      await shell.shows('Stopped');
      // A child that has not acted on the signal yet would take the first byte that is typed.
      const [, child] = await shell.shows(/pid=(\d+)\./);
      await shell.until(() => /^\s*T/.test(execFileSync('ps', ['-o', 'stat=', '-p', child], { encoding: 'utf8' })));
      shell.type('fg\r');
      await finish(shell);
    });
  });
});

// Elsewhere Node's handler cannot be put back safely, and the default action takes its place.
describeWith([LINUX, 'dash', 'stty'], 'on Linux', () => {
  test("afterwards, Node's own reset on SIGTERM still works", async () => {
    const { shell, pid } = await start(
      'tc.withConsole(() => {}); process.stdin.setRawMode(true); process.stdin.resume(); report(process.pid);',
    );
    process.kill(pid, 'SIGTERM');
    await expectGivenBack(shell, 143);
  });
});
