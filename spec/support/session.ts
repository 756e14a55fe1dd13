import { execFileSync } from 'node:child_process';
import {
  closeSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  readSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { setTimeout as delay } from 'node:timers/promises';
import * as pty from 'node-pty';
import { Emulator } from './emulator';

export const ROOT = join(__dirname, '..', '..');

/** What runs the programs of the tests. `npm run test:runtimes` names another executable in TEXT_CONSOLE_RUNTIME. */
export const RUNTIME = process.env.TEXT_CONSOLE_RUNTIME ?? process.execPath;

const cleanups: (() => void)[] = [];
afterEach(() => {
  while (cleanups.length > 0) cleanups.pop()!();
});

/** Resolves with the first truthy result of `condition`. */
export async function until(condition, describe = () => String(condition), timeoutMs = 30_000) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await delay(5)) {
    const result = await condition();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${describe()}`);
}

/** A folder that lasts for one test. It is inside the package, so programs in it can import the package by name. */
export function scratch() {
  mkdirSync(join(ROOT, '.cache'), { recursive: true });
  const folder = mkdtempSync(join(ROOT, '.cache', 'test-'));
  cleanups.push(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/**
 * Writes an ES module for a test to run. It has the package as `tc`, and `report(value)`, which hands a JSON value
 * to the test without touching the terminal.
 */
export function program(source) {
  const folder = scratch();
  const path = join(folder, 'program.mjs');
  const results = join(folder, 'reports');
  writeFileSync(
    path,
    `import * as tc from 'text-console';
import { appendFileSync as appendReport } from 'node:fs';
const report = (value) => appendReport(new URL('reports', import.meta.url),
  JSON.stringify(value, (_, v) => (v === tc.EOF && v ? '<EOF>' : v instanceof Uint8Array ? [...v] : v)) + '\\n');
${source}`,
  );
  const reports = () =>
    existsSync(results)
      ? readFileSync(results, 'utf8')
          .split('\n')
          .slice(0, -1)
          .map((line) => JSON.parse(line))
      : [];
  return { path, folder, reports };
}

/** The environment of a plain xterm, with nothing from the terminal that runs the tests. */
export function environment(extra = {}) {
  const { PATH, HOME, SystemRoot } = process.env;
  const all = { PATH, HOME, SystemRoot, TERM: 'xterm-256color', LANG: 'C.UTF-8', ...extra };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined)) as Record<string, string>;
}

/** What `stty -g` printed, less PENDIN, which macOS and FreeBSD turn on by themselves whenever ICANON goes on. */
export function withoutPendin(settings) {
  return settings.replace(/(?<=:lflag=)[0-9a-f]+/, (flags) => ((parseInt(flags, 16) & ~0x20000000) >>> 0).toString(16));
}

/** libuv takes a short read from a pty that has hung up for its end, so node-pty alone may drop the last few kB. */
function onAllOutput(child, receive) {
  if (process.platform === 'win32') return child.onData(receive);
  const utf8 = new StringDecoder();
  child._socket.setEncoding('latin1');
  child.onData((bytes) => receive(utf8.write(Buffer.from(bytes, 'latin1'))));
  child._socket.prependOnceListener('end', () => {
    const buffer = Buffer.alloc(65_536);
    try {
      for (let count; (count = readSync(child.fd, buffer)) > 0;) receive(utf8.write(buffer.subarray(0, count)));
    } catch (error: any) {
      if (error.code !== 'EIO' && error.code !== 'EAGAIN') throw error;
    }
  });
}

/** A process on a real pty, shown in the emulator. It is killed when the test ends. */
export class Session extends Emulator {
  child;
  /** Everything that the process has written. */
  output = '';
  /** Whether the emulator's answers to queries reach the process. */
  answers = true;
  /** How long the emulator's answers take to reach the process. */
  lagMs = 0;
  #answersOnTheirWay = 0;
  status;
  reports = () => [] as any[];

  constructor(command, args, { rows = 24, columns = 80, env = {}, cwd = ROOT } = {}) {
    super({ rows, columns });
    const variables = environment(env);
    this.child = pty.spawn(command, args, { rows, cols: columns, cwd, env: variables, name: variables.TERM });
    onAllOutput(this.child, (data) => {
      this.output += data;
      this.xterm.write(data);
    });
    this.xterm.onData((data) => this.answers && this.sendLate(data));
    this.child.onExit(({ exitCode, signal }) => (this.status = { code: exitCode, signal: signal ?? 0 }));
    cleanups.push(() => this.status || this.child.kill(process.platform === 'win32' ? undefined : 'SIGKILL'));
  }

  type(keys) {
    this.child.write(keys);
  }

  /** Sends something of the terminal's own, after the lag. */
  sendLate(data) {
    // node-pty closes the descriptor before it reports the exit, and would write to whatever has its number next.
    const send = () => this.status || this.child._socket.destroyed || this.child.write(data);
    if (this.lagMs === 0) return void send();
    this.#answersOnTheirWay++;
    setTimeout(() => (send(), this.#answersOnTheirWay--), this.lagMs);
  }

  /** Waits until all that the terminal has to say has been sent. */
  async settled() {
    await this.feed();
    await this.until(() => this.#answersOnTheirWay === 0);
  }

  resize(rows, columns) {
    this.xterm.resize(columns, rows);
    this.child.resize(columns, rows);
  }

  until(condition, what = String(condition)) {
    return until(condition, () => `${what}\nreports: ${JSON.stringify(this.reports())}\nscreen:\n${this.text()}`);
  }

  /** Waits until the screen shows a string or matches a pattern. */
  shows(expected) {
    const seen = () => (typeof expected === 'string' ? this.text().includes(expected) : expected.exec(this.text()));
    return this.until(seen, String(expected));
  }

  /** Waits for `count` reports, and gives all so far. */
  async reported(count) {
    await this.until(() => this.reports().length >= count, `${count} reports`);
    return this.reports();
  }

  /** Waits for the process to end and the screen to catch up. Gives `{ code, signal }`. */
  async exit() {
    await this.until(() => this.status, 'the process to end');
    await this.feed();
    return this.status;
  }

  /** What the system's `stty` says of this pty. */
  stty(...args) {
    const fd = openSync(this.child.ptsName, constants.O_RDWR | constants.O_NOCTTY);
    try {
      return withoutPendin(execFileSync('stty', args, { stdio: [fd, 'pipe', 'pipe'], encoding: 'utf8' }).trim());
    } finally {
      closeSync(fd);
    }
  }
}

/** Runs `source` (see `program`) with Node on a pty. `touch` makes a file beside it, as a sign that it can wait for. */
export function run(source, options = {}) {
  const { path, folder, reports } = program(source);
  const touch = (name) => writeFileSync(join(folder, name), '');
  return Object.assign(new Session(RUNTIME, [path], options), { reports, touch });
}
