import { setImmediate as nextTurn } from 'node:timers/promises';
import { Screen, withInline } from '../../../lib';
import { createTestConsole } from '../../../lib/testing';
import { PRISTINE } from '../../support/emulator';
import { draw, InlineRig, numbered } from './rig';

/** With the first, a view's rows are joined into one soft-wrapped line. */
const TERMS = ['xterm-256color', 'tmux-256color', 'vt100', 'ansi'];

describe.each(TERMS)('a view on %s', (term) => {
  test('is clamped while live, and a kept last frame is printed whole, once', () => {
    const rig = new InlineRig({ term, rows: 20 });
    rig.show('before\r\n');
    rig.inline((view) => {
      for (let frame = 0; frame < 5; frame++) draw(view, numbered(`frame ${frame} row`, 40));
      expect(view.rows).toBe(20);
      expect(rig.lines()).toEqual(numbered('frame 4 row', 20));
      expect(rig.xterm.buffer.normal.baseY).toBe(1);
    });
    expect(rig.history()).toEqual(['before', ...numbered('frame 4 row', 40)]);
    expect(rig.state()).toEqual(PRISTINE);
  });

  test('that is too tall scrolls no further than its cursor needs', () => {
    const rig = new InlineRig({ term, rows: 20 });
    rig.inline((view) => {
      for (const [row, first] of [
        [30, 11],
        [31, 12],
        [15, 12],
        [11, 11],
        [39, 20],
        [0, 0],
      ]) {
        view.setCursor({ row, column: 2 });
        draw(view, numbered('a row with the number', 40));
        expect(rig.lines()).toEqual(numbered('a row with the number', 20, first));
        expect(rig.cursor()).toEqual({ row: row - first, column: 2 });
      }
      expect(rig.xterm.buffer.normal.baseY).toBe(0);
    });
  });

  test.each(['setRows', 'clear'])('leaves only a last frame of one row, made with %s', (way) => {
    const rig = new InlineRig({ term });
    rig.inline((view) => {
      draw(view, numbered('tall', 30));
      draw(view, way === 'setRows' ? ['done'] : ['done', ...Array(29).fill('')]);
    });
    expect(rig.history()).toEqual(['done']);
    expect(rig.cursor()).toEqual({ row: 1, column: 0 });
  });

  test('sends each log line to the scrollback once, however many and however wide', async () => {
    const rig = new InlineRig({ term });
    const logs = [
      numbered('log', 35).join('\n'),
      'short',
      'w'.repeat(130),
      'x'.repeat(40),
      '端'.repeat(30),
      '',
      'last',
    ];
    await rig.inline(async (view) => {
      draw(view, ['one', 'two']);
      for (const log of logs) {
        view.print(log);
        await nextTurn();
        expect(rig.lines().slice(-2)).toEqual(['one', 'two']);
      }
    });
    expect(rig.history()).toEqual([...logs.join('\n').split('\n'), 'one', 'two']);
  });

  test.each(['', 'Name: ', 'n'.repeat(40)])('makes room at the bottom row, after %j', (text) => {
    const rig = new InlineRig({ term });
    rig.show(`${numbered('old', 12).join('\r\n')}\r\n${text}`);
    rig.inline((view) => draw(view, ['a', 'b', 'c']));
    expect(rig.history()).toEqual([...numbered('old', 12), ...(text ? [text.trim()] : []), 'a', 'b', 'c']);
  });

  test('asks nothing, moves only relatively, and never clears or sets margins', () => {
    const rig = new InlineRig({ term });
    rig.inline((view) => {
      for (let frame = 0; frame < 20; frame++) {
        draw(view, ['top', ...numbered('a line of some length', 3 + (frame % 4), frame), 'bottom']);
        view.print(`log ${frame}`);
      }
    });
    expect(rig.take()).not.toMatch(/\x1b\[[\d;?]*[HfdrSTnc]|\x1b\[[23]J/);
  });
});

describe('print', () => {
  test('shows control characters as marks, and keeps tabs and line breaks', () => {
    const rig = new InlineRig();
    rig.inline((view) => view.print('a\x1b[2Jb\rc\x07\b\r\nd\te\n'));
    expect(rig.lines()).toEqual(['a␛[2Jb␍c␇␈', 'd       e']);
  });

  test('takes spans, and a kept frame has its styles too', () => {
    const rig = new InlineRig();
    rig.inline((view) => {
      view.print([{ text: 'red\n', style: { fg: 'red' } }]);
      view.put(0, view.put(0, 0, 'e\u0301端', { fg: '#102030' }), '  ', { bg: 'blue' });
      view.render();
      expect(rig.cell(1, 0).getFgColor()).toBe(0x102030);
    });
    expect(rig.lines()).toEqual(['red', 'e\u0301端']);
    expect([rig.cell(0, 0).getFgColor(), rig.cell(1, 1).getFgColor(), rig.cell(1, 4).getBgColor()]).toEqual([
      1, 0x102030, 4,
    ]);
    expect(rig.state()).toEqual(PRISTINE);
  });

  test('inserts a short line without painting the view again', () => {
    const rig = new InlineRig();
    rig.inline((view) => {
      draw(view, ['the view']);
      rig.take();
      view.print('log');
      expect(rig.take()).not.toContain('view');
      expect(rig.lines()).toEqual(['log', 'the view']);
    });
  });

  test('still prints after the view has ended, though nothing is drawn', () => {
    const rig = new InlineRig();
    const view = rig.inline((view) => view);
    view.print('late');
    draw(view, ['never']);
    expect(rig.lines()).toEqual(['late']);
  });
});

describe('bytes', () => {
  test('a typed character costs one, and an unchanged frame none', () => {
    const rig = new InlineRig();
    rig.inline((view) => {
      const type = (text) => {
        view.setCursor({ row: 1, column: text.length });
        draw(view, ['first', text]);
        return rig.take();
      };
      type('> a');
      expect([type('> ab'), type('> ab'), type('> ab ')]).toEqual(['b', '', ' ']);
    });
  });

  test('a slow stream gets only the latest frame, and every log line', async () => {
    const rig = new InlineRig({ columns: 200 });
    const long = 'x'.repeat(70_000);
    await rig.inline(async (view) => {
      rig.stalled = [];
      view.print(long);
      for (let frame = 0; frame < 50; frame++) draw(view, [`frame ${frame}`]);
      rig.take();
      const { stalled } = rig;
      rig.stalled = undefined;
      for (const done of stalled) done();
      await nextTurn();
      expect(rig.writes).toHaveLength(1);
    });
    expect(rig.history()).toEqual([long, 'frame 49']);
  });

  test('ever-new colours and graphemes stay right when the tables forget old ones', () => {
    const rig = new InlineRig({ columns: 10 });
    rig.inline((view) => {
      for (let color = 1; color < 2500; color++) {
        view.put(0, 0, 'a\u0301', { fg: '#ffeedd' });
        view.put(0, 1, 'b', { fg: `#${color.toString(16).padStart(6, '0')}` });
        view.render();
        expect([rig.cell(0, 0).getFgColor(), rig.cell(0, 1).getFgColor()]).toEqual([0xffeedd, color]);
      }
    });
  });
});

describe('two views', () => {
  test('one that begins during the last write of another is shown', async () => {
    const rig = new InlineRig();
    const first = rig.open();
    draw(first.view, ['first']);
    let second;
    const show = rig.show.bind(rig);
    rig.show = (data) => {
      show(data);
      rig.show = show;
      second = rig.open();
    };
    await first.end();
    draw(second.view, ['second']);
    await second.end();
    expect(rig.history()).toEqual(['first', 'second']);
  });

  test('stack, and the one that ends first goes above the other', async () => {
    const rig = new InlineRig();
    const [first, second] = [rig.open(), rig.open({ leave: 'erase' })];
    draw(second.view, ['second']);
    draw(first.view, ['first a', 'first b']);
    second.view.print('log');
    expect(rig.lines()).toEqual(['log', 'first a', 'first b', 'second']);
    await first.end();
    draw(second.view, ['still here']);
    expect(rig.lines()).toEqual(['log', 'first a', 'first b', 'still here']);
    await second.end();
    expect(rig.history()).toEqual(['log', 'first a', 'first b']);
  });

  test('share a window that is too small for both', () => {
    const rig = new InlineRig();
    rig.inline((tall) =>
      rig.inline((short) => {
        draw(tall, numbered('tall', 30));
        draw(short, numbered('short', 2));
        expect([tall.rows, short.rows]).toEqual([8, 2]);
        expect(rig.lines()).toEqual([...numbered('tall', 8), ...numbered('short', 2)]);
      }),
    );
  });
});

describe('other output of the console', () => {
  test('goes above the view', async () => {
    const rig = new InlineRig();
    await rig.inline(async (view) => {
      draw(view, ['a long first row', 'second']);
      rig.con.putstr('one ');
      rig.con.putstr('line\r\n');
      await nextTurn();
      expect(rig.lines()).toEqual(['one line', 'a long first row', 'second']);
      rig.take();
      rig.con.beep();
      await nextTurn();
      expect(rig.take()).toBe('\x07');
    });
  });

  test("the console's attributes and hidden cursor outlast the view, and do not colour it", () => {
    const rig = new InlineRig();
    rig.con.withConsole((con) => {
      con.setCharacterAttribute({ fg: 'green' });
      con.hideCursor();
      withInline((view) => {
        view.setCursor({ row: 0, column: 0 });
        draw(view, ['plain']);
      });
      con.putstr('green');
      expect([rig.cell(0, 0).isFgDefault(), rig.cell(1, 0).getFgColor()]).toEqual([true, 2]);
      expect(rig.state().cursorHidden).toBe(true);
    });
    expect(rig.state()).toEqual(PRISTINE);
  });

  test('the alternate screen covers the view, and its logs wait', async () => {
    const rig = new InlineRig();
    await rig.inline(async (view) => {
      draw(view, ['before']);
      const fullScreen = async (con) => {
        const screen = new Screen(con);
        screen.put(0, 0, 'full');
        screen.render();
        view.print('log');
        draw(view, ['after']);
        await nextTurn();
        expect(rig.lines()).toEqual(['full']);
        withInline((inner) => draw(inner, ['inner']));
        expect(rig.text()).toContain('inner');
      };
      await rig.con.withConsole(fullScreen, { altScreen: true });
      await nextTurn();
      expect(rig.lines()).toEqual(['log', 'after']);
    });
  });

  test('a view that ends under the alternate screen prints its last frame afterwards', async () => {
    const rig = new InlineRig();
    const { view, end } = rig.open();
    draw(view, ['last']);
    await rig.con.withConsole(end, { altScreen: true });
    await nextTurn();
    expect(rig.lines()).toEqual(['last']);
  });

  test('withoutConsole erases the view, which comes back below what was printed', () => {
    const rig = new InlineRig();
    rig.inline((view) => {
      draw(view, ['one', 'two']);
      rig.con.withoutConsole(() => {
        expect([rig.lines(), rig.state()]).toEqual([[], PRISTINE]);
        rig.show('from a child\r\nunfinished');
        view.print('log');
        draw(view, ['three']);
        expect(rig.lines()).toEqual(['from a child', 'unfinished']);
      });
      expect(rig.lines()).toEqual(['from a child', 'unfinished', 'log', 'three']);
    });
  });

  test('more than fits in memory can wait for the end of a hand-over', () => {
    const rig = new InlineRig({ columns: 200, xterm: { scrollback: 10_000 } });
    const logs = numbered('x'.repeat(150), 9000);
    rig.inline((view) =>
      rig.con.withoutConsole(() => {
        rig.show('unfinished');
        for (const log of logs) view.print(log);
      }),
    );
    expect(rig.history()).toEqual(['unfinished', ...logs]);
  });

  test('closing the console ends the view', () => {
    const rig = new InlineRig();
    rig.inline((view) => {
      draw(view, ['last']);
      rig.con.close();
      draw(view, ['never']);
      view.print('never');
    });
    expect([rig.lines(), rig.state()]).toEqual([['last'], PRISTINE]);
    expect(() => rig.inline(() => {})).toThrow(expect.objectContaining({ code: 'ERR_CONSOLE_CLOSED' }));
  });
});

test('a place on the screen can be related to the rows of a view', async () => {
  const rig = new InlineRig();
  rig.show('a\r\nb\r\n');
  const [upper, lower] = [rig.open(), rig.open()];
  draw(upper.view, ['upper']);
  lower.view.setCursor({ row: 1, column: 0 });
  draw(lower.view, ['x', 'y', 'z']);
  const rows = [] as unknown[];
  for (let row = 2; row < 7; row++) rows.push(await lower.view.locate({ row, column: 5 }));
  expect(rows).toEqual([null, ...[0, 1, 2].map((row) => ({ row, column: 5 })), null]);
});

describe('the console of a view', () => {
  test('is that of the enclosing withConsole, even while others are open', async () => {
    const rigs = [new InlineRig(), new InlineRig()];
    const serve = async (name) => {
      await nextTurn();
      withInline((view) => draw(view, [name]));
    };
    await Promise.all(rigs.map((rig, index) => rig.con.withConsole(() => serve(`client ${index}`))));
    expect(rigs.map((rig) => rig.text())).toEqual(['client 0', 'client 1']);
  });

  test("is a test's console inside its run", async () => {
    const t = createTestConsole();
    t.run(() => withInline((view) => draw(view, [`live: ${view.live}`])));
    await t.waitFor('live: true');
    t.close();
  });

  test('gets plain lines if it is dumb', () => {
    const rig = new InlineRig({ term: 'dumb' });
    rig.inline((view) => {
      draw(view, ['first']);
      view.print([{ text: `live: ${view.live}`, style: { bold: true } }]);
      draw(view, ['last']);
    });
    expect(rig.take()).toBe('live: false\r\nlast\r\n');
  });
});

test('a view leaves no listener behind, and a throw passes through', () => {
  const rig = new InlineRig();
  const count = () => [
    process.listenerCount('SIGCONT'),
    process.listenerCount('exit'),
    rig.oport.listenerCount('resize'),
  ];
  const before = count();
  const fail = (view) => {
    draw(view, ['kept']);
    throw new Error('failed');
  };
  expect(() => rig.inline(fail)).toThrow('failed');
  expect([count(), rig.lines()]).toEqual([before, ['kept']]);
});

test.each([
  [{ rows: -1 }, /rows must be an integer from 0 to 10000; got -1/],
  [{ rows: 1e9 }, /rows must be an integer/],
  [{ leave: 'clear' }, /leave must be one of 'keep', 'erase'/],
  [{ capture: 1 }, /capture must be one of/],
  [{ ambiguousWidth: 3 }, /ambiguousWidth must be one of/],
  [{ console: null }, /must be a Console/],
  [{ row: 2 }, /each key of options/],
])('the options %j are refused, and nothing is written', (options, message) => {
  const rig = new InlineRig();
  expect(() => rig.inline(() => {}, options)).toThrow(message);
  expect(rig.take()).toBe('');
});

test('wrong arguments to a view are refused', async () => {
  const { view } = new InlineRig().open();
  expect(() => view.setRows(1.5)).toThrow(RangeError);
  expect(() => view.print(5)).toThrow(TypeError);
  expect(() => view.print([{ text: 'a', style: { fg: 'reed' } }])).toThrow(/reed/);
  await expect(view.locate(3)).rejects.toThrow(TypeError);
});
