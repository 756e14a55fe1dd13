import { getEventListeners, once } from 'node:events';
import { PassThrough } from 'node:stream';
import { setImmediate as tick } from 'node:timers/promises';
import { EOF, Vt100Console } from '../../lib';
import { key, mouse } from '../support/events';
import { until } from '../support/session';
import { streamConsole } from '../support/streams';

async function allKeys(con) {
  const keys = [] as any[];
  for (let next = await con.getch(); next !== EOF; next = await con.getch()) keys.push(next);
  return keys;
}

describe('getch', () => {
  test.each([
    ['a\x01\r\n\x08\x7f\x00あ😀', ['a', '\x01', '\r', '\n', '\x08', '\x7f', '\x00', 'あ', '😀']],
    ['\x1b[A\x1b[B\x1b[C\x1b[D\x1b[H\x1b[F', ['KEY_UP', 'KEY_DOWN', 'KEY_RIGHT', 'KEY_LEFT', 'KEY_HOME', 'KEY_END']],
    ['\x1b[2~\x1b[3~\x1b[5~\x1b[6~\x1bOP\x1b[24~', ['KEY_INS', 'KEY_DEL', 'KEY_PGUP', 'KEY_PGDN', 'KEY_F1', 'KEY_F12']],
    ['\x1ba\x1bA\x1b\x01\x1b', [['ALT', 'a'], ['ALT', 'A'], ['ALT', '\x01'], '\x1b']],
    ['\x1b[1;5A\x1b\x1b[B\x1b[Z', ['KEY_UP', 'KEY_DOWN', '\t']],
    [
      '\x1b[97;5u\x1b[97;6u\x1b[97;7u\x1b[13;2u\x1b[27u\x1b[91;5u\x1b[49;5u',
      ['\x01', '\x01', ['ALT', '\x01'], '\r', '\x1b', '\x1b', '1'],
    ],
    ['\x1b[200~a😀\x1b[A\x1b[201~b', ['a', '😀', '\x1b', '[', 'A', 'b']],
    ['\x1b[I\x1b[<0;1;1M\x1b[97;1:3u\x1b[9z\x1b[25~\x1b[200~\x1b[201~x', ['x']],
  ])('reads %j', async (text, expected) => {
    const { con, input } = streamConsole();
    input.end(text);
    expect(await allKeys(con)).toEqual(expected);
    expect([await con.getch(), con.getchSync(), await con.readEvent(), con.chready()]).toEqual([EOF, EOF, EOF, true]);
  });

  test('a time-out or an abort loses nothing', async () => {
    const { con, input } = streamConsole();
    input.write('\x1b[1;');
    expect(await con.getch({ timeoutMs: 0 })).toBeNull();
    const controller = new AbortController();
    const aborted = con.readEvent({ signal: controller.signal });
    controller.abort(new Error('enough'));
    input.write('5A');
    await expect(aborted).rejects.toThrow('enough');
    await expect(con.getch({ signal: controller.signal })).rejects.toThrow('enough');
    expect(await con.getch({ timeoutMs: 0 })).toBe('KEY_UP');
    expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
  });

  test('reads are served in the order asked, and a waiting getch leaves other events to readEvent', async () => {
    const { con, input } = streamConsole();
    const reads = [con.getch(), con.getch(), con.readEvent()];
    input.write('\x1b[<0;1;1M');
    expect(await reads[2]).toEqual(mouse('press', 'left', 0, 0));
    input.write('ab');
    expect(await Promise.all(reads.slice(0, 2))).toEqual(['a', 'b']);
  });

  test('readEvent gives the rest of a paste that getch began', async () => {
    const { con, input } = streamConsole();
    input.write('\x1b[200~abc\x1b[201~');
    expect([await con.getch(), await con.readEvent()]).toEqual(['a', { type: 'paste', text: 'bc' }]);
  });

  test('two consoles on one input share its keys', async () => {
    const { con, input, output } = streamConsole();
    const second = new Vt100Console({ iport: input, oport: output });
    input.write('abc');
    expect([await con.getch(), await second.getch()]).toEqual(['a', 'b']);
    second.close();
    expect(await con.getch()).toBe('c');
  });

  test('works on a stream that gives strings', async () => {
    const { con, input } = streamConsole();
    input.setEncoding('utf8').end('é\x1b[A');
    expect(await allKeys(con)).toEqual(['é', 'KEY_UP']);
  });

  test.each([{ timeoutMs: -1 }, { timeoutMs: NaN }, { timeoutMs: '5' }, { timeout: 5 }, { signal: {} }, 100])(
    'refuses the wait %j',
    async (wait: any) => {
      const { con } = streamConsole();
      await expect(con.getch(wait)).rejects.toThrow(/must be/);
      expect(() => con.readEventSync(wait)).toThrow(/must be/);
    },
  );
});

describe('timing', () => {
  test.each(['[', ']', 'O', 'P'])('ESC %s and a pause is Alt with that character', async (character) => {
    const { con, input } = streamConsole();
    input.write(`\x1b${character}`);
    expect(await con.getch()).toEqual(['ALT', character]);
    input.write('\x03');
    expect(await con.getch()).toBe('\x03');
  });

  test('within inputDelay, the rest of a key joins its ESC', async () => {
    const { con, input } = streamConsole({ inputDelay: 60_000_000 });
    input.write('\x1b');
    expect([await con.getch({ timeoutMs: 20 }), con.chready()]).toEqual([null, false]);
    input.write('[A');
    expect([con.chready(), await con.getch()]).toEqual([true, 'KEY_UP']);
  });

  test('an unfinished sequence comes as separate keys', async () => {
    const { con, input } = streamConsole();
    input.write('\x1b[1');
    expect([await con.getch(), await con.getch()]).toEqual([['ALT', '['], '1']);
  });

  test('a sequence that keeps trickling in is given up', async () => {
    const { con, input } = streamConsole();
    input.write('\x1b]x');
    const trickle = setInterval(() => input.write('x'), 50);
    expect(await con.getch().finally(() => clearInterval(trickle))).toEqual(['ALT', ']']);
  });

  test('input recovers from a paste with no end', async () => {
    const { con, input } = streamConsole();
    input.write('\x1b[200~x\x1b[A');
    expect(await con.readEvent()).toEqual({ type: 'paste', text: 'x\x1b[A' });
    input.write('\x1b[A');
    expect(await con.readEvent()).toEqual(key('up'));
  });
});

describe('chready', () => {
  test('is true only for a key, and takes nothing', async () => {
    const { con, input } = streamConsole();
    input.write('\x1b[I');
    expect(con.chready()).toBe(false);
    input.write('\x1b');
    await until(() => con.chready());
    expect([con.readEventSync(), con.getchSync(), con.chready()]).toEqual([
      { type: 'focus', focused: true },
      '\x1b',
      false,
    ]);
  });

  test('finds a key behind more mouse reports than the queue holds', async () => {
    const { con, input } = streamConsole();
    input.write(`${'\x1b[<35;1;1M'.repeat(100_000)}k`);
    expect([con.chready(), await con.getch()]).toEqual([true, 'k']);
  });
});

test('a synchronous read of a stream gives what is there, and says why it cannot wait', () => {
  const { con, input } = streamConsole();
  input.write('a\x1b');
  expect([con.getchSync(), con.getchSync(), con.getchSync({ timeoutMs: 0 })]).toEqual(['a', '\x1b', null]);
  expect(() => con.getchSync()).toThrow(expect.objectContaining({ code: 'ERR_CANNOT_BLOCK' }));
});

test('a fast sender is held back, and no key is dropped', async () => {
  const { con, input } = streamConsole();
  const chunk = '0123456789'.repeat(1000);
  let sent = 0;
  await con.withConsole(async () => {
    const sending = (async () => {
      for (; sent < 30; sent++) if (!input.write(chunk)) await once(input, 'drain');
      input.end();
    })();
    for (let turns = 0; turns < 200; turns++) await tick();
    expect(sent).toBeLessThan(20);
    expect((await allKeys(con)).join('') === chunk.repeat(30)).toBe(true);
    await sending;
  });
});

describe('events()', () => {
  test('gives resizes of the stream, and ends with the input', async () => {
    const { con, input, output } = streamConsole();
    const events = [] as any[];
    await con.withConsole(async () => {
      for (const rows of [25, 30]) Object.assign(output, { rows }).emit('resize');
      input.end('a');
      for await (const event of con.events()) events.push(event);
    });
    expect(events).toEqual([{ type: 'resize', rows: 30, columns: 80 }, key('a')]);
    expect(con.queryScreenSize()).toEqual({ rows: 30, columns: 80 });
  });

  test('takes no key after it is left', async () => {
    const { con, input } = streamConsole();
    const events = con.events();
    const next = events.next();
    await events.return();
    input.write('a');
    expect([(await next).done, await con.getch()]).toEqual([true, 'a']);
  });

  test('throws when aborted', async () => {
    const { con } = streamConsole();
    const controller = new AbortController();
    const next = con.events({ signal: controller.signal }).next();
    controller.abort(new Error('enough'));
    await expect(next).rejects.toThrow('enough');
  });
});

test('a read left waiting ends with its withConsole, and takes no later key', async () => {
  const { con, input, output } = streamConsole();
  const listeners = () =>
    [input, output].map((stream) => stream.eventNames().map((name) => stream.listenerCount(name)));
  const before = listeners();
  const [abandoned] = con.withConsole(() => [con.getch()]);
  expect(listeners()).toEqual(before);
  input.write('a');
  expect([await abandoned, await con.withConsole(() => con.getch())]).toEqual([EOF, 'a']);
});

test('a read and an iterator begun outside a scope outlast it', async () => {
  const { con, input } = streamConsole();
  const [read, events] = [con.getch(), con.events()];
  const [next] = con.withConsole(() => [events.next()]);
  input.write('ab');
  expect([await read, (await next).value]).toEqual(['a', key('b')]);
});

test('keys that came before the output closed are still given', async () => {
  const { con, input, output } = streamConsole();
  const keys = [] as any[];
  input.end('abc');
  await con.withConsole(async () => {
    for await (const event of con.events()) {
      keys.push(event);
      output.destroy();
      await tick();
    }
  });
  expect(keys).toEqual(['a', 'b', 'c'].map((name) => key(name)));
});

test('a stream that fails gives EOF, and output to it is dropped', async () => {
  const socket = new PassThrough();
  const con = new Vt100Console({ iport: socket, oport: socket });
  const result = con.withConsole(async () => [await con.getch(), con.putstr('late')]);
  socket.destroy(new Error('reset'));
  expect(await result).toEqual([EOF, undefined]);
});

test('close ends the reads and drops the output', async () => {
  const { con, written } = streamConsole();
  const read = con.getch();
  con.close();
  con.putstr('late');
  con.hideCursor();
  expect([await read, await con.getch(), written()]).toEqual([EOF, EOF, '']);
  expect(() => con.withConsole(() => {})).toThrow(expect.objectContaining({ code: 'ERR_CONSOLE_CLOSED' }));
});

describe('queryCursorPosition', () => {
  const timedOut = { code: 'ERR_QUERY_TIMEOUT' };

  test('keeps the keys typed meanwhile, in order', async () => {
    const { con, input } = streamConsole({ answers: false });
    const query = con.queryCursorPosition();
    input.end('\x1b[Ax\x1b[5;7R\x1b[1;2R');
    expect(await query).toEqual({ row: 4, column: 6 });
    expect(await allKeys(con)).toEqual(['KEY_UP', 'x', 'KEY_F3']);
  });

  test('several at once get their own answers', async () => {
    const { con } = streamConsole();
    const queries = [1, 2, 3].map((column) => (con.moveCursorTo(0, column), con.queryCursorPosition()));
    expect((await Promise.all(queries)).map(({ column }) => column)).toEqual([1, 2, 3]);
  });

  test('rejects at its deadline, and swallows the late answer', async () => {
    const { con, input } = streamConsole({ answers: false });
    await expect(con.queryCursorPosition({ timeoutMs: 5 })).rejects.toMatchObject(timedOut);
    input.write('\x1b[1;2Rx');
    expect(await con.readEvent()).toEqual(key('x'));
  });

  test.each([
    ['late', '\x1b[9;9R'],
    ['lost', ''],
  ])('after a %s answer, the next query gets its own', async (_, late) => {
    const { con, input, written } = streamConsole({ answers: false });
    await expect(con.queryCursorPosition({ timeoutMs: 5 })).rejects.toMatchObject(timedOut);
    const query = con.queryCursorPosition();
    expect(written()).toBe('\x1b[6n\x1b[c\x1b[6n');
    input.write(`${late}\x1b[?1;2c\x1b[3;4Rx`);
    expect([await query, await con.readEvent()]).toEqual([{ row: 2, column: 3 }, key('x')]);
  });

  test('rejects when the input has ended', async () => {
    const { con, input } = streamConsole({ answers: false });
    input.end();
    await expect(con.queryCursorPosition()).rejects.toMatchObject({ code: 'ERR_INPUT_CLOSED' });
  });
});
