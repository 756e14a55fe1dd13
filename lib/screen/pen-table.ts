import { type ColorCode, DEFAULT_COLOR, reduceColor, RGB } from '../text/color';
import { END_LINK, linkSequence } from '../text/link';
import { reduceFlags, type StyleSupport } from '../text/sgr';
import {
  applyStyle,
  type Attribute,
  DEFAULT_PEN,
  flagNamed,
  type PenDraft,
  readAttribute,
  SINGLE_UNDERLINE,
  type Style,
  UNDERLINE,
} from '../text/style';
import { ColorCache } from './color-cache';
import { INTERNED, PLAIN, VALUE } from './line';

const COLOR_BITS = 9;
const COLOR_MASK = (1 << COLOR_BITS) - 1;
/** An entry has three colours, the flags, and the number of its link. */
const FIELDS = 5;
const FIRST_CAPACITY = 64;

/**
 * Gives each pen an integer id, the same for pens that look the same on this terminal. A pen of palette colours is
 * packed into its id. One with a link, a 24-bit colour or an underline colour is kept here, and its id is `INTERNED`
 * and an index.
 */
export class PenTable {
  /** How many pens are kept. */
  size = 0;
  readonly #support: StyleSupport;
  readonly #colors: ColorCache;
  readonly #pen: PenDraft = { ...DEFAULT_PEN };
  #entries = new Int32Array(FIRST_CAPACITY * FIELDS);
  /** An open hash table of ids, at most half full. A `Map` would need a string key for each cell of a picture. */
  #slots = new Int32Array(FIRST_CAPACITY * 2);
  /** The addresses of links, by number. Number 0 is no link. */
  #links = [''];
  #linkNumbers = new Map([['', 0]]);

  constructor(support: StyleSupport) {
    this.#support = support;
    this.#colors = new ColorCache(support);
  }

  /**
   * Checks a style and gives its id. It is read afresh each time, since its owner may have changed it. A plain object
   * goes on top of the colours and flags that are given.
   */
  idOf(style: Attribute | undefined, fg = DEFAULT_COLOR, bg = DEFAULT_COLOR, flags = 0): number {
    if (style === undefined) return PLAIN;
    if (style?.constructor !== Object) return this.#idOfAny(style);
    // Nearly every style is only colours and on-or-off attributes, and one pass over its keys is enough for those.
    for (const key in style) {
      const value = (style as Record<string, unknown>)[key];
      if (key === 'fg' || key === 'bg') {
        if (value === undefined) continue;
        const isShownAsIs = typeof value === 'number' && (value & 0xff) === value && this.#support.colorDepth >= 8;
        const code = isShownAsIs ? value + 1 : value === null ? DEFAULT_COLOR : this.#colors.codeOf(key, value);
        if (key === 'fg') fg = code;
        else bg = code;
      } else {
        const next = withSwitch(flags, key, value);
        if (next === undefined) return this.#idOfRare(style, fg, bg, flags);
        flags = next;
      }
    }
    if ((fg | bg) >= RGB) return this.#intern(fg, bg, DEFAULT_COLOR, flags, 0);
    return fg | (bg << COLOR_BITS) | (flags << (2 * COLOR_BITS));
  }

  /** Checks a span's style, and gives the id of the pen `base` with that style on top. */
  idOnTop(base: number, style: Style | undefined): number {
    if (style === undefined) return base;
    const pen = this.#pen;
    this.read(base, pen);
    const isUsual = style?.constructor === Object && pen.underlineColor === DEFAULT_COLOR && pen.link === '';
    if (isUsual) return this.idOf(style, pen.fg, pen.bg, pen.flags);
    applyStyle(style, pen);
    return this.#idOfPen(pen);
  }

  /** Fills `pen` from an id. */
  read(id: number, pen: PenDraft): void {
    if (id < INTERNED) {
      pen.fg = id & COLOR_MASK;
      pen.bg = (id >> COLOR_BITS) & COLOR_MASK;
      pen.underlineColor = DEFAULT_COLOR;
      pen.flags = id >> (2 * COLOR_BITS);
      pen.link = '';
    } else {
      const entries = this.#entries;
      const at = (id & VALUE) * FIELDS;
      pen.fg = entries[at];
      pen.bg = entries[at + 1];
      pen.underlineColor = entries[at + 2];
      pen.flags = entries[at + 3];
      pen.link = this.#links[entries[at + 4]];
    }
  }

  /** Whether a pen has nothing but a background colour, which is all that an erased cell can have. */
  isBackgroundOnly(id: number): boolean {
    const pen = this.#pen;
    this.read(id, pen);
    return (pen.fg | pen.underlineColor | pen.flags) === 0 && pen.link === '';
  }

  /** Forgets every pen that is not in `rows`, and gives those that are their new ids. */
  keepOnly(rows: Int32Array[]): void {
    const old = this.#entries.slice(0, this.size * FIELDS);
    const oldLinks = this.#links;
    this.#links = [''];
    this.#linkNumbers = new Map([['', 0]]);
    this.#slots.fill(0);
    this.size = 0;
    for (const ids of rows) {
      for (let column = 0; column < ids.length; column++) {
        if (ids[column] < INTERNED) continue;
        const at = (ids[column] & VALUE) * FIELDS;
        ids[column] = this.#intern(
          old[at],
          old[at + 1],
          old[at + 2],
          old[at + 3],
          this.#numberOf(oldLinks[old[at + 4]]),
        );
      }
    }
  }

  #idOfAny(style: unknown): number {
    readAttribute(style, this.#pen);
    return this.#idOfPen(this.#pen);
  }

  /** For a plain object with a link, an underline's shape or colour, or a mistake. */
  #idOfRare(style: Attribute, fg: ColorCode, bg: ColorCode, flags: number): number {
    const pen = this.#pen;
    this.read(PLAIN, pen);
    pen.fg = fg;
    pen.bg = bg;
    pen.flags = flags;
    applyStyle(style, pen);
    return this.#idOfPen(pen);
  }

  #idOfPen(pen: PenDraft): number {
    const { colorDepth, styledUnderline, links } = this.#support;
    pen.fg = reduceColor(pen.fg, colorDepth);
    pen.bg = reduceColor(pen.bg, colorDepth);
    pen.underlineColor = styledUnderline ? reduceColor(pen.underlineColor, colorDepth) : DEFAULT_COLOR;
    pen.flags = reduceFlags(pen.flags, this.#support);
    const link = pen.link === '' || !links ? 0 : this.#numberOf(pen.link);
    if ((pen.fg | pen.bg) < RGB && pen.underlineColor === DEFAULT_COLOR && link === 0) return pack(pen);
    return this.#intern(pen.fg, pen.bg, pen.underlineColor, pen.flags, link);
  }

  /** A link that is too long for the terminal counts as none. */
  #numberOf(link: string): number {
    let number = this.#linkNumbers.get(link);
    if (number === undefined) {
      if (linkSequence(link, this.#support) === END_LINK) return 0;
      this.#linkNumbers.set(link, (number = this.#links.push(link) - 1));
    }
    return number;
  }

  #intern(fg: number, bg: number, underlineColor: number, flags: number, link: number): number {
    if (this.size * FIELDS === this.#entries.length) this.#grow();
    const entries = this.#entries;
    const slots = this.#slots;
    const mask = slots.length - 1;
    let slot = mix(mix(mix(fg ^ (link << 9)) ^ bg) ^ underlineColor ^ (flags << 20)) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const at = (slots[slot] & VALUE) * FIELDS;
      const sameColors = entries[at] === fg && entries[at + 1] === bg && entries[at + 2] === underlineColor;
      if (sameColors && entries[at + 3] === flags && entries[at + 4] === link) return slots[slot];
    }
    const at = this.size * FIELDS;
    entries[at] = fg;
    entries[at + 1] = bg;
    entries[at + 2] = underlineColor;
    entries[at + 3] = flags;
    entries[at + 4] = link;
    return (slots[slot] = INTERNED | this.size++);
  }

  /** Entries go back in the same order, so their ids stay. */
  #grow(): void {
    const old = this.#entries;
    this.#entries = new Int32Array(old.length * 2);
    this.#slots = new Int32Array(this.#slots.length * 2);
    this.size = 0;
    for (let at = 0; at < old.length; at += FIELDS) {
      this.#intern(old[at], old[at + 1], old[at + 2], old[at + 3], old[at + 4]);
    }
  }
}

/** `flags` with an attribute turned on or off; or `undefined` if the key and the value do something else. */
function withSwitch(flags: number, key: string, value: unknown): number | undefined {
  const flag = flagNamed(key);
  if (flag === 0) return undefined;
  if (value === true) return (flags & ~flag) | (flag === UNDERLINE ? SINGLE_UNDERLINE : flag);
  return value === false ? flags & ~flag : value === undefined ? flags : undefined;
}

function pack(pen: PenDraft): number {
  return pen.fg | (pen.bg << COLOR_BITS) | (pen.flags << (2 * COLOR_BITS));
}

function mix(value: number): number {
  const product = Math.imul(value, 0x9e3779b1);
  return product ^ (product >>> 15);
}
