// Megabytes in use along a run in which colours and emoji keep being new: node --expose-gc memory.mjs FRAMES
import { PassThrough, Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { Screen, Vt100Console } from 'text-console';

const SAMPLES = 5;
const NEW_CELLS = 10;

const frames = Number(process.argv[2]);
const oport = Object.assign(new Writable({ write: (_chunk, _encoding, done) => done() }), { rows: 50, columns: 200 });
const screen = new Screen(
  new Vt100Console({ iport: new PassThrough(), oport, term: 'xterm-256color', colorDepth: 24 }),
);

/** Four animals joined into one grapheme, of which there are 16 million. @param {number} serial */
const emoji = (serial) =>
  [0, 6, 12, 18].map((shift) => String.fromCodePoint(0x1f400 + ((serial >> shift) & 63))).join('\u200d');

const megabytes = [];
for (let frame = 1, serial = 0; frame <= frames; frame++) {
  for (let cell = 0; cell < NEW_CELLS; cell++, serial++) {
    const fg = /** @type {const} */ (`#${serial.toString(16).padStart(6, '0')}`);
    screen.put(Math.floor(serial / 100) % 50, 2 * (serial % 100), emoji(serial), { fg });
  }
  screen.render();
  if (frame % (frames / SAMPLES) === 0) {
    await setImmediate();
    globalThis.gc?.();
    globalThis.gc?.();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    megabytes.push((heapUsed + arrayBuffers) / 2 ** 20);
  }
}
console.log(JSON.stringify({ megabytes }));
