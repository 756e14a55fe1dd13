// Pages through a file, or through what is piped in:
//   node examples/pager.mjs FILE
//   git log --color | node examples/pager.mjs
// It draws every line on every frame. Screen finds the scrolling, and sends only the lines that come into view.
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { isatty } from 'node:tty';
import { parseAnsi, Screen, stringWidth, truncateText, withConsole, wrapText } from 'text-console';

const SIDE_STEP = 8;
/** Reading pauses this many lines below the view, so that an endless pipe does not fill the memory. */
const READ_AHEAD = 500_000;
/** A line that grows longer than this goes on in the next. */
const LONGEST_LINE = 100_000;
const BAR = { reverse: true };

/** @type {(error: { message: string }) => never} */
function fail({ message }) {
  console.error(message);
  process.exit(1);
}

/** Each line as it was read, with the style that is open at its start. The last one is still being read. */
const lines = [{ raw: '', style: /** @type {import('text-console').Style | undefined} */ (undefined) }];
const lineCount = () => lines.length - (lines[lines.length - 1].raw === '' ? 1 : 0);

/** @param {number} index */
function parseLine(index) {
  const { raw, style } = lines[index];
  const text = raw
    .replace(/\r$/, '')
    // `tput sgr0` also selects the usual character set.
    .replace(/\x1b\(B|\x0f/g, '')
    // Sequences other than colours, links and the erasures that grep adds are shown as text.
    .replace(/\x1b(?!\[[\d;:]*([mK]|$)|\]8;|\\|$)/g, '␛')
    // man underlines a character by printing it over an underscore, and makes it bold by printing it twice.
    .replace(/_\x08(.(?:\x08.)?)/gu, '\x1b[4m$1\x1b[24m')
    .replace(/(?:.\x08)+(.)/gu, '\x1b[1m$1\x1b[22m');
  return parseAnsi(text, style);
}

/** @param {string} chunk */
function append(chunk) {
  chunk.split('\n').forEach((piece, index) => {
    const last = lines.length - 1;
    if (index > 0 || lines[last].raw.length > LONGEST_LINE) {
      const style = lines[last].raw.includes('\x1b') ? parseLine(last).at(-1)?.style : lines[last].style;
      lines.push({ raw: piece, style });
    } else lines[last].raw += piece;
  });
}

/** A line as it is shown. Wrapping it to no limit expands its tabs. @param {number} index */
const spansOf = (index) => wrapText(parseLine(index), Infinity)[0];
/** @param {import('text-console').Span[]} spans */
const textOf = (spans) => spans.map((span) => span.text).join('');

/** Matches the text literally, and in either case unless it has a capital. @param {string} text */
const patternFor = (text) =>
  new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), /\p{Lu}/u.test(text) ? 'gu' : 'giu');

/** @type {(con: import('text-console').Console, input: import('node:stream').Readable, name: string) => Promise<void>} */
async function page(con, input, name) {
  const screen = new Screen(con);
  const height = () => Math.max(1, screen.rows - 1);
  let top = 0;
  let left = 0;
  let message = '';
  /** What is being typed after `/`. @type {string | undefined} */
  let query;
  /** @type {RegExp | undefined} */
  let pattern;
  /** The line of the last match. */
  let found = -1;

  function draw() {
    top = Math.max(0, Math.min(top, lineCount() - height()));
    const end = Math.min(top + height(), lineCount());
    screen.clear();
    for (let line = top; line < end; line++) drawLine(line);
    const bar = screen.region({ row: height(), column: 0, rows: 1, columns: screen.columns });
    if (query === undefined) {
      const place = `${Math.min(top + 1, end)}-${end} of ${lineCount()}${input.readableEnded ? '' : '+'}`;
      bar.fill({ row: 0, column: 0, rows: 1, columns: bar.columns }, ' ', BAR);
      bar.put(0, 0, truncateText(` ${place}  ${message || `q quits  / searches  ${name}`}`, bar.columns), BAR);
      bar.setCursor(null);
    } else {
      const start = Math.min(0, bar.columns - stringWidth(query) - 2);
      bar.setCursor({ row: 0, column: bar.put(0, start, `/${query}`) });
    }
    screen.render();
    if (lines.length > top + READ_AHEAD) input.pause();
    else input.resume();
  }

  /** @param {number} line */
  function drawLine(line) {
    const spans = spansOf(line);
    screen.put(line - top, -left, spans);
    if (!pattern) return;
    const text = textOf(spans);
    let column = -left;
    let done = 0;
    for (const { 0: match, index } of text.matchAll(pattern)) {
      column = screen.put(line - top, column + stringWidth(text.slice(done, index)), match, { reverse: true });
      done = index + match.length;
    }
  }

  /** Goes to the next match below, or with a step of -1, above. @param {1 | -1} step */
  function search(step) {
    if (!pattern) return;
    const from = found >= top && found < top + height() ? found + step : top;
    for (let line = from; line >= 0 && line < lineCount(); line += step) {
      // Few lines need to be laid out to be searched.
      const text = /[\t\x08\x1b]/.test(lines[line].raw) ? textOf(spansOf(line)) : lines[line].raw;
      const index = text.search(pattern);
      if (index < 0) continue;
      const column = stringWidth(text.slice(0, index));
      if (column < left || column >= left + screen.columns) left = Math.max(0, column - (screen.columns >> 1));
      top = found = line;
      return;
    }
    message = 'Not found';
  }

  /** @type {(event: import('text-console').KeyEvent, typed: string) => void} */
  function editQuery({ key, text }, typed) {
    if (key === 'backspace') query = typed === '' ? undefined : [...typed].slice(0, -1).join('');
    else query = key === 'enter' || key === 'escape' ? undefined : typed + text;
    if (key !== 'enter') return;
    if (typed !== '') [pattern, found] = [patternFor(typed), -1];
    search(1);
  }

  /** @param {string} key */
  function command(key) {
    if (['down', 'j', 'enter', 'wheel-down'].includes(key)) top++;
    if (['up', 'k', 'wheel-up'].includes(key)) top--;
    if (['page-down', ' ', 'f'].includes(key)) top += height();
    if (['page-up', 'b'].includes(key)) top -= height();
    if (['home', 'g'].includes(key)) top = 0;
    if (['end', 'G'].includes(key)) top = lineCount();
    if (key === 'right') left += SIDE_STEP;
    if (key === 'left') left = Math.max(0, left - SIDE_STEP);
    if (key === '/') query = '';
    if (key === 'n' || key === 'N') search(key === 'n' ? 1 : -1);
  }

  input.setEncoding('utf8').on('data', append).on('data', draw).on('end', draw);
  input.on('error', (error) => {
    message = error.message;
    draw();
  });
  draw();
  for await (const event of con.events()) {
    if (event.type === 'key') {
      message = '';
      if (query !== undefined) editQuery(event, query);
      else if (event.key === 'q') break;
      else command(event.key);
    } else if (event.type === 'mouse' && event.action === 'wheel') command(event.button);
    draw();
  }
  input.off('data', draw).off('end', draw).destroy();
}

const path = process.argv[2];
if (path === undefined && isatty(0)) fail({ message: 'Usage: node examples/pager.mjs FILE' });
const input = path === undefined ? process.stdin : createReadStream(path);
// A file that cannot be read is reported before the screen is taken over.
if (path !== undefined) await once(input, 'readable').catch(fail);

if (isatty(1)) await withConsole((con) => page(con, input, path ?? ''), { altScreen: true, mouse: true });
// A reader such as `head` may stop early, which is no error.
else await pipeline(input, process.stdout).catch((error) => error.code === 'EPIPE' || fail(error));
