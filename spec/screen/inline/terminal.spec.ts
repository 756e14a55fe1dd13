import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PRISTINE } from '../../support/emulator';
import { environment, program, ROOT, run, RUNTIME } from '../../support/session';
import { finished, inView, launched, PRELUDE } from './programs';
import { numbered } from './rig';

test('Enter does not move the view, and is still there for the shell', async () => {
  const { shell, output, touch } = await launched(inView(`await sign('end', () => draw(view, 'one', 'two'));`));
  await shell.shows('one\ntwo');
  shell.type('echo typed$((1 + 1))\r');
  expect(shell.stty('-a')).toMatch(/ icanon .*-echo /s);
  touch('end');
  await shell.shows('typed2');
  expect(output().slice(0, 3)).toEqual(['one', 'two', 'shell> typed2']);
  expect(shell.stty('-g')).toBe(shell.settings);
});

describe("another process's password prompt", () => {
  // The program outlives its view, because at exit Node itself puts back the settings that it started with.
  const waiting = `${inView(`draw(view, 'view'); report(1); await sign('end');`)} report(2); await sign('exit');`;
  const wait = (name) => `until [ -e ${name} ]; do sleep 0.02; done`;
  const prompt = `saved=$(stty -g </dev/tty); stty -echo </dev/tty; echo asking$((1)); ${wait('answer')};
    stty $saved </dev/tty; echo answered$((1)) >&2`.replace(/\s+/g, ' ');

  test.each([
    ['later', `% | (${wait('ask')}; ${prompt})`],
    ['earlier', `(${wait('ask')}; ${prompt}) >&2 | %`],
  ])('%s in the pipeline stays hidden when the view ends, and then brings the echo back', async (_, line) => {
    const { shell, touch } = await launched(waiting, `cd %folder; ${line}`);
    await shell.reported(1);
    touch('ask');
    await shell.shows('asking1');
    touch('end');
    await shell.reported(2);
    expect(shell.stty('-a')).toContain('-echo ');
    touch('answer');
    await shell.shows('answered1');
    expect(shell.stty('-g')).toBe(shell.settings);
    touch('exit');
  });

  test('earlier in the pipeline, which ends before the view, brings the echo back for good', async () => {
    const { shell, touch } = await launched(waiting, `cd %folder; (${prompt}) | (read asking; %)`);
    await shell.reported(1);
    touch('answer');
    await shell.shows('answered1');
    touch('end');
    await shell.reported(2);
    expect(shell.stty('-g')).toBe(shell.settings);
    touch('exit');
  });
});

describe.each(['keep', 'erase'])("with leave: '%s'", (leave) => {
  const kept = leave === 'keep' ? ['one', 'two'] : [];
  const ready = `view.setCursor({ row: 1, column: 1 }); draw(view, 'one', 'two'); console.log('log');`;

  test.each([
    ['a return', `await sign('end');`, 0],
    ['a throw', `await sign('end'); throw new Error('failed');`, 1],
    ['an uncaught error', `await sign('end'); setTimeout(() => { throw new Error('failed'); }); await sign('no');`, 1],
    ['process.exit', `await sign('end'); process.exit(3);`, 3],
    ['Ctrl-C', `await sign('no');`, 130],
    ['Ctrl-C in a loop that never awaits', `for (;;) view.render();`, 130],
    ['SIGTERM', `await sign('end'); process.kill(process.pid); await sign('no');`, 143],
  ])('what follows %s starts below the view', async (way, body, status) => {
    const { shell, output, touch } = await launched(inView(ready + body, { leave }));
    await shell.shows('log\none\ntwo');
    if (way.startsWith('Ctrl-C')) shell.type('\x03');
    else touch('end');
    expect(await shell.lastStatus()).toBe(status);
    expect(output().slice(0, kept.length + 1)).toEqual(['log', ...kept]);
    // Node begins an error's report with the file, Deno with the word "error", and Bun with numbered lines of source.
    expect(output()[kept.length + 1]).toMatch(/^(shell>|file:|error: | ?\d+ \| |Terminated|$)/);
    expect([shell.state(), shell.stty('-g')]).toEqual([PRISTINE, shell.settings]);
  });

  test('the guard leaves the view after SIGKILL', async () => {
    // The outer shell waits, so that its prompt does not race with the guard.
    const { shell, output } = await launched(
      `${PRELUDE}await tc.withConsole(() => tc.withInline(async (view) => {
        draw(view, 'one', 'two');
        process.kill(process.pid, 'SIGKILL');
      }, { leave: '${leave}' }), { guard: true });`,
      '(% || sleep 30) 2>/dev/null',
    );
    await shell.until(() => shell.output.includes('two') && shell.output.endsWith('\x1b[?25h'));
    await shell.feed();
    expect([output(), shell.state()]).toEqual([kept, PRISTINE]);
    expect(shell.cursor().row).toBe(shell.lines().length);
    shell.type('\x03');
  });
});

describe('job control', () => {
  const waiting = inView(`view.setCursor({ row: 1, column: 0 }); draw(view, 'one', 'two'); report(process.pid);
    await sign('log', () => draw(view, 'one', 'two'));
    console.log('log');
    await sign('end', () => view.render());`);

  test('Ctrl-Z erases the view, and fg draws it below what was printed', async () => {
    const { shell, output, touch } = await launched(waiting);
    await shell.shows('one\ntwo');
    shell.type('\x1a');
    await shell.prompt();
    expect(output()).toEqual([expect.stringContaining('Stopped'), 'shell>']);
    expect([shell.state(), shell.stty('-g')]).toEqual([PRISTINE, shell.settings]);
    shell.type('fg\r');
    await shell.shows(/fg\n.*\none\ntwo$/);
    ['log', 'end'].forEach(touch);
    await shell.prompt();
    expect(output().slice(3)).toEqual(['log', 'one', 'two', 'shell>']);
  });

  test("after SIGSTOP, the shell's lines are not erased", async () => {
    const { shell } = await launched(
      inView(`view.setCursor({ row: 2, column: 0 }); draw(view, 'a', 'b', 'c');
      process.kill(process.pid, 'SIGSTOP');
      await sign('end');`),
    );
    await shell.shows(/Stopped.*\nshell>$/);
    shell.type('fg\r');
    await shell.shows(/a\nb\nc$/);
    expect(shell.text()).toMatch(/Stopped.*\nshell> .*\na\nb\nc$/);
    shell.type('\x03');
  });

  test('in the background it is not stopped and draws nothing, until fg', async () => {
    const { shell, touch } = await launched(waiting, '% &');
    await shell.reported(1);
    touch('log');
    await shell.shows('log');
    expect(shell.output).not.toContain('\x1b');
    expect(shell.stty('-g')).toBe(shell.settings);
    shell.type('fg\r');
    await shell.shows('one\ntwo');
    expect(shell.stty('-a')).toContain('-echo ');
    touch('end');
    await shell.prompt();
    expect(shell.stty('-g')).toBe(shell.settings);
  });

  test('after Ctrl-Z and bg, it ends without drawing again', async () => {
    const { shell, touch } = await launched(waiting);
    await shell.shows('one\ntwo');
    shell.type('\x1a');
    await shell.prompt();
    const from = shell.output.length;
    shell.type('bg; wait; echo over$((1))\r');
    ['log', 'end'].forEach(touch);
    await shell.shows('log\n');
    await shell.shows('over1');
    expect(shell.output.slice(from)).not.toMatch(/\x1b|two/);
    expect(shell.stty('-g')).toBe(shell.settings);
  });

  test("during withoutConsole, its callback's output passes and the rest waits", async () => {
    const session = await finished(`${PRELUDE}await tc.withConsole((con) => tc.withInline(async (view) => {
      draw(view, 'view');
      const rest = delay(1).then(() => console.log('rest'));
      await con.withoutConsole(async () => { await rest; console.log('callback'); });
    }));`);
    expect(session.lines()).toEqual(['callback', 'rest', 'view']);
  });
});

describe('redirected output', () => {
  const source = inView(`draw(view, 'a first frame that is long');
    view.print([{ text: 'live: ' + view.live, style: { bold: true } }]);
    console.log('log');
    await delay(100);
    view.clear();
    view.put(0, 0, 'last', { fg: 'red' });
    view.render();`);
  const piped = (text) => spawnSync(RUNTIME, [program(text).path], { encoding: 'utf8', env: environment({ CI: '1' }) });

  test('with no terminal gives plain lines, and the last frame once', () => {
    expect(piped(source)).toMatchObject({ stdout: 'live: false\nlog\nlast\n', stderr: '', status: 0 });
  });

  test('with no terminal still has the last frame after process.exit', () => {
    expect(piped(inView(`draw(view, 'last'); process.exit();`)).stdout).toBe('last\n');
  });

  test('with no terminal loses no line to a slow reader when the process exits', async () => {
    const lines = inView(`draw(view, 'last');
      for (let n = 0; n < 20_000; n++) n === 9 ? process.stderr.write('line\\n') : view.print('line ' + n);
      process.exit();`);
    const { shell } = await launched(lines, `% 2>&1 | (sleep 1; echo "counted $(grep -c '^l')")`);
    await shell.shows(/counted \d+/);
    expect(shell.text()).toContain('counted 20001');
  });

  test.each(['% 2>&1 | cat', 'cd %folder; % > log 2>&1; cat log'])(
    'that has been ended still gets lines: %s',
    async (command) => {
      const ending = inView(
        `draw(view, 'last'); view.print('one'); process.stdout.end('two\\n'); view.print('three');`,
      );
      const { shell, output } = await launched(ending, command);
      await shell.shows(/last\nshell>$/);
      expect(output()).toEqual(['one', 'two', 'three', 'last', 'shell>']);
    },
  );

  test('with TERM=dumb gives plain lines', async () => {
    expect((await finished(source, { env: { TERM: 'dumb' } })).output).toBe('live: false\r\nlog\r\nlast\r\n');
  });

  test('to a file is left alone, while the view shows on standard error', async () => {
    const { shell, output, folder } = await launched(source, 'cd %folder; % > log');
    await shell.shows(/last\nshell>$/);
    expect([output(), readFileSync(join(folder, 'log'), 'utf8')]).toEqual([['live: true', 'last', 'shell>'], 'log\n']);
  });

  test('that comes back through a pipe does not land on the view', async () => {
    const { shell, output } = await launched(source, '% | cat');
    await shell.shows(/last\nshell>$/);
    expect(output()).toEqual(['live: true', 'log', 'last', 'shell>']);
  });

  test.each([
    ['bytes with an unfinished line', `process.stdout.write(Buffer.from('one\\ntwo'))`, '% | cat'],
    ['standard error', `console.error('one\\ntwo')`, '(% 2>&1 >&3 | cat) 3>&1'],
  ])('that comes back as %s does not land on the view', async (_, write, line) => {
    const writing = inView(`draw(view, 'a long first row', 'a long second row'); ${write}; await sign('end');`);
    const { shell, output, touch } = await launched(writing, line);
    await shell.shows(/two.*\n.*second row/s);
    touch('end');
    await shell.prompt();
    expect(output()).toEqual(['one', 'two', 'a long first row', 'a long second row', 'shell>']);
  });

  test('that comes back steadily for a long time does not land on the view either', async () => {
    const steady = inView(`for (let n = 0; n < 200; n++) {
      console.log('log', n);
      await delay(5);
      draw(view, 'a long bar ' + n);
    }
    await delay(100);`);
    const { shell, output } = await launched(steady, '% | cat');
    await shell.shows(/bar 199\nshell>$/);
    expect(output()).toEqual([...numbered('log', 200), 'a long bar 199', 'shell>']);
  });

  test('that is a flood of data does not keep the view away', async () => {
    const flood = inView(`await sign('end', () => { console.log('x'.repeat(20_000)); draw(view, 'exporting'); });`);
    const { shell, touch } = await launched(flood, '% | cat >/dev/null');
    await shell.shows('exporting');
    touch('end');
    await shell.prompt();
  });

  test('of standard error leaves the view on standard output', async () => {
    const { shell, output } = await launched(source, '% 2>/dev/null </dev/null');
    await shell.shows(/last\nshell>$/);
    expect(output()).toEqual(['live: true', 'log', 'last', 'shell>']);
  });
});

test('the views of two copies of the package stack', async () => {
  const session = run(
    `${PRELUDE}await sign('copied');
    const other = await import('./copy/index.js');
    await tc.withInline((first) => other.withInline(async (second) => {
      draw(first, 'first');
      second.put(0, 0, 'se\\u0301cond', { link: 'https://example.com/' });
      second.render();
      console.log('log');
      await sign('end');
    }, { leave: 'erase' }));`.replace('await sign', `report(import.meta.url); await sign`),
  );
  const [url] = await session.reported(1);
  cpSync(join(ROOT, 'dist'), new URL('copy', url).pathname, { recursive: true });
  session.touch('copied');
  await session.shows('log\nfirst\nse\u0301cond');
  session.touch('end');
  await session.exit();
  expect([session.lines(), session.state()]).toEqual([['log', 'first'], PRISTINE]);
});
