const ESC = 0x1b;
const LEFT_BRACKET = 0x5b;
const ZERO = 0x30;
const SEMICOLON = 0x3b;
const CUP = 0x48;

/** How many digits a number has, up to the largest row or column. */
export function digitCount(value: number): number {
  return value < 10 ? 1 : value < 100 ? 2 : value < 1000 ? 3 : value < 10_000 ? 4 : 5;
}

/** The length of what `FrameBytes.command` writes; or 0 for a count of 0, which needs no command. */
export function commandLength(count: number): number {
  return count === 0 ? 0 : count === 1 ? 3 : 3 + digitCount(count);
}

/** Returns the index after the number. */
function writeDecimal(bytes: Uint8Array, at: number, value: number): number {
  if (value >= 10) at = writeDecimal(bytes, at, (value / 10) | 0);
  bytes[at] = ZERO + (value % 10);
  return at + 1;
}

/**
 * The output of one frame, as UTF-8 in a buffer that is used again. Joining and encoding strings would take longer
 * than all the rest of a frame. Only `reserve` checks for room.
 */
export class FrameBytes {
  bytes = new Uint8Array(0);
  length = 0;
  /** What the last `reserve` asked for. */
  #reserved = 0;

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    this.#reserved = count;
    if (this.length + count <= this.bytes.length) return;
    const bytes = new Uint8Array(2 * (this.length + count));
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
  }

  byte(value: number): void {
    this.bytes[this.length++] = value;
  }

  ascii(text: string): void {
    for (let index = 0; index < text.length; index++) this.bytes[this.length++] = text.charCodeAt(index);
  }

  /** Writes ASCII that the last `reserve` did not allow for, and leaves as much room as that made. */
  extra(text: string): void {
    const reserved = this.#reserved;
    this.reserve(text.length + reserved);
    this.#reserved = reserved;
    this.ascii(text);
  }

  text(text: string): void {
    for (const character of text) this.codePoint(character.codePointAt(0)!);
  }

  codePoint(value: number): void {
    const { bytes } = this;
    let at = this.length;
    if (value < 0x80) bytes[at++] = value;
    else {
      if (value < 0x800) bytes[at++] = 0xc0 | (value >> 6);
      else {
        if (value < 0x10000) bytes[at++] = 0xe0 | (value >> 12);
        else {
          bytes[at++] = 0xf0 | (value >> 18);
          bytes[at++] = 0x80 | ((value >> 12) & 0x3f);
        }
        bytes[at++] = 0x80 | ((value >> 6) & 0x3f);
      }
      bytes[at++] = 0x80 | (value & 0x3f);
    }
    this.length = at;
  }

  /** The sequence that moves the cursor to a row and a column, which count from 1. */
  position(row: number, column: number): void {
    const { bytes } = this;
    this.introducer();
    let at = writeDecimal(bytes, this.length, row);
    bytes[at] = SEMICOLON;
    at = writeDecimal(bytes, at + 1, column);
    bytes[at] = CUP;
    this.length = at + 1;
  }

  /** Begins a control sequence. */
  introducer(): void {
    this.bytes[this.length] = ESC;
    this.bytes[this.length + 1] = LEFT_BRACKET;
    this.length += 2;
  }

  /** A control sequence with one parameter, which is left out where it is the default, 1. */
  command(count: number, final: string): void {
    this.introducer();
    if (count !== 1) this.length = writeDecimal(this.bytes, this.length, count);
    this.byte(final.charCodeAt(0));
  }
}
