import { describeWith, UNIX } from '../support/needs';
import { run } from '../support/session';

/** Runs `source` inside `withConsole` on a pty of 5 by 20, and gives the emulator while the program still waits. */
async function draw(source, options = {}, prepare?) {
  const session = run(
    `await tc.withConsole(async (con) => { ${source}; await con.queryCursorPosition(); report('drawn'); await con.getch(); });`,
    { rows: 5, columns: 20, ...options },
  );
  prepare?.(session);
  await session.until(() => session.reports().includes('drawn'));
  return session;
}

const FILL = `con.putstr('abc\\ndef\\nghi\\njkl\\nmno');`;

describeWith([UNIX], 'what each operation shows', () => {
  test.each([
    [
      "con.putch('a'); con.putch('漢'); con.putch('e\\u0301'); con.putstr('\\tb\\bc\\nxy\\rz')",
      ['a漢e\u0301    c', 'zy'],
      [1, 1],
    ],
    ["con.moveCursorTo(2, 5); con.putstr('x')", ['', '', '     x'], [2, 6]],
    [`${FILL} con.moveCursorTo(1, 1); con.clearToEol()`, ['abc', 'd', 'ghi', 'jkl', 'mno'], [1, 1]],
    [`${FILL} con.moveCursorTo(1, 1); con.clearToEos()`, ['abc', 'd'], [1, 1]],
    [`${FILL} con.clearScreen()`, [], [4, 3]],
    [`${FILL} con.cursorDownScrollUp()`, ['def', 'ghi', 'jkl', 'mno'], [4, 3]],
    [`${FILL} con.moveCursorTo(0, 2); con.cursorUpScrollDown()`, ['', 'abc', 'def', 'ghi', 'jkl'], [0, 2]],
    [
      "con.putstr('a'); con.cursorDownScrollUp(); con.putstr('b'); con.cursorUpScrollDown(); con.putstr('c')",
      ['a c', ' b'],
      [0, 3],
    ],
    [
      "con.putstr('1'); console.log('2'); con.write('\\x1b[2C3'); process.stdout.write('4'); con.write(Buffer.from('5'))",
      ['12', '  345'],
      [1, 5],
    ],
    ["con.putstr('a\\x1b[2Jb\\u009bc'); con.putch('\\x00')", ['a␛[2Jb\ufffdc␀'], [0, 9]],
  ])('%s', async (source, lines, [row, column]) => {
    const session = await draw(`${source}; report(await con.queryCursorPosition())`);
    expect(session.lines()).toEqual(lines);
    expect([session.cursor(), session.reports()[0]]).toEqual([
      { row, column },
      { row, column },
    ]);
  });

  test('queryScreenSize writes nothing', async () => {
    const session = await draw('report(con.queryScreenSize())');
    expect([session.reports()[0], session.output]).toEqual([{ rows: 5, columns: 20 }, '\x1b[6n']);
  });

  test('hideCursor and showCursor', async () => {
    expect((await draw('con.hideCursor()')).state().cursorHidden).toBe(true);
    expect((await draw('con.hideCursor(); con.showCursor()')).state().cursorHidden).toBe(false);
  });

  test('resetTerminal clears and resets, but keeps the scrollback and what withConsole set up', async () => {
    const session = await draw(`con.putstr('old\\n'.repeat(8));
      await con.withConsole(async () => {
        con.setCharacterAttribute(['red', 'blue']); con.hideCursor(); con.write('\\x1b[?7l\\x1b(0'); con.resetTerminal(); con.putstr('q');
        await con.queryCursorPosition(); report('drawn'); await con.getch();
      }, { paste: true })`);
    expect([session.lines(), session.xterm.buffer.active.baseY]).toEqual([['q'], 4]);
    expect(session.state()).toMatchObject({ styled: false, cursorHidden: false, wraps: true, paste: true });
  });

  test('attributes are set, replaced, nested and reset', async () => {
    const session = await draw(`
      con.setCharacterAttribute(['red', 'black', 'underscore']); con.putch('a');
      con.withCharacterAttribute([null, 'blue', 'bright', 'reverse'], () => {
        con.putch('b');
        con.withCharacterAttribute({ fg: 200, italic: true }, () => con.putch('c'));
        con.putch('d');
      });
      con.putch('e'); con.resetCharacterAttribute(); con.putch('f')`);
    const styles = [0, 1, 2, 3, 4, 5].map((column) => {
      const cell = session.cell(0, column);
      return [
        cell.getFgColor(),
        cell.getBgColor(),
        ...['Bold', 'Inverse', 'Underline', 'Italic'].filter((name) => cell[`is${name}`]()),
      ];
    });
    const [outer, middle] = [
      [1, 0, 'Underline'],
      [-1, 4, 'Bold', 'Inverse'],
    ];
    expect(styles).toEqual([outer, middle, [200, -1, 'Italic'], middle, outer, [-1, -1]]);
  });

  test.each([
    [{ COLORTERM: 'truecolor' }, 0xff0000],
    [{}, 196],
    [{ TERM: 'xterm' }, 9],
    [{ NO_COLOR: '1' }, -1],
  ])('with %j, #ff0000 shows as colour %d', async (env, color) => {
    const session = await draw("con.setCharacterAttribute({ fg: '#ff0000' }); con.putch('x')", { env });
    expect(session.cell(0, 0).getFgColor()).toBe(color);
  });

  test('the bell, title, links, clipboard and cursor shape reach the terminal, and their text cannot act', async () => {
    const seen = [] as any[];
    const session = await draw(
      `con.beep(); con.setTitle('a\\x07\\x1b[2Jb'); con.putLink('li\\x1bnk', 'http://x/é \\x1b\\\\\\x07');
       con.copyToClipboard('é\\x07'); con.setCursorShape('bar')`,
      {},
      ({ xterm }) => {
        xterm.onBell(() => seen.push('bell'));
        for (const code of [2, 8, 52]) xterm.parser.registerOscHandler(code, (data) => seen.push(data) > 0);
        xterm.parser.registerCsiHandler({ intermediates: ' ', final: 'q' }, (parameters) => seen.push(parameters) > 0);
      },
    );
    expect(seen).toEqual(['bell', 'a␇␛[2Jb', ';http://x/%C3%A9%20%1B\\%07', ';', 'c;w6kH', [6]]);
    expect(session.lines()).toEqual(['li␛nk']);
  });
});
