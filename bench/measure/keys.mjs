// Millions of keys decoded in a second: node keys.mjs text-console|readline SEED
import { EventEmitter } from 'node:events';
import { emitKeypressEvents } from 'node:readline';
import { InputDecoder } from 'text-console';
import { makeKeys } from '../workloads.mjs';

const KEYS = 1_000_000;
/** What one read of a terminal gives at most. */
const CHUNK = 4096;

const [library, seed] = process.argv.slice(2);
const bytes = Buffer.from(makeKeys(KEYS, Number(seed)).join(''));
let count = 0;

/** @returns {(chunk: Buffer) => void} */
function makeReader() {
  if (library === 'text-console') {
    const decoder = new InputDecoder();
    return (chunk) => (count += decoder.feed(chunk).length);
  }
  const input = new EventEmitter();
  emitKeypressEvents(/** @type {NodeJS.ReadableStream} */ (input));
  input.on('keypress', () => count++);
  return (chunk) => input.emit('data', chunk);
}

const read = makeReader();
const start = performance.now();
for (let at = 0; at < bytes.length; at += CHUNK) read(bytes.subarray(at, at + CHUNK));
const elapsed = performance.now() - start;
if (count !== KEYS) throw new Error(`${library} found ${count} keys in ${KEYS}`);
console.log(JSON.stringify({ rate: KEYS / elapsed / 1000 }));
