import { PassThrough, Writable } from 'node:stream';
import { surfaceOf } from '../../lib/console/console';
import { Vt100Console } from '../../lib/console/vt100-console';
import { Screen } from '../../lib/screen/screen';
import { Emulator } from '../support/emulator';

/** Output without the markers of synchronized output. */
export const unmarked = (output: string) => output.replace(/\x1b\[\?2026[hl]/g, '');

const XTERM = {
  styledUnderline: false,
  synchronizedOutput: true,
  backColorErase: true,
  deferredWrap: true,
  scrollRegion: true,
  scrollCommands: true,
  editLines: true,
  editCharacters: true,
  eraseCharacters: true,
  repeatCharacter: true,
  axisMoves: true,
};
const NOTHING = Object.fromEntries(Object.keys(XTERM).map((name) => [name, false]));

/** What each terminal can do is fixed here, so that these tests do not depend on the machine's terminfo. */
const CAPABILITIES = {
  'xterm-256color': XTERM,
  'xterm-kitty': { ...XTERM, styledUnderline: true, backColorErase: false },
  'screen-256color': { ...XTERM, backColorErase: false, eraseCharacters: false, repeatCharacter: false },
  linux: { ...XTERM, synchronizedOutput: false, scrollCommands: false, repeatCharacter: false },
  ansi: { ...XTERM, synchronizedOutput: false, backColorErase: false, deferredWrap: false, scrollRegion: false },
  vt100: { ...NOTHING, deferredWrap: true, scrollRegion: true },
  // Less than any of those, as on Windows's classic console API.
  pcansi: NOTHING,
};

/** A `Screen` on a stream, and an emulator to show what it writes. */
export class Rig extends Emulator {
  /** Each write since the last `take`. */
  writes: string[] = [];
  /** While this is a list, the stream finishes no write, and keeps the callbacks here. */
  stalled: (() => void)[] | undefined;
  oport;
  con;
  screen;

  constructor({ rows = 6, columns = 20, term = 'xterm-256color', colorDepth = 24 as any } = {}) {
    super({ rows: Math.min(rows, 500), columns: Math.min(columns, 500) });
    const write = (chunk, _encoding, done) => {
      this.writes.push(String(chunk));
      if (this.stalled) this.stalled.push(done);
      else done();
    };
    this.oport = Object.assign(new Writable({ write, highWaterMark: 1 }), { rows, columns });
    this.con = new Vt100Console({ iport: new PassThrough(), oport: this.oport, term, colorDepth });
    Object.assign(surfaceOf(this.con).capabilities, CAPABILITIES[term]);
    if (!CAPABILITIES[term].backColorErase) this.#eraseWithDefaultColors();
    this.screen = new Screen(this.con);
  }

  take() {
    return this.writes.splice(0).join('');
  }

  /** Shows what has been written, and gives it. */
  async show() {
    await new Promise(process.nextTick);
    const output = this.take();
    // This acts at once, where `write` waits for a timer.
    this.xterm._core._writeBuffer.writeSync(output);
    return output;
  }

  render() {
    this.screen.render();
    return this.show();
  }

  /** Renders a frame of plain lines. */
  page(lines) {
    this.screen.clear();
    lines.forEach((line, row) => this.screen.put(row, 0, line));
    return this.render();
  }

  resize(rows, columns) {
    this.xterm.resize(Math.min(columns, 500), Math.min(rows, 500));
    Object.assign(this.oport, { rows, columns }).emit('resize');
  }

  #eraseWithDefaultColors() {
    const handler = this.xterm._core._inputHandler;
    const plain = handler._eraseAttrData().clone();
    handler._eraseAttrData = () => plain;
  }
}
