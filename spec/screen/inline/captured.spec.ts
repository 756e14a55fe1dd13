import { PRISTINE } from '../../support/emulator';
import { run } from '../../support/session';
import { finished, inView, launched, PRELUDE } from './programs';
import { history, numbered } from './rig';

describe('captured output', () => {
  test('includes the last chunk of a stream, which is given to `end`', async () => {
    const session = await finished(
      inView(`draw(view, 'view'); process.stdout.write('one '); process.stdout.end('two\\n');`),
    );
    expect(session.lines()).toEqual(['one two', 'view']);
  });

  test('from a tight loop goes above the view, in order and in few writes; an unfinished line waits', async () => {
    const session = run(
      inView(`draw(view, 'the view');
        for (let n = 0; n < 900; n += 3) {
          console.log('line', n);
          console.error('line', n + 1);
          process.stdout.write('line ');
          process.stderr.write(n + 2 + '\\n');
        }
        process.stdout.write('unfinished');
        await sign('end');`),
    );
    await session.shows('line 899\nthe view');
    expect(session.output).not.toContain('unfinished');
    const updates = session.output.split('\x1b[?2026h').slice(1);
    expect(updates.length).toBeLessThan(60);
    // Whatever erases the view paints it again in the same update.
    expect(updates.filter((update) => update.includes('\x1b[J') && !update.includes('the view'))).toEqual([]);
    session.touch('end');
    await session.exit();
    expect(history(session)).toEqual([...numbered('line', 900), 'unfinished', 'the view']);
  });

  test('goes on with an unfinished line after a view that is erased', async () => {
    const session = await finished(`${inView(`draw(view, 'x'); process.stdout.write('one ');`, { leave: 'erase' })}
      console.log('line');`);
    expect(session.lines()).toEqual(['one line']);
  });

  test('shows before the program blocks', async () => {
    const session = run(inView(`draw(view, 'view'); console.log('a'); console.log('b'); for (;;);`));
    await session.shows('a\nb\nview');
    expect(session.status).toBeUndefined();
  });

  test('keeps colours that last for several lines, even under NO_COLOR, and they do not reach the view', async () => {
    const session = await finished(
      inView(`console.log('\\x1b[31mred');
        view.put(0, 0, 'view', { fg: 'blue' });
        view.render();
        view.print('printed');
        console.log('still red\\x1b[39m');
        console.log('plain');`),
      { env: { NO_COLOR: '1' } },
    );
    expect(session.lines()).toEqual(['red', 'printed', 'still red', 'plain', 'view']);
    expect([0, 1, 2, 3, 4].map((row) => session.cell(row, 0).getFgColor())).toEqual([1, -1, 1, -1, -1]);
  });

  test('keeps its encoding and its callbacks, and a wrong call still throws', async () => {
    const session = await finished(
      inView(`draw(view, 'view');
        const { stdout } = process;
        const bytes = Buffer.from('端末\\n');
        await new Promise((done) => stdout.write(bytes.subarray(0, 2), done));
        bytes.fill(0, 0, 2);
        stdout.write(new Uint8Array(bytes).subarray(2), (error) => report(['first', error]));
        stdout.write('6865780a', 'hex', (error) => report(['second', error]));
        stdout.setDefaultEncoding('base64').write('w6kK');
        for (const args of [[5], ['a', 'klingon']]) try { stdout.write(...args); } catch (error) { report(error.code); }`),
    );
    expect(session.lines()).toEqual(['端末', 'hex', 'é', 'view']);
    expect(session.reports()).toEqual([
      'ERR_INVALID_ARG_TYPE',
      'ERR_UNKNOWN_ENCODING',
      ['first', null],
      ['second', null],
    ]);
  });

  test('has `write` put back, and a wrapper that came meanwhile goes on working', async () => {
    const session =
      await finished(`const [original, wasOwn] = [process.stderr.write, Object.hasOwn(process.stderr, 'write')];
      ${inView(`draw(view, 'view');
        const { write } = process.stdout;
        process.stdout.write = (text) => write.call(process.stdout, text.toUpperCase());
        console.log('during');`)}
      process.stdout.write('after\\n');
      report([process.stderr.write === original, Object.hasOwn(process.stderr, 'write') !== wasOwn]);`);
    expect([session.lines(), session.reports()]).toEqual([['DURING', 'view', 'AFTER'], [[true, false]]]);
  });

  test('leaves the methods of the streams as they were', async () => {
    const session = await finished(`const methods = () => ['write', '_write', '_writev'].flatMap((name) =>
        [process.stdout[name], Object.hasOwn(process.stdout, name)]);
      const before = methods();
      ${inView(`console.log('log');`)}
      report(methods().every((value, index) => value === before[index]));`);
    expect(session.reports()).toEqual([true]);
  });

  test('is on the screen by the time that its callback is called, even in a burst', async () => {
    const session = run(
      inView(`draw(view, 'view');
        for (let n = 0; n < 9; n++) console.log('line', n);
        await new Promise((done) => process.stdout.write('last\\n', () => done(process.kill(process.pid, 'SIGKILL'))));`),
    );
    await session.exit();
    expect(session.lines()).toEqual([...numbered('line', 9), 'last', 'view']);
  });

  test('starts each line in the first column in raw mode', async () => {
    const session = await finished(`${PRELUDE}
      tc.withConsole(() => tc.withInline((view) => { draw(view, 'a', 'b'); console.log('one\\ntwo'); }), 'raw');`);
    expect(session.lines()).toEqual(['one', 'two', 'a', 'b']);
  });

  test('with no line break does not wait beyond the limit', async () => {
    const session = run(
      inView(`for (let n = 0; n < 1100; n++) process.stdout.write('端'.repeat(333)); await sign('end');`),
    );
    await session.shows('端端端');
    session.touch('end');
    await session.exit();
    expect(session.output.match(/端/g)).toHaveLength(1100 * 333);
  });

  test('is left alone without `capture`, and the view is drawn again below it', async () => {
    const session = await finished(
      'const { write, _write } = process.stdout;' +
        inView(
          `draw(view, 'a', 'b'); report(process.stdout.write !== write || process.stdout._write !== _write); console.log('log'); view.render();`,
          {
            capture: false,
          },
        ),
    );
    expect([session.lines(), session.reports()]).toEqual([['log', 'a', 'b'], [false]]);
  });
});

describe('captured output that draws', () => {
  /** Each step gets a turn of the event loop, and a frame, to itself. A string is written, and a list is printed. */
  const stepping = (steps, then = '') =>
    inView(`for (const step of ${JSON.stringify(steps)}) {
        draw(view, 'view', 'of two rows');
        typeof step === 'string' ? process.stdout.write(step) : view.print(step[0]);
        await delay(0);
      }
      ${then}`);

  test.each([
    ['moves up to change one row', ['a\nb\nc\n', '\x1b[3AA\n', 'B\n', '\x1b[1B', 'd\n'], ['A', 'B', 'c', 'd']],
    ['ends above its other rows', ['a\nb\nc\n', '\x1b[3FA\n'], ['A', 'b', 'c']],
    ['erases its rows', ['a\nb\n', '\x1b[2K\x1b[1A\x1b[2K\x1b[1A\x1b[2K\x1b[Gc\n'], ['c']],
    ['would move up to a printed line', ['a\nb\n', ['printed'], '\x1b[2AA\nB\n'], ['a', 'b', 'printed', 'A', 'B']],
    ['would go back above one', ['\x1b7a\n', ['printed'], '\x1b8b\n'], ['a', 'printed', 'b']],
    ['redraws a wrapped line below one', [['p'], 'x'.repeat(90), '\x1b[1A\x1b[G\x1b[Jshort\n'], ['p', 'short']],
    ['changes the character set', ['\x1b(0', ['hello'], 'q\n', '\x1b(B'], ['hello', '─']],
    ['turns wrapping off', ['a\nb\n\x1b[?7lc\n', ['p'], 'd\n', '\x1b[?7h'], ['a', 'b', 'c', 'p', 'd']],
    ['writes in a corner and comes back', ['a\n', '\x1b7\x1b[1;3Hx\x1b8b\n'], ['a x', 'b']],
    ['erases its unfinished line', ['a\n', 'working', '\r\x1b[K\x1b[?25h'], ['a']],
    ['clears the screen', ['a\n', '\x1b[1;1H', '\x1b[0J', ['printed'], 'b\n'], ['printed', 'b']],
    ['clears it after unfinished text', ['a\nb', '\x1b[2J\x1b[3J\x1b[H', ['printed'], 'c\n'], ['printed', 'c']],
    ['leaves a control sequence open', ['a\x1b[\n', ['2J is text']], ['a', '2J is text']],
    ['leaves a title open', ['a\x1b]0;\n', ['printed']], ['a', 'printed']],
    ['leaves an eight-bit control open', ['a\x9d0;\n', ['printed']], ['a', 'printed']],
  ])('loses no line if it %s', async (_, steps, lines) => {
    const session = await finished(stepping(steps));
    expect([history(session), session.state()]).toEqual([[...lines, 'view', 'of two rows'], PRISTINE]);
  });

  test('does not wait for a line break if it takes no room, and does not show the cursor in the view', async () => {
    const session = run(stepping(['\x1b]2;busy\x07', '\x1b[?25h', '\x07'], `view.print('end'); await sign('end');`));
    await session.shows('end\nview\nof two rows');
    expect(session.output).toMatch(/\x1b\]2;busy\x07.*\x07.*end/s);
    expect(session.state().cursorHidden).toBe(true);
  });
});

describe('an unfinished line', () => {
  const asking = (question) =>
    inView(
      `const { createInterface } = await import('node:readline/promises');
      draw(view, 'view');
      const frames = setInterval(() => view.render(), 5);
      const prompt = createInterface(process.stdin, process.stdout);
      ${question}
      prompt.close();
      await sign('end');
      clearInterval(frames);`,
    );

  test("takes the view's place if it is a prompt", async () => {
    const { shell, output, touch } = await launched(asking(`report(await prompt.question('Name? '));`));
    await shell.shows(/\nName\?$/);
    shell.type('Ada');
    await shell.shows(/\nName\? Ada$/);
    expect(shell.state()).toEqual(PRISTINE);
    shell.type('\r');
    await shell.shows(/Ada\nview$/);
    expect([output(), shell.reports()]).toEqual([['Name? Ada', 'view'], ['Ada']]);
    expect(shell.stty('-a')).toMatch(/ icanon .*-echo /s);
    touch('end');
    await shell.expectGivenBack();
  });

  test('does not bring the echo back, as other code may have turned it off too', async () => {
    const { shell } = await launched(
      inView(`draw(view, 'view'); process.stdout.write('Password: '); process.stdin.resume();  await sign('end');`),
    );
    await shell.shows(/\nPassword:$/);
    expect(shell.stty('-a')).toContain('-echo ');
    shell.type('\x03');
  });

  test('that a spinner keeps changing is no prompt', async () => {
    const session = await finished(
      inView(`const spinner = (await import('ora')).default({ text: 'working', isEnabled: true }).start();
        for (let n = 0; n < 3; n++) {
          for (let turn = 0; turn < 30; turn++) await delay(10, spinner.render());
          view.print('printed ' + n);
        }
        spinner.stop();`),
    );
    expect(session.lines()).toEqual(numbered('printed', 3));
  });

  test('that is a prompt does not keep printed lines back', async () => {
    const { shell, output, touch } = await launched(
      asking(`sign('print').then(() => view.print('printed')); report(await prompt.question('Name? '));`),
    );
    await shell.shows(/\nName\?$/);
    touch('print');
    await shell.shows('printed');
    shell.type('Ada\r');
    touch('end');
    await shell.prompt();
    expect(output()).toEqual(['Name?', 'printed', 'Ada', 'view', 'shell>']);
  });

  test.each(['await con.getch()', 'con.getchSync()'])('gives way to a view that calls %s', async (read) => {
    const { shell, output, touch } = await launched(`${PRELUDE}
      await tc.withConsole((con) => tc.withInline(async (view) => {
        draw(view, 'pick');
        process.stdin.resume();
        process.stdout.write('spinning');
        await sign('read');
        report(${read});
        process.stdin.pause();
      }));`);
    await shell.shows(/\nspinning$/);
    touch('read');
    await shell.shows('spinning\npick');
    shell.type('k');
    await shell.prompt();
    expect([output(), shell.reports()]).toEqual([['spinning', 'pick', 'shell>'], ['k']]);
  });

  test('goes on waiting during a stop', async () => {
    const { shell, output, touch } = await launched(
      inView(`process.stdout.write('one '); draw(view, 'view'); await sign('end'); console.log('line');`),
    );
    await shell.shows(/\nview$/);
    shell.type('\x1a');
    await shell.prompt();
    touch('end');
    shell.type('fg\r');
    await shell.shows(/view\nshell>$/);
    expect(output().slice(-3)).toEqual(['one line', 'view', 'shell>']);
  });

  const aroundHandOver = (before, after) => `${PRELUDE}await tc.withConsole((con) => tc.withInline((view) => {
    draw(view, 'view');
    process.stdout.write(${before});
    con.withoutConsole(() => console.log('callback'));
    process.stdout.write(${after});
  }));`;

  test('is written before withoutConsole, whose callback can finish it', async () => {
    const session = await finished(aroundHandOver(`'\\x1b[31mfirst '`, `'red\\x1b[m\\n'`));
    expect(session.lines()).toEqual(['first callback', 'red', 'view']);
    expect([session.cell(0, 0), session.cell(0, 6), session.cell(1, 0)].map((cell) => cell.getFgColor())).toEqual([
      1, -1, 1,
    ]);
  });

  test.each([
    ['character', `Buffer.from([0xc3])`, `Buffer.from([0xa9, 10])`],
    ['sequence', `'\\x1b[3'`, `'9mé\\n'`],
  ])('goes on waiting there if it ends in half a %s', async (_, before, after) => {
    expect((await finished(aroundHandOver(before, after))).lines()).toEqual(['callback', 'é', 'view']);
  });
});
