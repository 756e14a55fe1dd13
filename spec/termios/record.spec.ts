import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Emulator } from '../support/emulator';
import { describeWith, UNIX } from '../support/needs';
import { ROOT, scratch, Session } from '../support/session';

const EXAMPLE = join(ROOT, 'examples', 'record.mjs');

function recording(path) {
  const [header, ...events] = readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  const dataOf = (kind) => events.filter((event) => event[1] === kind).map((event) => event[2]);
  return { header, output: dataOf('o').join(''), resizes: dataOf('r') };
}

function record(args, input = '') {
  return spawnSync(process.execPath, [EXAMPLE, ...args], { input, encoding: 'utf8', timeout: 30_000 });
}

describeWith([UNIX], 'the recorder', () => {
  test('records an interactive shell, and gives the terminal back', async () => {
    const path = join(scratch(), 'session.cast');
    const script = 'a=$(stty -g); "$@"; echo "status $?"; [ "$a" = "$(stty -g)" ] && echo restored';
    const env = { SHELL: '/bin/sh', PS1: 'inner> ' };
    const session = new Session('sh', ['-c', script, 'sh', process.execPath, EXAMPLE, path], { env });
    await session.shows('inner>');
    session.type("sh -c 'echo 漢$((6*7)); exec sleep 1000'\r");
    await session.shows('漢42');
    session.type('\x03');
    await session.shows(/\^C\s+inner>/);
    session.resize(30, 100);
    await session.until(() => recording(path).resizes.length > 0);
    session.type('stty size; exit 5\r');
    await session.exit();
    expect(session.lines().slice(-4)).toEqual(['30 100', `Saved ${path}`, 'status 5', 'restored']);

    const { header, output, resizes } = recording(path);
    expect([header, resizes]).toMatchObject([{ version: 2, width: 80, height: 24 }, ['100x30']]);
    const replay = new Emulator();
    await replay.feed(output);
    expect(replay.text()).toMatch(/^漢42\n[^]*^30 100$/m);
  });

  test('ends when piped input does', () => {
    const path = join(scratch(), 'session.cast');
    const { status, stdout } = record([path, 'wc', '-c'], 'abc\nde');
    expect([status, stdout]).toEqual([0, expect.stringMatching(/6\r\n$/)]);
    expect(recording(path).output).toBe(stdout);
  });

  test('names a missing command and leaves no file', () => {
    const path = join(scratch(), 'session.cast');
    expect(record([path, 'no-such-command'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^ENOENT.*no-such/),
    });
    expect(existsSync(path)).toBe(false);
  });

  test('does not overwrite a file', () => {
    const path = join(scratch(), 'session.cast');
    writeFileSync(path, 'precious');
    expect(record([path, 'true'])).toMatchObject({ status: 2, stderr: expect.stringMatching(/^EEXIST/) });
    expect(readFileSync(path, 'utf8')).toBe('precious');
  });
});
