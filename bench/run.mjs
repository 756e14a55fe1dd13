// Runs text-console beside its peers and prints the ratios. docs/performance.md explains the figures.
// npm run bench -- [draw] [sizes] [scaling] [keys] [import] [memory] [--runs 5] [--seed 1] [--rows 50] [--columns 200]
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { makeFrames, WORKLOAD_NAMES } from './workloads.mjs';

/** @typedef {{ rows: number, columns: number, count: number, seed: number }} Options */

const US = 'text-console';
const PEERS = ['blessed', 'terminal-kit'];
const TUNED_PEER = 'blessed-no-clear';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '5' },
    seed: { type: 'string', default: '1' },
    rows: { type: 'string', default: '50' },
    columns: { type: 'string', default: '200' },
  },
});
const [runs, seed, rows, columns] = [values.runs, values.seed, values.rows, values.columns].map(Number);
const here = fileURLToPath(new URL('.', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'text-console-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const [ncurses, framesFile, outputFile] = ['ncurses', 'frames', 'output'].map((name) => join(folder, name));

/** Runs a program that prints JSON. @type {(command: string, args: unknown[]) => any} */
const resultOf = (command, args) => JSON.parse(execFileSync(command, args.map(String), { encoding: 'utf8' }));

/** Each measurement has a process of its own. @type {(script: string, ...args: unknown[]) => any} */
const measure = (script, ...args) =>
  resultOf(process.execPath, ['--expose-gc', join(here, 'measure', `${script}.mjs`), ...args]);

/**
 * Takes the contenders in turn, `runs` times, so that a busy moment harms them alike. Gives each one's medians.
 * @type {(names: string[], once: (name: string) => Record<string, number>) => Record<string, Record<string, number>>}
 */
function compare(names, once) {
  const rounds = Array.from({ length: runs }, () => names.map(once));
  /** @type {(index: number, key: string) => number} */
  const median = (index, key) => rounds.map((round) => round[index][key]).sort((a, b) => a - b)[runs >> 1];
  return Object.fromEntries(
    names.map((name, index) => [
      name,
      Object.fromEntries(Object.keys(rounds[0][index]).map((key) => [key, median(index, key)])),
    ]),
  );
}

/** @type {(title: string, lines: string[][]) => void} */
function printTable(title, [header, ...body]) {
  const widths = header.map((_, index) => Math.max(...[header, ...body].map((line) => line[index].length)));
  console.log(`\n${title}\n`);
  for (const line of [header, widths.map((width) => '-'.repeat(width)), ...body]) {
    console.log(`| ${line.map((cell, index) => cell.padEnd(widths[index])).join(' | ')} |`);
  }
}

/** @type {(value: number) => string} */
const figure = (value) => (value < 100 ? value.toPrecision(value < 1 ? 2 : 3) : Math.round(value).toLocaleString('en'));

function buildNcurses() {
  try {
    const library = process.platform === 'darwin' ? '-lncurses' : '-lncursesw';
    execFileSync('cc', ['-O2', '-o', ncurses, join(here, 'ncurses.c'), library], { stdio: 'pipe' });
    return true;
  } catch (error) {
    console.log(`ncurses is left out. It needs a C compiler and the headers of ncurses 6.1 or later.\n${error}`);
    return false;
  }
}

/** Writes the frames in the form that ncurses.c reads. @type {(workload: string, options: Options) => void} */
function writeFrames(workload, options) {
  const words = [options.count];
  for (const line of makeFrames(workload, options).flat()) {
    words.push(line.length);
    for (const { text, width, fg, bg } of line) {
      const codePoints = Array.from(text, (character) => character.codePointAt(0) ?? 0);
      words.push(fg, bg, width, codePoints.length, ...codePoints);
    }
  }
  writeFileSync(framesFile, Int32Array.from(words));
}

/** @type {(options: Options) => void} */
function draw(options) {
  const libraries = [US, ...PEERS, TUNED_PEER, ...(existsSync(ncurses) || buildNcurses() ? ['ncurses'] : [])];
  const figures = [['Workload', ...libraries]];
  const ratios = [
    ['Workload', 'Speed / faster JS peer', `Speed / ${TUNED_PEER}`, 'Speed / ncurses', 'Bytes / ncurses'],
  ];
  for (const workload of WORKLOAD_NAMES) {
    writeFrames(workload, options);
    const results = compare(libraries, (library) =>
      library === 'ncurses'
        ? resultOf(ncurses, [framesFile, outputFile, options.rows, options.columns])
        : measure('draw', library, workload, outputFile, JSON.stringify(options)),
    );
    const cells = Object.values(results).map((r) => `${figure(r.cold)} (${figure(r.warm)}) ms, ${figure(r.bytes)} B`);
    figures.push([workload, ...cells]);
    /** @type {(others: string[], key: string) => string} */
    const lead = (others, key) => figure(Math.min(...others.map((other) => results[other][key])) / results[US][key]);
    /** @type {(others: string[]) => string} */
    const speed = (others) => `${lead(others, 'cold')} (${lead(others, 'warm')})`;
    const bytes = results.ncurses && (results[US].bytes / results.ncurses.bytes).toFixed(2);
    ratios.push([workload, speed(PEERS), speed([TUNED_PEER]), ...(bytes ? [speed(['ncurses']), bytes] : ['-', '-'])]);
  }
  const title = `${options.columns} by ${options.rows}, seed ${options.seed}`;
  printTable(`${title}: a frame among a process's first ${options.count} (and among the next)`, figures);
  printTable(`${title}: ratios`, ratios);
}

/** @type {Record<string, () => void>} */
const SECTIONS = {
  draw: () => draw({ rows, columns, seed, count: 200 }),

  sizes() {
    draw({ rows: 24, columns: 80, seed: seed + 1, count: 200 });
    draw({ rows: 80, columns: 300, seed: seed + 2, count: 200 });
  },

  scaling() {
    /** @type {Record<string, Options>} */
    const sizes = {
      '200 by 50': { rows: 50, columns: 200, seed, count: 300 },
      '632 by 158': { rows: 158, columns: 632, seed, count: 40 },
      '2000 by 500': { rows: 500, columns: 2000, seed, count: 6 },
    };
    const lines = WORKLOAD_NAMES.map((workload) => {
      const once = (/** @type {string} */ size) =>
        measure('draw', US, workload, outputFile, JSON.stringify(sizes[size]));
      const results = compare(Object.keys(sizes), once);
      const perCell = Object.entries(sizes).map(([size, o]) => (results[size].warm * 1e6) / (o.rows * o.columns));
      return [workload, ...perCell.map(figure)];
    });
    printTable('Nanoseconds a cell, warm', [['Workload', ...Object.keys(sizes)], ...lines]);
  },

  keys() {
    const { [US]: ours, readline } = compare([US, 'readline'], (library) => measure('keys', library, seed));
    printTable('Millions of keys a second', [
      ['InputDecoder', 'readline', 'Ratio'],
      [ours.rate, readline.rate, ours.rate / readline.rate].map(figure),
    ]);
  },

  import() {
    const lines = ['require', 'import'].map((way) => {
      const times = Object.values(compare([US, ...PEERS], (library) => measure('import', library, way)));
      return [way, ...times.map(({ ms }) => figure(ms)), figure(times[0].ms / times[1].ms)];
    });
    printTable('Milliseconds to load', [['By', US, ...PEERS, 'Time / blessed'], ...lines]);
  },

  memory() {
    /** @type {{ megabytes: number[] }} */
    const { megabytes } = measure('memory', 100_000);
    const frames = megabytes.map((_, index) => figure(((index + 1) * 100_000) / megabytes.length));
    printTable('Megabytes in use, with ten new emoji and colours in each frame', [
      ['Frames', ...frames],
      ['Memory', ...megabytes.map(figure)],
    ]);
  },
};

const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) throw new RangeError(`There is no section ${unknown}. Choose from: ${Object.keys(SECTIONS).join(', ')}`);
if (![runs, seed, rows, columns].every(Number.isInteger) || runs < 1 || rows < 4 || columns < 40) {
  throw new RangeError('Options must be integers: at least 1 run, 4 rows and 40 columns');
}
if (!existsSync(join(here, 'peers', 'node_modules')))
  execSync('npm ci', { cwd: join(here, 'peers'), stdio: 'inherit' });
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, medians of ${runs} runs`);
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) SECTIONS[name]();
