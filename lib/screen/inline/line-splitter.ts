import { type ByteString, withReturns } from '../../console/streams/taken-writes';
import type { Size } from '../../terminal/geometry';
import { parseAnsi } from '../../text/parse-ansi';
import { DEFAULT_PEN, type Style, toPen } from '../../text/style';
import { penChange } from '../../text/styled-output';
import { CursorTracker } from './cursor-tracker';
import { EVERY_STYLE, withoutStyles } from './log-lines';

/** An unfinished line that grows longer than this is printed as it is. */
const LONGEST_WAITING_LINE = 1024 * 1024;
/** The bytes of a character that may be incomplete. */
const LAST_CHARACTER = /[\xc0-\xff][\x80-\xbf]{0,2}$/;
/** Half a character, or half an escape sequence. */
const CUT_OFF = /([\xc0-\xff]|[\xe0-\xff][\x80-\xbf]|[\xf0-\xff][\x80-\xbf]{2}|\x1b(\[[ -?]*|\][^\x07\x1b]*)?)$/;
const HAS_EFFECT = /[\x07\x1b]/;
const ERASES_SCREEN = /\x1b(\[[0-3]?J|c)/;
/** To tell how a long unfinished line ends, it is enough to look at this many bytes. */
const ENDING = 512;

/**
 * Cuts captured output into pieces between which a view can be drawn. After each, the cursor is at the start of a blank
 * row and the attributes are the default ones. The next piece first puts back what its writer had set.
 */
export class LineSplitter {
  readonly #cursor: CursorTracker;
  #unfinished: ByteString = '';
  /** Its last bytes. Taking them from the whole would copy all of it, at each write. */
  #ending: ByteString = '';
  /** The style that the output so far has left on. */
  #style: Style | undefined;
  #isPassing = false;

  constructor(window: () => Size) {
    this.#cursor = new CursorTracker(window);
  }

  /** Whether part of a line is being kept back. */
  get isWaiting(): boolean {
    return this.#unfinished.length > ENDING || withoutStyles(this.#ending) !== '';
  }

  /** Whether that part could be followed by other text, with no harm to a character or a sequence. */
  get mayBeShown(): boolean {
    return !CUT_OFF.test(this.#ending);
  }

  /** Whether output is let through uncut, and so has the cursor. */
  get isPassing(): boolean {
    return this.#isPassing;
  }

  /** Whether the output that has been returned ends where a view could begin. */
  get isClear(): boolean {
    return this.#cursor.isClear;
  }

  /** Returns what can be written now. */
  add(bytes: ByteString): ByteString {
    if (this.#isPassing) return this.#follow(bytes);
    let end = bytes.lastIndexOf('\n') + 1;
    const isCut = end === 0 && this.#unfinished.length + bytes.length > LONGEST_WAITING_LINE;
    if (isCut) end = bytes.length - (LAST_CHARACTER.exec(bytes.slice(-3))?.[0].length ?? 0);
    const lines = end > 0 || isCut ? this.#take(bytes.slice(0, end) + (isCut ? '\n' : '')) : '';
    return end === bytes.length ? lines : lines + this.#addUnfinished(bytes.slice(end));
  }

  /** Returns the unfinished line as a whole one, if there is one. */
  finishLine(): ByteString {
    if (!this.isWaiting) return '';
    return this.#take(this.#cursor.wouldBeClear(this.#unfinished) ? '' : '\n');
  }

  /** Returns the unfinished line as it is, and lets all through from now on. */
  startPassing(): ByteString {
    if (this.#isPassing) return '';
    const rest = this.#resume() + this.#follow(this.#unfinished);
    this.#unfinished = this.#ending = '';
    this.#isPassing = true;
    return rest;
  }

  /** Goes back to cutting. The cursor may be left at the end of a line, for other code to finish. */
  stopPassing(): ByteString {
    if (!this.#isPassing) return '';
    this.#isPassing = false;
    const pause = this.#pause(true);
    if (!this.isClear) this.fence();
    return pause;
  }

  /** Says that other text comes next, which the captured output must not draw over. */
  fence(): void {
    this.#cursor.fence();
  }

  /** What takes no room, such as a new title or the clearing of the screen, does not wait for a line break. */
  #addUnfinished(bytes: ByteString): ByteString {
    const isFirst = this.#unfinished === '';
    const mayAct = isFirst ? HAS_EFFECT.test(withoutStyles(bytes)) : ERASES_SCREEN.test(bytes);
    this.#unfinished += bytes;
    const ending = this.#ending + bytes;
    this.#ending = ending.slice(-ENDING);
    // Most writes can be ruled out without a look at what came before.
    if (!mayAct || !this.#cursor.wouldBeClear(bytes)) return '';
    return isFirst || this.#cursor.wouldBeClear(ending) ? this.#take('') : '';
  }

  /** Makes a piece of the unfinished line and what ends it. */
  #take(ending: ByteString): ByteString {
    const piece = this.#resume() + this.#follow(this.#unfinished + ending);
    this.#unfinished = this.#ending = '';
    // A control string that is still open has swallowed the line break.
    const terminator = this.#cursor.endSequence();
    return (terminator ? piece.replace(/\r\n$/, '') + terminator + this.#follow('\n') : piece) + this.#pause(false);
  }

  #follow(bytes: ByteString): ByteString {
    if (bytes.includes('\x1b')) {
      this.#style = parseAnsi(Buffer.from(bytes, 'latin1').toString(), this.#style).at(-1)?.style;
    }
    return this.#cursor.follow(withReturns(bytes));
  }

  #resume(): string {
    return this.#cursor.stepBack() + (this.#style ? penChange(DEFAULT_PEN, toPen(this.#style), EVERY_STYLE) : '');
  }

  #pause(mayStay: boolean): string {
    const plain = this.#style ? penChange(toPen(this.#style), DEFAULT_PEN, EVERY_STYLE) : '';
    return this.#cursor.endSequence() + plain + this.#cursor.stepAside(mayStay);
  }
}
