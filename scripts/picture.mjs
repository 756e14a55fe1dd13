// Makes docs/snake.svg: plays the snake on a pty until it has scored, and draws what xterm.js then shows.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import headless from '@xterm/headless';
import { forkpty } from 'text-console/termios';

const size = { rows: 14, columns: 62 };
const [WIDTH, HEIGHT, MARGIN] = [9, 18, 12];
const [FOREGROUND, BACKGROUND] = ['#d0d0d0', '#161616'];
/** @type {Record<number, string>} */
const PALETTE = { 1: '#cd3131', 2: '#0dbc79', 9: '#f14c4c', 10: '#23d18b' };

const terminal = new headless.Terminal({ rows: size.rows, cols: size.columns, allowProposedApi: true });
const lines = () => Array.from({ length: size.rows }, (_, row) => terminal.buffer.active.getLine(row));

/** @param {string} text */
function find(text) {
  const columns = lines().map((line) => line?.translateToString().indexOf(text) ?? -1);
  const row = columns.findIndex((column) => column >= 0);
  return row < 0 ? undefined : { row, column: columns[row] };
}

function nextKeys() {
  const [head, apple] = [find('::'), find('()')];
  if (!head || !apple || find('Game over')) return 'r';
  if (head.row !== apple.row) return head.row < apple.row ? 'j' : 'k';
  return head.column < apple.column ? 'l' : 'h';
}

/** @type {(row: number, column: number) => string} */
function drawCell(row, column) {
  const cell = lines()[row]?.getCell(column);
  if (!cell) return '';
  const [x, y] = [MARGIN + column * WIDTH, MARGIN + row * HEIGHT];
  const color = PALETTE[cell.getFgColor()] ?? FOREGROUND;
  const block = cell.isInverse() ? `<rect x="${x}" y="${y}" width="${WIDTH}" height="${HEIGHT}" fill="${color}"/>` : '';
  const style = `fill="${block ? BACKGROUND : color}"${cell.isBold() ? ' font-weight="bold"' : ''}${cell.isDim() ? ' opacity=".6"' : ''}`;
  return block + (cell.getChars().trim() && `<text x="${x}" y="${y + 14}" ${style}>${cell.getChars()}</text>`);
}

const snake = forkpty(fileURLToPath(new URL('../examples/snake.mjs', import.meta.url)), [], {
  size,
  env: { TERM: 'xterm-256color' },
});
for await (const bytes of snake.stream) {
  await new Promise((resolve) => terminal.write(bytes, () => resolve(undefined)));
  if (find('Score 9')) break;
  snake.stream.write(nextKeys());
}

const cells = lines().flatMap((_, row) => Array.from({ length: size.columns }, (_, column) => drawCell(row, column)));
const box = `width="${size.columns * WIDTH + 2 * MARGIN}" height="${size.rows * HEIGHT + 2 * MARGIN}"`;
writeFileSync(
  new URL('../docs/snake.svg', import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" ${box} font-family="monospace" font-size="15" shape-rendering="crispEdges">` +
    `<rect ${box} rx="6" fill="${BACKGROUND}"/>${cells.join('')}</svg>\n`,
);
