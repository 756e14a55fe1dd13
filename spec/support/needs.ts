import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export function hasProgram(name) {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => folder && existsSync(join(folder, name)));
}

/**
 * `describe`, for tests that need something of the machine. Each need is the name of a program, or
 * `[what, isPresent]`. Where one is missing the tests are skipped with the reason; under .ci/run they fail.
 */
export function describeWith(needs, title, body) {
  const missing = needs
    .map((need) => (typeof need === 'string' ? [need, hasProgram(need)] : need))
    .filter(([, present]) => !present)
    .map(([what]) => what);
  if (missing.length === 0) return describe(title, body);
  const reason = `${title}: needs ${missing.join(', ')}`;
  if (process.env.TEXT_CONSOLE_NO_SKIP) {
    return test(title, () => {
      throw new Error(reason);
    });
  }
  process.stderr.write(`skipped: ${reason}\n`);
  return test.skip(reason, () => {});
}

/** The need of every test that uses a Unix pty, signals or termios. */
export const UNIX = ['a Unix system', process.platform !== 'win32'];

/** The need of tests that read /proc. */
export const LINUX = ['Linux', process.platform === 'linux'];
