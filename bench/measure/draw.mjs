// One library on one workload: node draw.mjs LIBRARY WORKLOAD OUTPUT '{ rows, columns, count, seed }'
import { openSync, readFileSync, writeSync } from 'node:fs';
import { Writable } from 'node:stream';
import { PAINTERS } from '../painters.mjs';
import { makeFrames } from '../workloads.mjs';

const [library, workload, path, json] = process.argv.slice(2);
const options = JSON.parse(json);
const file = openSync(path, 'w');
let written = 0;
const stream = new Writable({
  decodeStrings: false,
  write(chunk, _encoding, done) {
    written += writeSync(file, chunk);
    done();
  },
});
const paint = await PAINTERS[library](Object.assign(stream, { rows: options.rows, columns: options.columns }));
const frames = makeFrames(workload, options);

/** Milliseconds for each frame. */
function pass() {
  const start = performance.now();
  for (const frame of frames) paint(frame);
  return (performance.now() - start) / frames.length;
}

const start = written;
const cold = pass();
const end = written;
const warm = pass();
const output = readFileSync(path).toString('latin1', start, end);
const bytes = output.replace(/\x1b\[\?2026[hl]/g, '').length / frames.length;
// The peers write to the real terminal as they exit, and keep the process alive.
process.removeAllListeners('exit');
writeSync(1, JSON.stringify({ cold, warm, bytes }));
process.exit();
