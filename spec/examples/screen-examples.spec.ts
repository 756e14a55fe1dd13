import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { PRISTINE } from '../support/emulator';
import { describeWith, UNIX } from '../support/needs';
import { environment, ROOT, scratch, Session, until } from '../support/session';

const example = (name, args: string[] = [], size = {}) =>
  new Session(process.execPath, [`examples/${name}.mjs`, ...args], size);

async function quit(session) {
  session.type('q');
  expect(await session.exit()).toEqual({ code: 0, signal: 0 });
  expect(session.state()).toEqual(PRISTINE);
}

const line = (number) =>
  `${number} ${['端末の制御', 'plain text', '🐢 é 한글'][number % 3]} ${'='.repeat(number % 17)}|`;
const page = (first, count) => Array.from({ length: count }, (_, row) => line(first + row));

function bigFile() {
  const path = join(scratch(), 'big.txt');
  writeFileSync(path, page(1, 200_000).join('\n'));
  return path;
}

describeWith([UNIX], 'the snake', () => {
  const start = () => example('snake', [], { rows: 14, columns: 40 });

  test('eats, speeds up, dies at the wall, and starts again with its best score', async () => {
    const session = start();
    // The first apple lies straight ahead. Later ones may too.
    const [, score, speed] = await session.shows(/Score ([1-9])\s+Best \1\s+Speed ([\d.]+).*Game over/s);
    expect(Number(speed)).toBe(7 + score / 2);
    session.type('rp');
    await session.shows('Paused');
    expect(session.text()).toContain(`Score 0  Best ${score}  Speed 7`);
    await quit(session);
    expect(session.text()).toBe(`Best score: ${score}`);
  });

  test('turns, but not back on itself', async () => {
    const session = start();
    await session.shows('Score');
    // A new game and the turns arrive together, so the test does not race the snake.
    session.type('pr\x1b[D\x1b[B');
    await session.until(() => session.lines()[12]?.includes('::') && session.text().includes('Game over'));
  });

  test('pauses while the window is too small', async () => {
    const session = example('snake');
    await session.shows('Score');
    session.resize(12, 30);
    await session.shows('Too small');
    session.resize(24, 80);
    await session.shows('Paused');
  });
});

describeWith([UNIX], 'the paint program', () => {
  test('draws a stroke in the chosen colour, erases, and clears', async () => {
    const session = example('paint');
    await session.shows('left draws');
    session.type('\x1b[<0;8;1M\x1b[<0;8;1m\x1b[<0;2;3M\x1b[<32;6;3M\x1b[<0;6;3m');
    await session.shows('\n █████');
    expect(session.cell(2, 3).getFgColor()).toBe(2);
    session.type('\x1b[<2;4;3M\x1b[<2;4;3m');
    await session.shows('\n ██ ██');
    session.type('c');
    await session.until(() => session.lines().length === 1);
    await quit(session);
  });
});

describeWith([UNIX], 'the pager', () => {
  test('scrolls a large file by sending only the new line, and follows a resize', async () => {
    const session = example('pager', [bigFile()]);
    await session.shows('1-23 of 200000');
    const before = session.output.length;
    session.type('j');
    await session.shows('2-24 of');
    expect(session.output.length - before).toBeLessThan(120);
    expect(session.lines().slice(0, -1)).toEqual(page(2, 23));
    session.type('G');
    await session.shows('199978-200000');
    session.resize(30, 60);
    await session.shows('199972-200000');
    expect(session.lines().slice(0, -1)).toEqual(page(199_972, 29));
    await quit(session);
  });

  test('reads a pipe, expands tabs, and shows escape sequences as text', async () => {
    const command = `printf 'a\\t漢\\tb\\r\\n\\033(B\\033[m\\017\\033[2J\\n' | "$0" examples/pager.mjs`;
    const session = new Session('sh', ['-c', command, process.execPath]);
    await session.shows('1-2 of 2');
    expect(session.lines().slice(0, 2)).toEqual(['a       漢      b', '␛[2J']);
    await quit(session);
  });

  test('shows the colours of git, the bold and underlining of man, and a style that spans lines', async () => {
    const text = String.raw`\033[33mcommit\033[K\nabc\033[m\nN\bNA\bA _\bx_\by\by z\n`;
    const session = new Session('sh', ['-c', `printf '${text}' | "$0" examples/pager.mjs`, process.execPath]);
    await session.shows('1-3 of 3');
    expect(session.lines().slice(0, 3)).toEqual(['commit', 'abc', 'NA xy z']);
    expect([0, 1, 2].map((row) => session.cell(row, 0).getFgColor())).toEqual([3, 3, -1]);
    const looks = [0, 3, 4, 6]
      .map((column) => session.cell(2, column))
      .map((cell) => [!!cell.isBold(), !!cell.isUnderline()]);
    expect(looks).toEqual([
      [true, false],
      [false, true],
      [true, true],
      [false, false],
    ]);
    await quit(session);
  });

  test('shows text while a slow pipe is still writing, and quits without waiting for its end', async () => {
    const fifo = join(scratch(), 'fifo');
    execFileSync('mkfifo', [fifo]);
    const writer = openSync(fifo, 'r+');
    try {
      const session = new Session('sh', ['-c', 'exec "$0" examples/pager.mjs < "$1"', process.execPath, fifo]);
      await session.shows('0-0 of 0+');
      writeSync(writer, 'one\ntw\x1b[3');
      await session.shows(/^one\ntw\n.*of 2\+/s);
      writeSync(writer, '1mo\n');
      await session.shows('one\ntwo');
      expect(session.cell(1, 2).getFgColor()).toBe(1);
      await quit(session);
    } finally {
      closeSync(writer);
    }
  });

  test('searches forwards and back, and highlights the matches', async () => {
    const session = example('pager', [bigFile()]);
    await session.shows('of 200000');
    session.type('/999 PLAIN\r');
    await session.shows('Not found');
    session.type('/999 plaiq\x7fn');
    await session.shows('\n/999 plain');
    session.type('\r');
    await session.shows(' 1999-2021 ');
    expect([0, 1, 9, 10].map((column) => !!session.cell(0, column).isInverse())).toEqual([false, true, true, false]);
    session.type('nnN');
    await session.shows(' 4999-5021 ');
    await quit(session);
  });

  test('opens an empty file, and refuses a folder', async () => {
    const empty = example('pager', ['/dev/null']);
    await empty.shows('0-0 of 0 ');
    await quit(empty);
    const folder = example('pager', ['examples']);
    expect([(await folder.exit()).code, folder.text()]).toEqual([1, expect.stringMatching(/^EISDIR/)]);
  });

  test('only copies when its output is no terminal', () => {
    const input = Buffer.from('\x1b[31ma\tb\xff', 'latin1');
    const { status, stdout } = spawnSync(process.execPath, ['examples/pager.mjs'], { cwd: ROOT, input });
    expect([status, stdout.toString('hex')]).toEqual([0, input.toString('hex')]);
    const head = spawnSync('sh', ['-c', '"$0" examples/pager.mjs "$1" | head -n 1', process.execPath, bigFile()], {
      cwd: ROOT,
    });
    expect([String(head.stdout), String(head.stderr)]).toEqual([`${line(1)}\n`, '']);
  });

  test('names a file that it cannot read', () => {
    const { status, stderr } = spawnSync(process.execPath, ['examples/pager.mjs', 'absent.txt'], { cwd: ROOT });
    expect([status, String(stderr)]).toEqual([1, expect.stringMatching(/^ENOENT.*absent\.txt'\n$/)]);
  });
});

test("the dashboard's own test passes", () => {
  const args = ['--test', '--test-reporter=tap', 'examples/dashboard.test.mjs'];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: ROOT, env: environment(), encoding: 'utf8' });
  expect({ status, stdout }).toEqual({ status: 0, stdout: expect.stringContaining('# pass 4') });
});

describeWith([UNIX], 'the dashboard', () => {
  test('runs in a real terminal, down to one cell and back', async () => {
    const session = example('dashboard', [], { rows: 1, columns: 1 });
    await session.until(() => session.state().screen === 'alternate');
    session.type('hello\r');
    session.resize(10, 60);
    await session.shows('│note hello ');
    session.type('\x1b');
    expect(await session.exit()).toEqual({ code: 0, signal: 0 });
    expect(session.state()).toEqual(PRISTINE);
  });
});

describeWith(['tmux', UNIX], 'the pager in tmux', () => {
  test('looks right after scrolling each way and resizing', async () => {
    const server = ['-u', '-f', '/dev/null', '-L', `text-console-pager-${process.pid}`];
    const tmux = (...args) => execFileSync('tmux', [...server, ...args], { cwd: ROOT, env: environment() }).toString();
    const shows = async (status, lines) => {
      const capture = () => tmux('capture-pane', '-p').split('\n');
      await until(
        () => capture()[lines.length]?.includes(status),
        () => `${status} in\n${capture().join('\n')}`,
      );
      expect(capture().slice(0, lines.length)).toEqual(lines);
    };
    tmux('new-session', '-d', '-x', '60', '-y', '12', process.execPath, 'examples/pager.mjs', bigFile());
    try {
      await shows(' 1-11 ', page(1, 11));
      tmux('send-keys', 'j', 'j', 'j', 'Space', 'k');
      await shows(' 14-24 ', page(14, 11));
      tmux('send-keys', 'Right', 'Left', 'Up');
      await shows(' 13-23 ', page(13, 11));
      tmux('resize-window', '-x', '50', '-y', '20');
      await shows(' 13-31 ', page(13, 19));
    } finally {
      tmux('kill-server');
    }
  });
});
