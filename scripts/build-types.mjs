// Writes dist/types, keeping only the declarations that an entry point's types refer to.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const require = createRequire(import.meta.url);
const folder = join(root, 'dist', 'types');
rmSync(folder, { recursive: true, force: true });
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '-p', join(root, 'tsconfig.build.json')], {
  stdio: 'inherit',
});

const all = readdirSync(folder, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.d.ts'))
  .map((name) => join(folder, name));
/** @type {{ types?: string }[]} */
const entries = Object.values(require('../package.json').exports);
const used = new Set(entries.flatMap(({ types }) => (types ? [join(root, types)] : [])));
for (const file of used) {
  for (const [, path] of readFileSync(file, 'utf8').matchAll(/(?:from |import\()['"](\.[^'"]*)['"]/g)) {
    const target = join(dirname(file), path);
    used.add(all.includes(`${target}.d.ts`) ? `${target}.d.ts` : join(target, 'index.d.ts'));
  }
}
for (const file of all) if (!used.has(file)) rmSync(file);
