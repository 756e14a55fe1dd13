import { setImmediate as tick } from 'node:timers/promises';
import { Console, Vt100Console } from '../../lib';
import { PRISTINE } from '../support/emulator';
import { streamConsole } from '../support/streams';

const ALL = { altScreen: true, mouse: 'drag', paste: true, focus: true, enhancedKeys: true } as const;
const ALL_ON = { ...PRISTINE, screen: 'alternate', mouse: 'drag', paste: true, focus: true };

async function stateOf(emulator) {
  await emulator.feed();
  return emulator.state();
}

function gate() {
  let open;
  return Object.assign(new Promise((resolve) => (open = resolve)), { open });
}

test('with… functions are synchronous for a synchronous callback, and pass on results and errors', async () => {
  const { con, emulator } = streamConsole();
  const calls = [
    (proc) => con.withConsole(proc, ALL),
    (proc) => con.withoutConsole(proc),
    (proc) => con.batch(proc),
    (proc) => con.withCharacterAttribute(['red'], proc),
  ];
  for (const call of calls) {
    expect(call(() => 7)).toBe(7);
    expect(await call(async () => 8)).toBe(8);
    expect(() => call(() => JSON.parse('{'))).toThrow(SyntaxError);
    await expect(call(() => Promise.reject(new Error('no')))).rejects.toThrow('no');
    expect(await stateOf(emulator)).toEqual(PRISTINE);
  }
});

test('an inner withConsole adds to the outer one, and gives its state back', async () => {
  const { con, emulator } = streamConsole();
  await con.withConsole(async () => {
    con.hideCursor();
    const outer = { ...ALL_ON, cursorHidden: true };
    await con.withConsole(
      async () => {
        con.showCursor();
        con.setCharacterAttribute({ bold: true });
        expect(await stateOf(emulator)).toEqual({ ...ALL_ON, mouse: 'any', paste: false, styled: true });
      },
      { mouse: 'move', paste: false },
    );
    expect(await stateOf(emulator)).toEqual(outer);
    await con.withConsole(
      async () => expect(await stateOf(emulator)).toEqual({ ...PRISTINE, screen: 'alternate', cursorHidden: true }),
      'cooked',
    );
    expect(await stateOf(emulator)).toEqual(outer);
  }, ALL);
  expect(await stateOf(emulator)).toEqual(PRISTINE);
});

test('scopes of two consoles on one terminal nest', async () => {
  const { con, input, output, emulator } = streamConsole();
  const other = new Vt100Console({ iport: input, oport: output });
  await con.withConsole(async () => {
    con.hideCursor();
    other.withConsole(() => {}, ALL);
    other.close();
    expect(await stateOf(emulator)).toEqual({ ...ALL_ON, cursorHidden: true });
  }, ALL);
  expect(await stateOf(emulator)).toEqual(PRISTINE);
});

test('a title set before a scope outlasts it', () => {
  const { con, written } = streamConsole();
  con.setTitle('outer');
  con.withConsole(() => con.setTitle('inner'));
  expect(written().match(/outer|inner|23;0t/g)).toEqual(['outer', 'inner', 'outer']);
});

test('overlapping scopes may end in any order', async () => {
  const { con, emulator } = streamConsole();
  const [first, second] = [gate(), gate()];
  const scopes = [con.withConsole(() => first, { mouse: true }), con.withConsole(() => second, { paste: true })];
  first.open();
  await scopes[0];
  expect(await stateOf(emulator)).toEqual({ ...PRISTINE, paste: true });
  second.open();
  await scopes[1];
  expect(await stateOf(emulator)).toEqual(PRISTINE);
});

test('kitty flags are popped on the screen where they were pushed', () => {
  const { con, written } = streamConsole();
  con.withConsole(() => con.withConsole(() => con.write('<inner>'), { altScreen: true, enhancedKeys: 'releases' }), {
    enhancedKeys: true,
  });
  const steps = written().match(/(?<=\x1b\[)([<>]\d*u|\?1049[hl])|<inner>/g);
  expect(steps).toEqual(['>5u', '<u', '?1049h', '>31u', '<inner>', '<u', '?1049l', '>5u', '<u']);
});

test('leaving undoes what raw output did to the attributes and the cursor, and keeps the screen', async () => {
  const { con, emulator } = streamConsole();
  con.withConsole(() => con.write('kept\x1b[31m\x1b[?25l'));
  expect([await stateOf(emulator), emulator.lines()]).toEqual([PRISTINE, ['kept']]);
});

test('the title and the cursor shape are put back', () => {
  const { con, written } = streamConsole();
  con.withConsole(() => {
    con.setTitle('one');
    con.setTitle('two');
    con.setCursorShape('bar');
  });
  expect(written()).toBe('\x1b[22;0t\x1b]2;one\x07\x1b]2;two\x07\x1b[6 q\x1b[0m\x1b[?25h\x1b[0 q\x1b[23;0t');
});

test('close gives back everything, from inside a scope too', async () => {
  const { con, emulator } = streamConsole();
  const before = process.listenerCount('SIGTERM');
  con.hideCursor();
  await con.withConsole(async () => {
    con.setCharacterAttribute(['red']);
    con.close();
    expect([await stateOf(emulator), process.listenerCount('SIGTERM')]).toEqual([PRISTINE, before]);
  }, ALL);
});

test('a console whose stream closes leaves nothing on the undo stack', async () => {
  const { con, output } = streamConsole();
  const before = process.listenerCount('SIGTERM');
  con.hideCursor();
  expect(process.listenerCount('SIGTERM')).toBe(before + 1);
  output.destroy();
  await tick();
  expect(process.listenerCount('SIGTERM')).toBe(before);
});

describe('withoutConsole', () => {
  test('keeps the rest of the program off the terminal, but not its own callback', async () => {
    const { con, input, emulator } = streamConsole();
    await con.withConsole(async () => {
      con.hideCursor();
      const outerKey = con.getch();
      const done = gate();
      const away = con.withoutConsole(async () => {
        await tick();
        con.putstr('inside ');
        con.setCharacterAttribute(['red']);
        input.write('a');
        expect(await con.getch()).toBe('a');
        await done;
      });
      con.putstr('outside');
      expect(await con.getch({ timeoutMs: 20 })).toBeNull();
      expect(() => con.getchSync()).toThrow(/another program has the terminal/);
      expect(() => con.withConsole(() => {})).toThrow(expect.objectContaining({ code: 'ERR_HANDED_OVER' }));
      await expect(con.queryCursorPosition({ timeoutMs: 1 })).rejects.toMatchObject({ code: 'ERR_QUERY_TIMEOUT' });
      expect([await stateOf(emulator), emulator.lines()]).toEqual([{ ...PRISTINE, styled: true }, ['inside']]);
      done.open();
      await away;
      expect([await stateOf(emulator), emulator.lines()]).toEqual([{ ...ALL_ON, cursorHidden: true }, ['outside']]);
      input.write('b');
      expect(await outerKey).toBe('b');
    }, ALL);
  });

  test('can hold another withConsole', async () => {
    const { con, emulator } = streamConsole();
    const inner = () => con.withConsole(() => stateOf(emulator), { paste: true });
    const states = await con.withConsole(async () => [await con.withoutConsole(inner), await stateOf(emulator)], ALL);
    expect(states).toEqual([{ ...PRISTINE, paste: true }, ALL_ON]);
  });

  test('leaves other terminals alone', async () => {
    const [one, other] = [streamConsole(), streamConsole()];
    const state = await other.con.withConsole(() => one.con.withoutConsole(() => stateOf(other.emulator)), ALL);
    expect(state).toEqual(ALL_ON);
  });
});

describe('batch', () => {
  test('makes one write, of a copy of the bytes', () => {
    const { con, writes } = streamConsole();
    const bytes = Buffer.from('b');
    con.batch(() => {
      con.putstr('é');
      con.batch(() => con.withCharacterAttribute({ bold: true }, () => con.write(bytes)));
      bytes.fill(0);
    });
    expect(writes).toEqual(['é\x1b[0;1mb\x1b[0m']);
  });

  test('shows a prompt before waiting for its answer', async () => {
    const { con, writes } = streamConsole();
    await con.batch(async () => {
      con.putstr('?');
      await con.getch({ timeoutMs: 0 });
      expect(writes).toEqual(['?']);
    });
  });
});

test.each([
  ['withConsole', [() => {}, 'cbreak'], RangeError, /mode must be one of 'raw', 'rare', 'cooked'; got 'cbreak'/],
  ['withConsole', [() => {}, { mouse: 'all' }], RangeError, /mouse must be one of .*'move'; got 'all'/],
  ['withConsole', [() => {}, { altscreen: true }], TypeError, /altScreen.*got 'altscreen'/],
  ['withConsole', ['raw'], TypeError, /proc must be a function/],
  ['moveCursorTo', [-1, 0], RangeError, /row must be an integer from 0 .*got -1/],
  ['moveCursorTo', [0, 1.5], RangeError, /column .*got 1.5/],
  ['moveCursorTo', ['1', 0], TypeError, /row .*got '1'/],
  ['putch', ['ab'], RangeError, /one character; got 'ab'/],
  ['putch', [''], RangeError, /one character/],
  ['putch', ['\x1b[2J'], RangeError, /got '\\x1B\[2J'/],
  ['putstr', [5], TypeError, /text must be a string; got 5/],
  ['write', [null], TypeError, /raw must be/],
  ['putLink', ['text'], TypeError, /url must be a string/],
  ['setCursorShape', ['beam'], RangeError, /'bar'.*got 'beam'/],
  ['setCharacterAttribute', [['pink']], RangeError, /pink/],
  ['withCharacterAttribute', [['red'], 'thunk'], TypeError, /thunk must be a function/],
  ['withCharacterAttribute', [{ fg: 256 }, () => {}], RangeError, /256/],
])('%s(%j) throws and writes nothing', (method, args, type, message) => {
  const { con, written } = streamConsole();
  expect(() => con[method](...args)).toThrow(type);
  expect(() => con[method](...args)).toThrow(message);
  expect(written()).toBe('');
});

test('constructors name what is wrong', () => {
  const { input, output } = streamConsole();
  const make = (options) => () => new Vt100Console({ iport: input, oport: output, ...options });
  expect(make({ iport: 'stdin' })).toThrow(/iport must be a file descriptor or a stream/);
  expect(make({ iport: output })).toThrow(/iport .* read method/);
  expect(make({ oport: 9999 })).toThrow(expect.objectContaining({ code: 'EBADF' }));
  expect(make({ colorDepth: 16 })).toThrow(/1, 4, 8, 24; got 16/);
  expect(make({ inputDelay: -1 })).toThrow(/inputDelay/);
  expect(() => new (Console as any)()).toThrow(/abstract/);
});
