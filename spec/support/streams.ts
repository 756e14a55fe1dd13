import { PassThrough, Writable } from 'node:stream';
import { Vt100Console } from '../../lib';
import { Emulator } from './emulator';

const open = [] as Vt100Console[];
afterEach(() => open.splice(0).forEach((con) => con.close()));

/** A console on two streams, with the emulator at the other end. `writes` has each write. */
export function streamConsole({ rows = 24, columns = 80, answers = true, ...options } = {} as any) {
  const input = new PassThrough();
  const emulator = new Emulator({ rows, columns });
  const writes = [] as string[];
  const output = new Writable({
    write(chunk, _encoding, done) {
      writes.push(chunk.toString());
      emulator.xterm.write(Uint8Array.from(chunk));
      done();
    },
  });
  Object.assign(output, { rows, columns });
  if (answers) emulator.xterm.onData((data) => input.write(data));
  const con = new Vt100Console({ iport: input, oport: output, term: 'xterm-256color', colorDepth: 24, ...options });
  open.push(con);
  return { con, input, output, emulator, writes, written: () => writes.join('') };
}

/** Runs `proc` with these environment variables set, or unset where `undefined`. */
export function withEnvironment(variables, proc) {
  const before = Object.fromEntries(Object.keys(variables).map((name) => [name, process.env[name]]));
  const set = (values) => {
    for (const [name, value] of Object.entries(values)) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value as string;
    }
  };
  set(variables);
  try {
    return proc();
  } finally {
    set(before);
  }
}
