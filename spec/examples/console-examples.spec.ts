import { execFileSync } from 'node:child_process';
import { connect } from 'node:net';
import { Emulator, PRISTINE } from '../support/emulator';
import { describeWith, UNIX } from '../support/needs';
import { ROOT, Session, until } from '../support/session';

const start = (name) => new Session(process.execPath, [`examples/${name}.mjs`]);

async function expectCleanExit(session) {
  expect([await session.exit(), session.state()]).toEqual([{ code: 0, signal: 0 }, PRISTINE]);
}

test('the password prompt reads a pipe', () => {
  expect(
    execFileSync(process.execPath, ['examples/password.mjs'], { cwd: ROOT, input: 'sécret\n', encoding: 'utf8' }),
  ).toBe('Read 6 characters.\n');
});

describeWith([UNIX], 'examples on a pty', () => {
  test('the key viewer shows every kind of event', async () => {
    const session = start('keys');
    await session.shows('Press q');
    session.resize(24, 100);
    await session.shows('resize ');
    session.type('\x1b[13;2u\x1b[<0;3;2M\x1b[200~a\x1b[2J\x1b[201~\x1b[O\x1b[9zq');
    await expectCleanExit(session);
    expect(session.lines().slice(1)).toEqual([
      'resize  rows=24 columns=100',
      'key     key="enter" text="" shift action="press"',
      'mouse   action="press" button="left" row=1 column=2',
      'paste   text="a\\u001b[2J"',
      'focus   focused=false',
      'unknown "\\u001b[9z"',
      'key     key="q" text="q" action="press"',
    ]);
  });

  test('the password prompt shows nothing of the password', async () => {
    const session = start('password');
    await session.shows('Password:');
    session.type('secrex\x7ft\r');
    await expectCleanExit(session);
    expect(session.lines()).toEqual(['Password:', 'Read 6 characters.']);
  });

  test('the terme program moves its star and follows a resize', async () => {
    const session = start('terme');
    await session.shows('2,2 in 80x24');
    session.type('\x1b[C\x1b[A');
    session.resize(10, 60);
    await session.shows(/3,1 in 60x10.*\n {3}\*$/);
    session.type('q');
    await expectCleanExit(session);
  });

  test('the server serves several clients, and gives each its terminal back', async () => {
    const server = start('server');
    const [, port] = await server.shows(/127\.0\.0\.1:(\d+)/);
    const [leaver, dropper, stayer] = [1, 2, 3].map(() => {
      const [socket, screen] = [connect(Number(port), '127.0.0.1'), new Emulator()];
      socket.on('data', (data) => screen.feed(Uint8Array.from(data)));
      return { socket, screen };
    });
    await until(() => stayer.screen.text().includes('Clients: 3'));
    leaver.socket.write('\x1b[A\x1b[Aq');
    dropper.socket.resetAndDestroy();
    await until(() => stayer.screen.text().includes('Tally: 2   Clients: 1') && leaver.socket.destroyed);
    server.type('\x03');
    await until(() => stayer.socket.destroyed);
    await Promise.all([leaver.screen.feed(), stayer.screen.feed()]);
    expect([leaver.screen.state(), stayer.screen.state(), await server.exit()]).toEqual([
      PRISTINE,
      PRISTINE,
      { code: 0, signal: 2 },
    ]);
  });
});
