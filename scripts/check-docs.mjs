// Type-checks each js and ts block of the README and docs/ as a module of its own, and checks their links.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const folder = join(root, '.cache', 'docs');
const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);

/** The anchors that GitHub makes of a page's headings. @param {string} path */
function anchors(path) {
  const headings = readFileSync(path, 'utf8').match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
for (const page of pages) {
  const text = readFileSync(join(root, page), 'utf8');
  for (const { 1: code, index } of text.matchAll(/^```[jt]s\n(.*?)^```/gms)) {
    // Blank lines in front make the compiler's line numbers those of the page.
    const line = text.slice(0, index).split('\n').length;
    writeFileSync(join(folder, `${page.replace('/', '-')}.${line}.mts`), '\n'.repeat(line) + code);
  }
  for (const [link, file, anchor] of text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
    const target = file === '' ? join(root, page) : join(root, dirname(page), file);
    if (existsSync(target) && (anchor === undefined || anchors(target).includes(anchor))) continue;
    console.error(`${page}: broken link ${link}`);
    process.exitCode = 1;
  }
}

const compilerOptions = { strict: true, noEmit: true, target: 'es2022', module: 'node16', types: ['node'] };
writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
if (spawnSync(process.execPath, [tsc, '-p', folder], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
