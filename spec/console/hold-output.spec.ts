import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PRISTINE } from '../support/emulator';
import { run, scratch } from '../support/session';
import { Shell } from '../support/shell';
import { streamConsole } from '../support/streams';

const holding = (body, options = {}) =>
  `await tc.withConsole(async (con) => { con.putstr('picture'); ${body} },
    { altScreen: true, holdOutput: true, ...${JSON.stringify(options)} });`;
const LOGS = `console.log('one'); console.error('\\x1b[31mtwo\\x1b[m');`;

describe('holdOutput', () => {
  test.each([
    ['a return', '', 'q'],
    ['a throw', `throw new Error('failed');`, 'q'],
    ['process.exit', 'process.exit(3);', 'q'],
    ['SIGTERM', 'process.kill(process.pid); await con.getch();', 'q'],
    ['Ctrl-C', '', '\x03'],
  ])('keeps output off the picture, and writes it after %s', async (way, ending, key) => {
    const mode = way === 'Ctrl-C' ? 'rare' : 'raw';
    const session = run(holding(`${LOGS} con.putstr(' drawn'); await con.getch(); ${ending}`, { mode }));
    await session.shows('drawn');
    expect(session.lines()).toEqual(['picture drawn']);
    session.type(key);
    await session.exit();
    expect(session.lines().slice(0, 2)).toEqual(['one', 'two']);
    expect([session.cell(1, 0).getFgColor(), session.state()]).toEqual([1, PRISTINE]);
  });

  test('keeps the very write at which a signal is noticed', async () => {
    const session = run(
      holding(`con.chready();
        process.kill(process.pid);
        for (const end = Date.now() + 100; Date.now() < end; );
        console.log('last words');
        await con.getch();`),
    );
    await session.exit();
    expect(session.lines()).toEqual(['last words']);
  });

  test('makes the message of an uncaughtException listener readable', async () => {
    const session = run(`process.on('uncaughtException', (error) => { console.error(error.message); process.exit(1); });
      ${holding(`setTimeout(() => { throw new Error('it broke'); }); await con.getch();`)}`);
    expect(await session.exit()).toEqual({ code: 1, signal: 0 });
    expect([session.lines(), session.state()]).toEqual([['it broke'], PRISTINE]);
  });

  test('writes after leaving the alternate screen of an inner or an outer scope', async () => {
    const session = run(
      `await tc.withConsole(async () => { ${holding(`${LOGS} process.exit();`)} }, { holdOutput: true });`,
    );
    await session.exit();
    expect(session.lines()).toEqual(['one', 'two']);
  });

  test('writes before a stop, and holds again afterwards', async () => {
    const shell = await Shell.start();
    shell.launch(
      holding(`${LOGS} report(1); await con.getch(); console.log('three'); con.putstr('held'); await con.getch();`),
    );
    await shell.reported(1);
    shell.type('\x1a');
    await shell.shows(/\none\ntwo\n.*Stopped/);
    await shell.prompt();
    shell.type('fg\r');
    await shell.until(() => shell.state().screen === 'alternate');
    shell.type('a');
    await shell.shows('held');
    expect(shell.output).not.toContain('three');
    shell.type('q');
    await shell.shows(/three\nshell>$/);
    expect(shell.text().match(/^two$/gm)).toHaveLength(1);
  });

  describe.each([true, false])('with a view inside it and altScreen: %s', (altScreen) => {
    const withView = (body) =>
      holding(`await tc.withInline(async (view) => { view.put(0, 0, 'view'); view.render(); ${LOGS} ${body} });`, {
        altScreen,
      });

    test('writes before a stop', async () => {
      const shell = await Shell.start();
      shell.launch(withView('report(1); await con.getch();'));
      await shell.reported(1);
      shell.type('\x1a');
      await shell.shows(/Stopped/);
      expect(shell.text()).toMatch(/\none\ntwo\n+.*Stopped/);
    });

    test('writes before withoutConsole', async () => {
      const session = run(withView(`await con.withoutConsole(() => { console.log('three'); return con.getch(); });`));
      await session.shows('three');
      expect(session.text()).toContain('one\ntwo\nthree');
    });
  });

  test("lets the output of withoutConsole's callback through, after what was held", async () => {
    const session = run(
      holding(`${LOGS} await con.withoutConsole(() => { console.log('three'); return con.getch(); });`),
    );
    await session.shows('one\ntwo\nthree');
    expect(session.state().screen).toBe('normal');
  });

  test('calls the callbacks of writes without waiting, and puts `write` back', async () => {
    const session =
      run(`const ownWrite = () => ['write', '_write'].map((name) => Object.getOwnPropertyDescriptor(process.stdout, name)?.value);
      const before = ownWrite();
      ${holding(`await new Promise((done) => process.stdout.write('c3a90a', 'hex', done));`)}
      report(ownWrite().some((method, index) => method !== before[index]));`);
    await session.exit();
    expect([session.lines(), session.reports()]).toEqual([['é'], [false]]);
  });

  test('goes before an inline view inside it, and hands its output to one outside it', async () => {
    const view = (name, body) =>
      `await tc.withInline(async (view) => { view.put(0, 0, '${name}'); view.render(); ${body} });`;
    const session = run(view('outer', holding(view('inner', LOGS))));
    await session.exit();
    expect(session.lines()).toEqual(['one', 'two', 'outer']);
  });

  test.each([
    ['end', `process.stdout.end('two\\n');`],
    ['end with a callback', `await new Promise((done) => process.stdout.end('74776f0a', 'hex', done));`],
    ['a pipeline', `await (await import('node:stream/promises')).pipeline(['two\\n'], process.stdout);`],
  ])('loses nothing when the stream is ended by %s', async (_, ending) => {
    const session = run(`await tc.withConsole(async () => { ${holding(`console.log('one'); ${ending}`)} },
      { altScreen: true, holdOutput: true });`);
    expect(await session.exit()).toEqual({ code: 0, signal: 0 });
    expect(session.lines()).toEqual(['one', 'two']);
  });

  describe('beside other code that uses the streams', () => {
    const wrap = `const { write } = process.stdout;
      process.stdout.write = (text) => write.call(process.stdout, text.replace('secret', 'two'));`;

    test.each([
      ['an earlier wrapper of write', wrap, `console.log('one'); console.log('secret');`],
      ['the removal of such a wrapper', wrap, `console.log('one'); process.stdout.write = write; console.log('two');`],
      [
        'a write that was bound earlier',
        'const write = process.stdout.write.bind(process.stdout);',
        `console.log('one'); write('two\\n');`,
      ],
      ['a stream that is corked at exit', '', `${LOGS} process.stdout.cork(); process.exit();`],
    ])('loses nothing to %s', async (_, before, body) => {
      const session = run(before + holding(body));
      await session.exit();
      expect(session.lines()).toEqual(['one', 'two']);
    });
  });

  test('leaves a redirected stream alone', async () => {
    const shell = await Shell.start();
    const folder = shell.launch(holding(`${LOGS} report(1); await con.getch();`), 'cd %folder; % > log');
    await shell.reported(1);
    expect(readFileSync(join(folder, 'log'), 'utf8')).toBe('one\n');
    shell.type('q');
    await shell.shows(/\ntwo\nshell>$/);
  });

  describe('beyond the limit of memory', () => {
    const flood =
      holding(`for (let n = 0; n < 3000; n++) (n % 7 ? console.log : console.error)('<' + n + '>', 'é'.repeat(400));
      con.putstr(' drawn');
      await con.getch();`);
    async function flooded(source, TMPDIR) {
      const shell = await Shell.start({ env: { TMPDIR } });
      shell.launch(source);
      await shell.shows('drawn');
      return shell;
    }
    async function expectAllOnNormalScreen(shell, lineEnd = '\r\n') {
      await shell.prompt();
      const output = shell.output.replace(/\x1b\[\?1049h.*?\x1b\[\?1049l/gs, '');
      const numbers = [...output.matchAll(new RegExp(`<(\\d+)> é{400}${lineEnd}`, 'g'))].map(([, number]) =>
        Number(number),
      );
      expect(numbers).toEqual([...Array(3000).keys()]);
    }

    test('it uses a file that has no name', async () => {
      const TMPDIR = scratch();
      const shell = await flooded(flood, TMPDIR);
      await shell.shows('picture drawn');
      expect(readdirSync(TMPDIR)).toEqual([]);
      shell.type('\x03');
      await expectAllOnNormalScreen(shell);
    });

    test.each([
      ['held output goes', flood, '\r\n'],
      [
        'the lines of a covered view go',
        `await tc.withInline(async () => { ${flood.replace('holdOutput: true', 'holdOutput: false')} });`,
        // A view adds a carriage return, and so does the terminal.
        '\r\r\n',
      ],
    ])('with no place for a file, %s to the normal screen', async (_, source, lineEnd) => {
      const shell = await flooded(source, '/nonexistent');
      expect(shell.output).toContain('<0>');
      shell.type('q');
      await expectAllOnNormalScreen(shell, lineEnd);
    });
  });

  test('must be true or false', () => {
    const { con } = streamConsole();
    expect(() => con.withConsole(() => {}, { holdOutput: 1 as any })).toThrow(/holdOutput must be one of false, true/);
  });
});
