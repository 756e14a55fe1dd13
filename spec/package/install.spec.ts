// The package as a new user gets it, outside the checkout. These need the npm registry: run `npm run test:package`.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { PRISTINE } from '../support/emulator';
import { describeWith, LINUX } from '../support/needs';
import { ROOT } from '../support/session';
import { Shell } from '../support/shell';

jest.setTimeout(900_000);

const NODE_PACKAGE = `node-${process.platform}-${process.arch}`;
/** Each runtime's npm package, its executable, and the arguments that run a program. */
const RUNTIMES = [
  ...['20.0.0', '22', '24', '26'].map((version) => [`${NODE_PACKAGE}@${version}`, `${NODE_PACKAGE}/bin/node`, '']),
  ['bun@1', '.bin/bun', ''],
  ['deno@2', 'deno/deno', 'run -A'],
];

const KEY_PROGRAM = `import { Screen, withConsole } from 'text-console';
import { tcgetattr, constants } from 'text-console/termios';
withConsole(async (con) => {
  const screen = new Screen(con);
  const show = (text) => (screen.clear(), screen.put(0, 0, text, { fg: 'red' }), screen.render());
  show('canonical:' + (tcgetattr(0).lflag & constants.ICANON));
  show('async:' + await con.getch());
  show('sync:' + con.getchSync());
  show('event:' + (await con.readEvent()).type);
  await con.getch();
}, { altScreen: true, mouse: true });`;

let top;
let tarball;
let packed;
let installed;

const sh = (cwd, command, args, env = {}) =>
  execFileSync(command, args, { cwd, env: { ...process.env, ...env }, encoding: 'utf8', stdio: 'pipe' });
const tool = (cwd, name, ...args) => sh(cwd, join(ROOT, 'node_modules', '.bin', name), args);

function project(name, installArguments, env = {}) {
  const folder = join(top, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  writeFileSync(join(folder, 'keys.mjs'), KEY_PROGRAM);
  sh(folder, 'npm', ['install', '--no-audit', '--no-fund', ...installArguments], env);
  return folder;
}

function node(folder, source) {
  writeFileSync(join(folder, 'check.mjs'), source);
  return JSON.parse(sh(folder, process.execPath, ['check.mjs']));
}

/** Runs the key program through keys, Ctrl-Z and `fg` to each of two endings. */
async function expectToWork(cwd, command = '"$NODE" keys.mjs') {
  const shell = await Shell.start({ cwd });
  const givenBack = () => expect([shell.stty('-g'), shell.state()]).toEqual([shell.settings, PRISTINE]);
  for (const [ending, status] of [
    ['q', 0],
    ['\x03', 130],
  ]) {
    shell.type(`${command}\r`);
    for (const [text, keys] of [
      ['canonical:0', '\x1b[A'],
      ['async:KEY_UP', 'é'],
      ['sync:é', '\x1a'],
    ]) {
      await shell.shows(text);
      shell.type(keys);
    }
    await shell.shows(/Stopped.*(\n.*)?\nshell>$/);
    givenBack();
    shell.type('fg\r');
    await shell.shows('event:resume');
    shell.type(ending);
    expect(await shell.lastStatus()).toBe(status);
    givenBack();
  }
}

describeWith([LINUX, 'dash', 'stty', 'git'], 'the package', () => {
  beforeAll(() => {
    top = mkdtempSync(join(tmpdir(), 'text-console-'));
    const listing = sh(ROOT, 'npm', ['pack', '--json', '--pack-destination', top]);
    [packed] = JSON.parse(listing.slice(listing.search(/^\[/m)));
    tarball = join(top, packed.filename);
    installed = project('plain', [tarball]);
  });
  afterAll(() => rmSync(top, { recursive: true, force: true }));

  test('holds only what users need, and brings only koffi', () => {
    const others = packed.files
      .map(({ path }) => path)
      .filter((path) => !/^dist\/(\w+\.js|types\/.*\.d\.ts)$/.test(path));
    expect(others.sort()).toEqual(['LICENSE', 'README.md', 'package.json']);
    expect(readdirSync(join(installed, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual([
      '@koromix',
      'koffi',
      'text-console',
    ]);
  });

  test('passes publint and attw', () => {
    expect(tool(top, 'publint', '--strict', tarball)).toContain('All good');
    expect(tool(top, 'attw', tarball)).toContain('No problems found');
  });

  test('runs from the tarball', () => expectToWork(installed));

  test.each([[[]], [['--ignore-scripts']]])('installs with no compiler, given %j', async (flags) => {
    const path = mkdtempSync(join(top, 'path-'));
    for (const program of [process.execPath, join(dirname(process.execPath), 'npm'), '/bin/sh']) {
      symlinkSync(program, join(path, program.split('/').at(-1)!));
    }
    await expectToWork(project(`bare${flags.length}`, [tarball, ...flags], { PATH: path }));
  });

  test('installs from a git URL', () => expectToWork(project('git', [`git+file://${ROOT}`])));

  test('gives import and require the same objects', () => {
    const counts = node(
      installed,
      `import { createRequire } from 'node:module';
      const counts = [];
      for (const entry of ['', '/termios', '/termcap', '/terme']) {
        const [imported, required] = [await import('text-console' + entry), createRequire(import.meta.url)('text-console' + entry)];
        counts.push([Object.keys(required).length > 0, Object.keys(required).filter((name) => imported[name] !== required[name])]);
      }
      console.log(JSON.stringify(counts));`,
    );
    expect(counts).toEqual(Array(4).fill([true, []]));
  });

  test.each([
    ['node16', 'node16', 'mts'],
    ['node16', 'node16', 'cts'],
    ['bundler', 'esnext', 'ts'],
  ])('has types under %s (%s, .%s)', (resolution, module, extension) => {
    const file = `typed.${extension}`;
    writeFileSync(
      join(installed, file),
      `import { withConsole, type Key } from 'text-console';
      import { tcgetattr } from 'text-console/termios'; import { tgetent } from 'text-console/termcap'; import { terme } from 'text-console/terme';
      export const values: [Promise<Key>, number, string, [number, number]] = [withConsole((con) => con.getch()), tcgetattr(0).lflag, tgetent().entry, terme.size()];
      // @ts-expect-error There is no such mode.
      withConsole(() => {}, 'hot');`,
    );
    const types = ['--typeRoots', join(ROOT, 'node_modules', '@types'), '--types', 'node'];
    expect(
      tool(
        installed,
        'tsc',
        '--strict',
        '--noEmit',
        '--target',
        'es2022',
        '--module',
        module,
        '--moduleResolution',
        resolution,
        ...types,
        file,
      ),
    ).toBe('');
  });

  test.each(RUNTIMES)('runs under %s', async (name, executable, args) => {
    const folder = join(ROOT, '.cache', 'runtimes', name);
    const path = join(folder, 'node_modules', executable);
    if (!existsSync(path)) {
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, 'package.json'), '{ "private": true }');
      sh(folder, 'npm', ['install', '--no-audit', '--no-fund', name]);
    }
    await expectToWork(installed, `'${path}' ${args} keys.mjs`);
  });

  test.each(['cjs', 'esm'] as const)('runs bundled as %s, with koffi left external', async (format) => {
    const outfile = join(installed, format === 'cjs' ? 'bundle.cjs' : 'bundle.mjs');
    buildSync({
      entryPoints: [join(installed, 'keys.mjs')],
      bundle: true,
      minify: true,
      platform: 'node',
      format,
      external: ['koffi'],
      outfile,
    });
    await expectToWork(installed, `"$NODE" '${outfile}'`);
  });

  test("without koffi's binary, all that needs no native code works, and the rest says how to mend it", () => {
    const folder = project('no-native', [tarball, '--ignore-scripts', '--omit=optional']);
    const [working, failures] = node(
      folder,
      `import { PassThrough } from 'node:stream';
      import { InputDecoder, Screen, Vt100Console } from 'text-console';
      import { tgetent } from 'text-console/termcap';
      import { openpty, tcgetattr } from 'text-console/termios';
      const [iport, oport] = [new PassThrough(), new PassThrough()];
      iport.write('\\x1b[B');
      const key = await new Vt100Console({ iport, oport }).withConsole((con) => {
        const screen = new Screen(con); screen.put(0, 0, '漢'); screen.render();
        return con.getch();
      }, { altScreen: true, mouse: true });
      const termcap = tgetent({ ospeed: 9600, env: { TERM: 'x', TERMCAP: 'x:co#7:' } });
      const working = [key, String(oport.read()).includes('漢'), new InputDecoder().feed('\\x1b[A')[0].key, termcap.get('co')];
      const failures = [openpty, () => tcgetattr(0), () => new Vt100Console().getchSync()].map((call) => {
        try { call(); } catch ({ code, message }) { return [code, message]; }
      });
      console.log(JSON.stringify([working, failures]));`,
    );
    expect(working).toEqual(['KEY_DOWN', true, 'up', 7]);
    expect(failures).toEqual(Array(3).fill(['ERR_NATIVE_UNAVAILABLE', expect.stringMatching(/koffi.*Install again/)]));
  });
});
