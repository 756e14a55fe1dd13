import { describeWith, UNIX } from '../support/needs';
import { run } from '../support/session';
import { runOnWindows, WIN32, WINDOWS_NODE } from '../support/wine';

const IMPORTS = `${WIN32}
import { hasWindowsConsole, withoutEchoing, withTerminalMode } from 'text-console/termios';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';`;

/** Runs `source` in a child whose standard input and output are pipes. */
const redirected = (source) => `${IMPORTS}
if (process.argv[2]) { ${source} }
else report(String(spawnSync(process.execPath, [process.argv[1], 'child'], { input: 'piped', stdio: ['pipe', 'pipe', 'inherit'] }).stdout));`;

describeWith([UNIX], 'on Unix', () => {
  test('there is no Windows console', async () => {
    const session = run(`import { hasWindowsConsole } from 'text-console/termios'; report(hasWindowsConsole());`);
    expect(await session.reported(1)).toEqual([false]);
  });
});

describeWith([WINDOWS_NODE], 'the high-level termios calls on Windows', () => {
  test('each mode sets its flags, nests, and is put back exactly, also on a throw and on exit', async () => {
    const session = runOnWindows(`${IMPORTS}
      void process.stdout;
      report(win32.modes());
      const flags = () => [win32.modes()[0] & 7, win32.modes()[1] & 8];
      report(withTerminalMode(0, 'raw', () => [flags(), withTerminalMode(1, 'rare', flags), withTerminalMode(0, 'cooked', flags), flags()]));
      report(withoutEchoing(0, flags));
      try { withTerminalMode(process.stdin, 'raw', () => { throw new Error(); }); } catch { report(win32.modes()); }
      withTerminalMode(0, 'raw', () => process.exit(3), () => report(win32.modes()));`);
    expect((await session.exit()).code).toBe(3);
    const [before, modes, silent, ...after] = session.reports();
    expect(modes.map(String)).toEqual(['0,8', '1,0', '7,0', '0,8']);
    expect(silent).toEqual([3, 0]);
    expect(after).toEqual([before, before]);
  });

  test('withoutEchoing(null) reads a password from the console while standard input is a pipe', async () => {
    const session = runOnWindows(
      redirected(`
        report([hasWindowsConsole(), withoutEchoing(0, () => win32.modes()[0] & 4)]);
        const line = await withoutEchoing(null, (port) => (report(win32.modes()[0] & 4), once(port, 'data')));
        report([String(line), win32.modes()[0] & 4]);`),
    );
    expect(await session.reported(2)).toEqual([[true, 4], 0]);
    session.type('sécret\r');
    expect((await session.exit()).code).toBe(0);
    expect(session.reports().slice(2)).toEqual([['sécret\r\n', 4], '']);
    expect(session.text()).not.toContain('cret');
  });

  test('a process that has let its console go is told so, with the call that failed', async () => {
    const session = runOnWindows(`${IMPORTS}
      report(withTerminalMode(0, 'raw', () => (win32.call('int FreeConsole()'), hasWindowsConsole())));
      try { withoutEchoing(null, () => {}); } catch (error) { report([error.code, error.message, { ...error.cause }]); }`);
    const [has, [code, message, cause]] = await session.reported(2);
    expect([has, code]).toEqual([false, 'ERR_NO_TERMINAL']);
    expect(cause).toEqual({ code: expect.any(String), errno: expect.any(Number), syscall: 'CreateFileW' });
    expect(cause.errno).toBeGreaterThan(0);
    expect(message).toContain(`Win32 error ${cause.errno}, CreateFileW`);
  });

  test("behind mintty's pipes there is no console, and the error names the remedy", async () => {
    const session = runOnWindows(`${IMPORTS}
      const pipe = win32.call('intptr_t CreateNamedPipeW(str16, uint, uint, uint, uint, uint, uint, void *)',
        '\\\\\\\\.\\\\pipe\\\\msys-1888ae32e00d56aa-pty' + process.pid + '-from-master', 3, 0, 1, 512, 512, 0, null);
      for (const which of [-10, -11, -12]) win32.call('int SetStdHandle(int, intptr_t)', which, pipe);
      process.env.TERM = 'xterm';
      report(hasWindowsConsole());
      try { withoutEchoing(0, () => {}); } catch (error) { report(error.message); }`);
    expect(await session.reported(2)).toEqual([false, expect.stringContaining('winpty')]);
  });
});
