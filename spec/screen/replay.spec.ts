import fc from 'fast-check';
import { PRISTINE } from '../support/emulator';
import { Rig } from './rig';

// The model below knows nothing of lib/screen: it has its own widths, its own clipping and its own reading of styles.
const NARROW = [...'abcxyz01-- ', ' ', 'é', '─', 'e\u0301'];
const WIDE = ['漢', '字', '한', '🐢', 'か\u3099'];
/** xterm.js gives these 4, 1, 1, 4 and 2 columns. Their own cells are not compared, but all the others are. */
const DISPUTED = ['🧑\u200d🌾', '❤\ufe0f', '🥲', '👍🏽', '🇯🇵'];
const NAMES = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];
const FLAGS = {
  bold: 'isBold',
  faint: 'isDim',
  italic: 'isItalic',
  underline: 'isUnderline',
  blink: 'isBlink',
  reverse: 'isInverse',
  hidden: 'isInvisible',
  strike: 'isStrikethrough',
};
const SHAPES = [false, true, 'double', 'curly', 'dotted', 'dashed'];

const TERMINALS = [
  { term: 'xterm-256color', colorDepth: 24 },
  { term: 'xterm-kitty', colorDepth: 24, styledUnderline: true },
  { term: 'screen-256color', colorDepth: 8 },
  { term: 'linux', colorDepth: 4 },
  { term: 'ansi', colorDepth: 4 },
  { term: 'vt100', colorDepth: 1 },
  { term: 'pcansi', colorDepth: 4 },
];

const BLANK = { text: ' ', style: {} };
const widthOf = (text) => (NARROW.includes(text) ? 1 : 2);

class Model {
  lines: any[][] = [];
  columns = 0;

  resize(rows, columns) {
    this.columns = columns;
    this.lines = Array.from({ length: rows }, (_, row) =>
      Array.from({ length: columns }, (_, column) => this.lines[row]?.[column] ?? BLANK),
    );
    for (const line of this.lines) this.#halve(line, columns - 1);
  }

  /** Blanks a cell if it is the left half of a wide character. */
  #halve(line, column) {
    if (line[column]?.text && widthOf(line[column].text) === 2) line[column] = { ...line[column], text: ' ' };
  }

  put(row, column, characters, style) {
    const line = this.lines[row] ?? [];
    for (const text of characters) {
      const end = column + widthOf(text);
      const fits = column >= 0 && end <= line.length;
      if (end > 0 && column < line.length) {
        this.#halve(line, column - 1);
        if (line[end]?.text === '') line[end] = { ...line[end], text: ' ' };
        for (let at = Math.max(column, 0); at < Math.min(end, line.length); at++) {
          line[at] = { text: !fits ? ' ' : at === column ? text : '', style };
        }
      }
      column = end;
    }
    return column;
  }
}

function colorNumber(color) {
  if (typeof color !== 'string') return color ?? -1;
  return color.startsWith('#') ? color : NAMES.indexOf(color.replace('bright-', '')) + (color.includes('-') ? 8 : 0);
}

function expected({ text, style }, { styledUnderline = false }) {
  const flags = Object.keys(FLAGS).filter((flag) => style[flag]);
  const underline = styledUnderline && style.underline ? [SHAPES.indexOf(style.underline), style.underlineColor] : [];
  return [text, colorNumber(style.fg), colorNumber(style.bg), ...flags, ...underline].join('|');
}

function actual(cell, { styledUnderline = false }) {
  const hex = (value) => `#${value.toString(16).padStart(6, '0')}`;
  const fg = cell.isFgRGB() ? hex(cell.getFgColor()) : cell.getFgColor();
  const bg = cell.isBgRGB() ? hex(cell.getBgColor()) : cell.getBgColor();
  const flags = Object.keys(FLAGS).filter((flag) => cell[FLAGS[flag]]());
  const underline: any[] = [];
  if (styledUnderline && cell.isUnderline()) {
    const color = cell.extended.underlineColor;
    underline.push(cell.getUnderlineStyle(), color >> 24 === 2 ? color & 0xff : undefined);
  }
  return [cell.getWidth() === 0 ? '' : cell.getChars() || ' ', fg, bg, ...flags, ...underline].join('|');
}

function scripts({ colorDepth }, disputed) {
  const colors = [
    fc.constant(null),
    fc.constantFrom(...NAMES, ...NAMES.map((name) => `bright-${name}`)),
    fc.integer({ min: 0, max: 255 }),
    fc.constantFrom('#102030', '#ff8000', '#000000', '#102031'),
  ];
  const color = fc.oneof(...colors.slice(0, [1, 4, 8, 24].indexOf(colorDepth) + 1));
  const flags = Object.fromEntries(Object.keys(FLAGS).map((flag) => [flag, fc.boolean()]));
  const underline = { underline: fc.constantFrom(...SHAPES), underlineColor: fc.integer({ min: 16, max: 18 }) };
  const style = fc.oneof(
    fc.constant({}),
    fc.record({ bg: color }),
    fc.record({ fg: color, bg: color }),
    fc.record({ fg: fc.constant(colorDepth > 1 ? 'red' : null), ...flags, ...underline }, { requiredKeys: ['fg'] }),
    fc.record({ fg: color, bg: color, ...flags, ...underline }, { requiredKeys: [] }),
  );
  const character = fc.constantFrom(...NARROW, ...NARROW, ...WIDE, ...(disputed ? DISPUTED : []));
  // Texts of one or two characters are full of runs, and match themselves at many distances.
  const text = fc.oneof(
    fc.array(character, { maxLength: 60, size: 'max' }),
    fc
      .tuple(character, character, fc.array(fc.nat(3), { maxLength: 60, size: 'max' }))
      .map(([common, rare, picks]) => picks.map((pick) => (pick > 0 ? common : rare))),
  );
  const row = fc.integer({ min: -1, max: 12 });
  const column = fc.integer({ min: -3, max: 50 });
  const distance = fc.constantFrom(-5, -2, -1, 1, 2, 3);
  const size = { rows: fc.integer({ min: 1, max: 12 }), columns: fc.integer({ min: 2, max: 60 }) };
  const step = (kind, weight, fields) => ({ weight, arbitrary: fc.record({ kind: fc.constant(kind), ...fields }) });
  const steps = fc.oneof(
    step('put', 6, { row, column, text, style }),
    step('page', 3, { texts: fc.array(text, { minLength: 12, maxLength: 12 }), style }),
    step('fill', 4, { row, column, ...size, character: fc.oneof(fc.constant(' '), character), style }),
    step('scroll', 6, { row, rows: size.rows, distance }),
    step('shift', 8, { row: fc.nat(5), column: fc.nat(12), columns: fc.integer({ min: 20, max: 70 }), distance }),
    step('cursor', 2, { position: fc.option(fc.record({ row, column })) }),
    step('clear', 1, {}),
    step('resize', 1, size),
  );
  const frames = fc.array(fc.array(steps, { minLength: 1, maxLength: 3 }), { maxLength: 30, size: 'max' });
  return fc.record({ ...size, translatesLineFeed: fc.boolean(), frames });
}

/** Does one step to both the screen and the model. */
function perform(rig, model, step) {
  const { row, column, rows, columns, distance, style } = step;
  const put = (row, column, characters, style) => {
    const end = rig.screen.put(row, column, characters.join(''), style);
    if (end !== model.put(row, column, characters, style)) throw new Error(`put returned ${end}`);
  };
  const copy = (cells, row, column) =>
    cells.forEach(({ text, style }, offset) => text && put(row, column + offset, [text], style));
  const before = model.lines.map((line) => [...line]);
  const blanks = (count) => Array(count).fill(BLANK);
  if (step.kind === 'put') put(row, column, step.text, style);
  if (step.kind === 'page') step.texts.forEach((text, row) => put(row, 0, text, row % 3 ? {} : style));
  if (step.kind === 'fill') {
    rig.screen.fill({ row, column, rows, columns }, step.character, style);
    const width = widthOf(step.character);
    const characters = [
      ...Array(Math.floor(columns / width)).fill(step.character),
      ...Array(columns % width).fill(' '),
    ];
    for (let at = row; at < row + rows; at++) model.put(at, column, characters, style);
  }
  if (step.kind === 'scroll') {
    const region = before.slice(Math.max(row, 0), row + rows);
    region.forEach((_, at) => copy(region[at - distance] ?? blanks(model.columns), Math.max(row, 0) + at, 0));
  }
  if (step.kind === 'shift') {
    const cells = before[row]?.slice(column, column + columns) ?? [];
    copy(blanks(cells.length), row, column);
    copy(distance > 0 ? cells.slice(0, -distance) : cells.slice(-distance), row, column + Math.max(distance, 0));
  }
  if (step.kind === 'cursor') rig.screen.setCursor((model.cursor = step.position));
  if (step.kind === 'clear') {
    rig.screen.clear();
    model.lines = model.lines.map(() => blanks(model.columns));
  }
  if (step.kind === 'resize') {
    rig.resize(rows, columns);
    model.resize(rows, columns);
    expect([rig.screen.rows, rig.screen.columns]).toEqual([rows, columns]);
  }
}

function check(rig, model, terminal) {
  const isCompared = (line, column) => !DISPUTED.includes(line[column].text || line[column - 1].text);
  const picture = (describe) =>
    model.lines.map((line, row) => line.map((_, at) => (isCompared(line, at) ? describe(row, at) : '?')).join('  '));
  expect(picture((row, column) => actual(rig.cell(row, column), terminal))).toEqual(
    picture((row, column) => expected(model.lines[row][column], terminal)),
  );
  const shows = model.lines[model.cursor?.row]?.[model.cursor.column] !== undefined;
  expect(rig.state()).toEqual({ ...PRISTINE, cursorHidden: !shows });
  if (shows) expect(rig.cursor()).toEqual(model.cursor);
}

describe.each(TERMINALS)('random drawing, scrolling and resizing on $term', (terminal) => {
  test.each([
    ['shows the right text and style in every cell', false],
    ['keeps every other cell right among emoji that the terminal measures otherwise', true],
  ])('%s', async (_title, disputed) => {
    const replay = async ({ rows, columns, translatesLineFeed, frames }) => {
      const rig = new Rig({ rows, columns, ...terminal });
      rig.xterm.options.convertEol = translatesLineFeed;
      const model = new Model();
      model.resize(rows, columns);
      for (const steps of frames) {
        for (const step of steps) perform(rig, model, step);
        await rig.render();
        check(rig, model, terminal);
        expect(await rig.render()).toBe('');
      }
      rig.con.close();
    };
    const { REPLAY_SEED = 1, REPLAY_RUNS = 25 } = process.env;
    const options = { seed: Number(REPLAY_SEED), numRuns: Number(REPLAY_RUNS) };
    await fc.assert(fc.asyncProperty(scripts(terminal, disputed), replay), options);
  });
});
