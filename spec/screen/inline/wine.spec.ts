import { describeWith } from '../../support/needs';
import { runOnWindows, WIN32, WINDOWS_NODE } from '../../support/wine';
import { numbered } from './rig';

const ROWS = `const rows = () => win32.rows().join('\\n').trimEnd().split('\\n');`;

describeWith([WINDOWS_NODE], 'in node.exe', () => {
  test('captured output and printed lines go above a view', async () => {
    const session = runOnWindows(`${WIN32} ${ROWS}
      await tc.withInline(async (view) => {
        for (let n = 0; n < 30; n++) {
          view.put(0, 0, 'frame ' + n);
          view.put(1, 0, 'live: ' + view.live, { fg: 'green' });
          view.render();
          [console.log, console.error, (line) => view.print(line)][n % 3]('log ' + n);
          await new Promise(setImmediate);
        }
        report(rows().slice(-22));
      }, { rows: 2 });
      console.log('after');
      report(rows().slice(-22));`);
    expect(await session.exit()).toEqual({ code: 0, signal: 0 });
    const lines = [...numbered('log', 30), 'frame 29', 'live: true'];
    expect(session.reports()).toEqual([lines.slice(-22), [...lines, 'after'].slice(-22)]);
  });

  test("a prompt of readline takes the view's place", async () => {
    const session = runOnWindows(`${WIN32} ${ROWS}
      const { createInterface } = await import('node:readline/promises');
      const shows = async (text) => {
        while (rows().join() !== text) await new Promise((next) => setTimeout(next, 10));
        report(text);
      };
      await tc.withInline(async (view) => {
        view.put(0, 0, 'view');
        view.render();
        const prompt = createInterface(process.stdin, process.stdout);
        prompt.question('Name? ');
        await shows('Name?');
        prompt.write('Ada\\r');
        prompt.close();
        await shows('Name? Ada,view');
      });`);
    expect(await session.exit()).toEqual({ code: 0, signal: 0 });
    expect(session.reports()).toEqual(['Name?', 'Name? Ada,view']);
  });

  test('holdOutput keeps output until the scope ends', async () => {
    const session = runOnWindows(`${WIN32} ${ROWS}
      tc.withConsole((con) => {
        console.log('one');
        console.error('two');
        con.putstr('picture\\r\\n');
        report(rows());
      }, { holdOutput: true });
      report(rows());`);
    expect(await session.exit()).toEqual({ code: 0, signal: 0 });
    expect(session.reports()).toEqual([['picture'], ['picture', 'one', 'two']]);
  });
});
