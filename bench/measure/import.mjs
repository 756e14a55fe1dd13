// Milliseconds to load a library: node import.mjs LIBRARY require|import
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

const [library, way] = process.argv.slice(2);
const require = createRequire(library === 'text-console' ? import.meta.url : new URL('../peers/', import.meta.url));
const start = performance.now();
if (way === 'require') require(library);
else await import(pathToFileURL(require.resolve(library)).href);
const ms = performance.now() - start;
console.log(JSON.stringify({ ms }));
