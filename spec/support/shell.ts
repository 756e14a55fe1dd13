import { program, RUNTIME, Session } from './session';

/** An interactive dash on a pty. Unlike bash, it never repairs the terminal, so it hides no fault. */
export class Shell extends Session {
  /** `stty -g` before anything ran. */
  settings;
  #statuses = 0;

  static async start(options = {} as any, command = ['dash', '-i']) {
    const shell = new Shell(command[0], command.slice(1), {
      ...options,
      env: { PS1: 'shell> ', NODE: RUNTIME, ...options.env },
    });
    await shell.prompt();
    shell.type('ulimit -c 0; stty erase ^H; echo set$((1))\r');
    await shell.shows('set1');
    await shell.prompt();
    shell.settings = shell.stty('-g');
    return shell;
  }

  /** Starts `source` (see `program`). `%` in `line` stands for its command, and `%folder` for its folder. */
  launch(source, line = '%') {
    const { path, reports, folder } = program(source);
    this.reports = reports;
    this.type(`${line.replace('%folder', `'${folder}'`).replace('%', `"$NODE" '${path}'`)}\r`);
    return folder;
  }

  /** Waits until the shell waits, with nothing typed at its prompt. */
  prompt() {
    return this.shows(/shell>$/);
  }

  /** Waits for the prompt, and gives the status of the last command. */
  async lastStatus() {
    await this.prompt();
    const label = `status${++this.#statuses}`;
    this.type(`echo ${label}=$?\r`);
    const [, status] = await this.shows(new RegExp(`${label}=(\\d+)`));
    await this.prompt();
    return Number(status);
  }
}
