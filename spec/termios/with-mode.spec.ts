import { PassThrough } from 'node:stream';
import { hasWindowsConsole, withoutEchoing, withTerminalMode } from '../../lib/termios';
import { describeWith, UNIX } from '../support/needs';
import { Shell } from '../support/shell';

const PRELUDE = `import { withTerminalMode, withoutEchoing } from 'text-console/termios';
  import { once } from 'node:events'; import { createReadStream, fstatSync, openSync, readSync } from 'node:fs';
  const forever = () => new Promise(() => setInterval(() => {}, 1000));`;

async function start(source, line?) {
  const shell = await Shell.start();
  shell.launch(PRELUDE + source, line);
  await shell.reported(1);
  return shell;
}

test('a port that is no terminal is only passed on', () => {
  const port = new PassThrough();
  expect(withTerminalMode(port, 'raw', (given) => given)).toBe(port);
  expect(withoutEchoing(port, (given) => given)).toBe(port);
});

test('wrong arguments are named before anything runs', () => {
  const proc = jest.fn();
  expect(() => withTerminalMode(0, 'hot' as any, proc)).toThrow(/mode must be one of .*got 'hot'/);
  expect(() => withTerminalMode(0, 'raw', proc, 1 as any)).toThrow(/cleanup must be a function/);
  expect(() => withoutEchoing(9999, proc)).toThrow(expect.objectContaining({ code: 'EBADF' }));
  expect(proc).not.toHaveBeenCalled();
});

describeWith([UNIX, 'dash', 'stty'], 'on a pty', () => {
  test('there is no Windows console', () => expect(hasWindowsConsole()).toBe(false));

  test.each([
    ["withTerminalMode(0, 'raw', wait, () => report('cleanup'))", '-isig', ['cleanup']],
    ['withoutEchoing(process.stdin, wait)', '-echo', []],
    ['withoutEchoing(null, wait)', '-echo', []],
  ])('%s is undone by a signal', async (call, flag, after) => {
    const shell = await start(`const wait = () => (report(process.pid), forever()); await ${call};`);
    expect(shell.stty('-a').split(/\s/)).toContain(flag);
    process.kill(shell.reports()[0], 'SIGTERM');
    expect([await shell.lastStatus(), shell.stty('-g'), shell.reports().slice(1)]).toEqual([
      143,
      shell.settings,
      after,
    ]);
  });

  test('withTerminalMode restores after a throw, and then cleans up', async () => {
    const shell = await start(`import { execSync } from 'node:child_process';
      const stty = () => execSync('stty -g', { stdio: ['inherit', 'pipe'], encoding: 'utf8' }).trim();
      try { withTerminalMode(0, 'raw', (port) => { throw port; }, () => report(stty())); } catch (thrown) { report(thrown); }`);
    expect(await shell.reported(2)).toEqual([shell.settings, 0]);
  });

  test('withoutEchoing(null) reads the terminal though input is a pipe, and closes it', async () => {
    const shell = await start(
      `const [fd, line] = await withoutEchoing(null, async (port) => (report(0), [port.fd, String(await once(port, 'data'))]));
      let closed = false; try { fstatSync(fd); } catch { closed = true; }
      report([line, closed]);`,
      'echo piped | %',
    );
    shell.type('secret\r');
    expect([await shell.lastStatus(), shell.stty('-g'), shell.reports()[1]]).toEqual([
      0,
      shell.settings,
      ['secret\n', true],
    ]);
    expect(shell.output).not.toContain('secret');
  });

  test.each([
    'null',
    "createReadStream('/dev/tty')",
    "new (await import('node:tty')).ReadStream(openSync('/dev/tty'))",
  ])('withoutEchoing(%s) hides a line, and restores though reading closed the stream', async (port) => {
    const shell = await start(
      `report(await withoutEchoing(${port}, async (input) => { report(0); for await (const line of input) return String(line); })); await forever();`,
    );
    shell.type('secret\r');
    expect([(await shell.reported(2))[1], shell.stty('-g')]).toEqual(['secret\n', shell.settings]);
    expect(shell.output).not.toContain('secret');
  });

  test('cleanup runs when the process exits during a hand-over', async () => {
    const shell = await start(
      "withTerminalMode(0, 'raw', () => tc.makeDefaultConsole().withoutConsole(() => process.exit()), () => report('cleanup'));",
    );
    expect(shell.reports()).toEqual(['cleanup']);
  });

  test('Ctrl-C ends a blocking read inside withoutEchoing', async () => {
    const shell = await start('withoutEchoing(0, (fd) => { report(0); readSync(fd, Buffer.alloc(80)); });');
    await shell.until(() => (shell.type('\x03'), shell.stty('-g') === shell.settings));
    expect(await shell.lastStatus()).toBe(130);
    expect(shell.output).not.toContain('EINTR');
  });
});
