// Programs that show a view on a pty.
import { run } from '../../support/session';
import { Shell } from '../../support/shell';
import { history } from './rig';

/** `draw` renders lines, and `sign` waits until the test has made a file. */
export const PRELUDE = `
import { existsSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
const draw = (view, ...lines) => {
  view.setRows(lines.length);
  view.clear();
  lines.forEach((line, row) => view.put(row, 0, line));
  view.render();
};
const sign = async (name, meanwhile = () => {}) => {
  while (!existsSync(new URL(name, import.meta.url))) await delay(10, meanwhile());
};
`;

export const inView = (body, options = {}) =>
  `${PRELUDE}await tc.withInline(async (view) => { ${body} }, ${JSON.stringify(options)});`;

export async function finished(source, options = {}) {
  const session = run(source, options);
  expect(await session.exit()).toEqual({ code: 0, signal: 0 });
  return session;
}

/** Runs a program from a shell. `output` has the lines after the command's own. */
export async function launched(source, line = '%') {
  const shell = await Shell.start({ columns: 200 });
  const folder = shell.launch(source, line);
  const output = () => history(shell).slice(history(shell).findIndex((text) => text.includes('program.mjs')) + 1);
  return { shell, folder, output, touch: (name) => shell.touch(name) };
}
