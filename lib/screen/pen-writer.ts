import { type ColorCode, DEFAULT_COLOR, RGB } from '../text/color';
import { linkSequence } from '../text/link';
import {
  BACKGROUND,
  colorParameters,
  FLAG_PARAMETERS,
  FOREGROUND,
  UNDERLINE_COLOR,
  underlineParameter,
} from '../text/sgr';
import { BOLD, DEFAULT_PEN, FAINT, type Pen, type PenDraft, samePen, UNDERLINE } from '../text/style';
import type { FrameBytes } from './frame-bytes';
import { INTERNED, PLAIN } from './line';
import type { PenTable } from './pen-table';

const ZERO = 0x30;
const SEMICOLON = 0x3b;
const FINAL = 0x6d;

/** Follows the terminal's attributes and link, and changes the attributes by one short SGR sequence. */
export class PenWriter {
  /** The pen that the terminal has now. */
  id = PLAIN;
  #now: PenDraft = { ...DEFAULT_PEN };
  #next: PenDraft = { ...DEFAULT_PEN };
  readonly #out: FrameBytes;
  readonly #pens: PenTable;
  readonly #turnsOffSingly: boolean;

  constructor(out: FrameBytes, pens: PenTable, colorDepth: number) {
    this.#out = out;
    this.#pens = pens;
    // A VT100 can only turn everything off at once. Whatever has 256 colours also has SGR 22 to 29, 39 and 49.
    this.#turnsOffSingly = colorDepth >= 8;
  }

  /** Sets the plain pen, whatever the terminal had. */
  reset(): void {
    if (this.#now.link !== '') this.#link('');
    this.#out.ascii('\x1b[m');
    this.#pens.read((this.id = PLAIN), this.#now);
  }

  use(id: number): void {
    if (id === this.id) return;
    if (id === PLAIN) return this.reset();
    const now = this.#now;
    const next = this.#next;
    this.#pens.read(id, next);
    // Only an interned pen can have a link.
    const isDone = (id | this.id) >= INTERNED && this.#changeLink(now, next);
    this.id = id;
    this.#now = next;
    this.#next = now;
    if (isDone) return;
    const out = this.#out;
    out.introducer();
    if (turnsOff(now, next) && !(this.#turnsOffSingly && keepsColor(now, next))) {
      out.ascii('0;');
      this.#pens.read(PLAIN, now);
    }
    if (next.flags !== now.flags) this.#flags(now.flags, next.flags);
    if (next.fg !== now.fg) this.#color(FOREGROUND, next.fg);
    if (next.bg !== now.bg) this.#color(BACKGROUND, next.bg);
    if (next.underlineColor !== now.underlineColor) {
      out.ascii(`${colorParameters(UNDERLINE_COLOR, next.underlineColor)};`);
    }
    // Each parameter ends in a semicolon, and the last gives way to the final byte.
    out.bytes[out.length - 1] = FINAL;
  }

  /** Returns whether nothing else differs. */
  #changeLink(now: PenDraft, next: Pen): boolean {
    if (next.link !== now.link) this.#link((now.link = next.link));
    return samePen(now, next);
  }

  /** An address can be far longer than the room that callers reserve for a cell. */
  #link(address: string): void {
    this.#out.extra(linkSequence(address));
  }

  #flags(now: number, next: number): void {
    for (const { flag, off } of FLAG_PARAMETERS) {
      if (now & flag & ~next) {
        this.#parameter(off);
        // One parameter ends both bold and faint.
        if (flag & (BOLD | FAINT)) now &= ~(BOLD | FAINT);
      }
    }
    for (const { flag, on } of FLAG_PARAMETERS) if (next & flag & ~now) this.#parameter(on);
    if ((now ^ next) & UNDERLINE) this.#out.ascii(`${underlineParameter(next & UNDERLINE)};`);
  }

  /** What `colorParameters` gives, without making a string. */
  #color(base: number, code: ColorCode): void {
    if (code <= 16) {
      this.#parameter(code === DEFAULT_COLOR ? base + 9 : code <= 8 ? base + code - 1 : base + 60 + code - 9);
      return;
    }
    // 38 or 48, and then the kind of colour.
    const out = this.#out;
    const { bytes, length: at } = out;
    bytes[at] = ZERO + base / 10;
    bytes[at + 1] = ZERO + 8;
    bytes[at + 2] = bytes[at + 4] = SEMICOLON;
    bytes[at + 3] = ZERO + (code < RGB ? 5 : 2);
    out.length = at + 5;
    if (code < RGB) this.#parameter(code - 1);
    else {
      this.#parameter((code >> 16) & 0xff);
      this.#parameter((code >> 8) & 0xff);
      this.#parameter(code & 0xff);
    }
  }

  /** Unrolled for numbers up to 255, because colourful frames spend most of their time here. */
  #parameter(value: number): void {
    const out = this.#out;
    const { bytes } = out;
    let at = out.length;
    if (value >= 100) bytes[at++] = ZERO + ((value / 100) | 0);
    if (value >= 10) bytes[at++] = ZERO + (((value / 10) | 0) % 10);
    bytes[at++] = ZERO + (value % 10);
    bytes[at++] = SEMICOLON;
    out.length = at;
  }
}

function turnsOff(now: Pen, next: Pen): boolean {
  return (
    (now.flags & ~next.flags) !== 0 ||
    (next.fg === DEFAULT_COLOR && now.fg !== DEFAULT_COLOR) ||
    (next.bg === DEFAULT_COLOR && now.bg !== DEFAULT_COLOR) ||
    (next.underlineColor === DEFAULT_COLOR && now.underlineColor !== DEFAULT_COLOR)
  );
}

/** A colour that stays costs more to set again than the others cost to turn off. */
function keepsColor(now: Pen, next: Pen): boolean {
  return (next.fg === now.fg && now.fg !== DEFAULT_COLOR) || (next.bg === now.bg && now.bg !== DEFAULT_COLOR);
}
