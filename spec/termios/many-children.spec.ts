import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describeWith, LINUX, UNIX } from '../support/needs';
import { program } from '../support/session';

/** Runs a program, which must end by itself and print nothing. Gives its reports. */
async function reportsOf(source, prelude = '') {
  const { path, reports } = program(`
    import * as fs from 'node:fs';
    import { forkptyAndExec, openpty } from 'text-console/termios';
    const start = (...argv) => forkptyAndExec(argv[0], argv);
    const outputOf = async (child) => Buffer.concat(await child.stream.toArray()).toString();
    ${source}`);
  const command = ['-c', `${prelude}\nexec "$0" "$1"`, process.execPath, path];
  const printed = await promisify(execFile)('sh', command, { timeout: 100_000, killSignal: 'SIGKILL' });
  expect(printed).toEqual({ stdout: '', stderr: '' });
  return reports();
}

describeWith([LINUX], 'a process with many children', () => {
  test('runs 1,000 in a row with no lost output, and no descriptor, zombie or listener left', async () => {
    const [before, wrong, after] = await reportsOf(`
      import { execFileSync } from 'node:child_process';
      const state = () => ({
        descriptors: fs.readdirSync('/proc/self/fd').length,
        listeners: process.listenerCount('SIGCHLD'),
      });
      const expected = execFileSync('seq', ['4000'], { encoding: 'utf8' }).replaceAll('\\n', '\\r\\n');
      await outputOf(start('true'));
      report(state());
      const wrong = [];
      for (let index = 0; index < 1000; index++) {
        const child = start('seq', '4000');
        if (index % 2) await child.exited;
        if ((await outputOf(child)) !== expected || (await child.exited).code !== 0) wrong.push(['output', index]);
        if (fs.existsSync('/proc/' + child.pid)) wrong.push(['zombie', index]);
      }
      report(wrong);
      report(state());`);
    expect(wrong).toEqual([]);
    expect(after).toEqual({ ...before, listeners: 0 });
  }, 120_000);

  test('has its thread pool free with 100 running, and gives each its own status', async () => {
    const [codes] = await reportsOf(`
      const children = Array.from({ length: 100 }, () => start('sh', '-c', 'read code; exit $code'));
      await fs.promises.stat('.');
      const codes = [];
      for (const [index, child] of [...children.entries()].reverse()) {
        child.stream.write(index + '\\n');
        codes.unshift((await child.exited).code);
      }
      report(codes);`);
    expect(codes).toEqual([...Array(100).keys()]);
  });

  test('gets EMFILE when descriptors run out, and goes on', async () => {
    const source = `
      await outputOf(start('true'));
      const count = () => fs.readdirSync('/proc/self/fd').length;
      const before = count();
      const held = [];
      const results = [];
      try {
        for (;;) held.push(fs.openSync('/dev/null'));
      } catch {}
      for (let free = 0; free < 4; free++) {
        try {
          results.push(await outputOf(start('echo', 'ran')));
        } catch (error) {
          results.push(error.code);
        }
        fs.closeSync(held.pop());
      }
      held.forEach((fd) => fs.closeSync(fd));
      [...results, count() - before].forEach(report);`;
    expect(await reportsOf(source, 'ulimit -n 128')).toEqual(['EMFILE', 'EMFILE', 'ran\r\n', 'ran\r\n', 0]);
  });
});

describeWith([UNIX], 'a process', () => {
  test('stays for a child that nobody awaits or reads, then ends by itself', async () => {
    const source = `const child = start('sh', '-c', 'echo unread; sleep 0.2; exit 4');
      child.stream.write('x\\n'.repeat(1e6));
      child.exited.then(report);`;
    expect(await reportsOf(source)).toEqual([{ code: 4, signal: null }]);
  });

  test("leaves Node's own children to Node", async () => {
    const [codes] = await reportsOf(`
      import { spawn } from 'node:child_process';
      import { once } from 'node:events';
      const ours = async (code) => (await start('sh', '-c', 'exit ' + code).exited).code;
      const nodes = async (code) => (await once(spawn('sh', ['-c', 'exit ' + code]), 'exit'))[0];
      report(await Promise.all(Array.from({ length: 20 }, (_, code) => (code % 2 ? ours : nodes)(code))));`);
    expect(codes).toEqual([...Array(20).keys()]);
  });

  test('can start children from a worker thread', async () => {
    const reports = await reportsOf(`
      import { isMainThread, Worker } from 'node:worker_threads';
      if (isMainThread) new Worker(new URL(import.meta.url));
      else {
        const child = start('echo', 'hello');
        report([await outputOf(child), await child.exited]);
      }`);
    expect(reports).toEqual([['hello\r\n', { code: 0, signal: null }]]);
  });

  test('that survives an error in a data listener still sees the stream end', async () => {
    const reports = await reportsOf(`
      process.on('uncaughtException', () => {});
      const child = start('head', '-c', '20000', '/dev/zero');
      let count = 0;
      child.stream.on('data', (chunk) => {
        count += chunk.length;
        throw new Error('listener');
      });
      child.stream.on('close', () => report(count));`);
    expect(reports).toEqual([20000]);
  });
});
