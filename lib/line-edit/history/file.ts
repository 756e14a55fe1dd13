// A history file that several processes share. There is no lock, so a process that is stopped or killed holds up nobody.
//
// - To trim, a process first makes a draft in the folder FILE.trim, then reads the file, fills the draft, and renames it
//   over the file.
// - To add, a process appends its line, deletes FILE.trim, and then checks that its line is in the file of that name.
//
// So a draft that was made before the line was appended can no longer be renamed, or else the check notices the rename
// and the line is appended again. A draft that was made afterwards has the line.
import {
  closeSync,
  existsSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmdirSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { devNull } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { codedError, codeOf, show } from '../../errors';
import { formatEntry, formatNewest, parseHistory, type Contents } from './format';

const PRIVATE = 0o600;
const LINE_FEED = 0x0a;
const QUOTE = 0x22;
/** Each further attempt means that another process trimmed the file in the same instant. */
const MOST_ATTEMPTS = 100;
/** Whether a trim failed only because of another process, so that a later one will do. */
function wasInterrupted(error: unknown, folder: string): boolean {
  const code = codeOf(error);
  // Bun's mkdir says that the folder exists if another process deletes it just then. A file of that name is a fault.
  if (code === 'EEXIST') return !statSync(folder, { throwIfNoEntry: false })?.isFile();
  // The other process has cancelled the trim or, on Windows, has the file open.
  return code === 'ENOENT' || (process.platform === 'win32' && (code === 'EPERM' || code === 'EBUSY'));
}

function withFile<T>(path: string, flags: string, use: (fd: number) => T): T {
  const fd = openSync(path, flags, PRIVATE);
  try {
    return use(fd);
  } finally {
    closeSync(fd);
  }
}

function readRange(fd: number, start: number, end = fstatSync(fd).size): Buffer {
  const bytes = Buffer.allocUnsafe(Math.max(end - start, 0));
  return bytes.subarray(0, readSync(fd, bytes, 0, bytes.length, start));
}

/** Where a symbolic link leads. Bun's `realpathSync` fails on a file that is replaced in the same instant. */
function followLinks(path: string): string {
  if (!lstatSync(path).isSymbolicLink()) return path;
  return followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

/** For a step that is worth trying, but that only the file's owner, or only some file systems, can take. */
function ifPossible(step: () => void): void {
  try {
    step();
  } catch {
    // The history works without it.
  }
}

/** The file behind a `History`. Only a file in another format is an error; any other failure is one warning. */
export class HistoryFile {
  readonly #path: string;
  readonly #size: number;
  /** How many entries the file has, not counting those that others have added since it was last read. */
  #count = 0;
  #usable: boolean;
  #warned = false;

  constructor(path: string, size: number) {
    this.#path = resolve(path);
    this.#size = size;
    this.#usable = path !== devNull;
  }

  /** Returns the entries, oldest first. Throws if the file is in another format. */
  load(): string[] {
    try {
      if (!this.#usable) return [];
      // A link to /dev/null is a common way to turn a history off.
      if (followLinks(this.#path) === devNull) return [];
      // Opening a named pipe would wait for ever.
      if (!statSync(this.#path).isFile()) throw new Error('it is not a regular file');
      const entries = this.#parse(readFileSync(this.#path)).entries.filter((entry) => entry !== undefined);
      this.#count = entries.length;
      return entries;
    } catch (error) {
      if (codeOf(error) === 'ERR_HISTORY_FORMAT') throw error;
      // A file that cannot be read may be in any format, so it is not written either.
      this.#usable = codeOf(error) === 'ENOENT';
      if (!this.#usable) this.#warn(error);
      return [];
    }
  }

  /** Appends an entry, and trims the file if it has grown too long. */
  append(entry: string): void {
    if (!this.#usable) return;
    try {
      mkdirSync(dirname(this.#path), { recursive: true, mode: 0o700 });
      const line = formatEntry(entry);
      for (let attempts = 1; !withFile(this.#path, 'a+', (fd) => this.#appendTo(fd, line)); attempts++) {
        if (attempts === MOST_ATTEMPTS) throw new Error('other processes keep replacing it');
      }
      // Allowing one per cent more keeps a long file from being rewritten for every entry.
      if (++this.#count > this.#size + Math.floor(this.#size / 100)) this.#trim();
    } catch (error) {
      this.#warn(error);
    }
  }

  /** Returns false if another process got in the way, and the line must be appended again. */
  #appendTo(fd: number, line: Buffer): boolean {
    const status = fstatSync(fd, { bigint: true });
    if (!status.isFile()) return true;
    const size = Number(status.size);
    // The file may have been replaced by something else since it was loaded.
    if (size > 0 && readRange(fd, 0, 1)[0] !== QUOTE) this.#parse(readRange(fd, 0));
    if (status.mode & 0o077n) ifPossible(() => fchmodSync(fd, PRIVATE));
    const lineEnd = Buffer.of(LINE_FEED);
    const ownLine = Buffer.concat([lineEnd, line]);
    const isUnfinished = size > 0 && readRange(fd, size - 1, size)[0] !== LINE_FEED;
    writeFileSync(fd, isUnfinished ? ownLine : line);
    const tail = size > 0 ? readRange(fd, size - 1) : Buffer.concat([lineEnd, readRange(fd, 0)]);
    // A process that was killed just now may have left half a line in front of this one.
    if (!tail.includes(ownLine)) return false;
    this.#cancelTrims(followLinks(this.#path));
    return statSync(this.#path, { bigint: true }).ino === status.ino || this.#survivedTrim(fd, line);
  }

  /** Whether the file that replaced `fd` has the line. The line before it tells it from an older entry that is equal. */
  #survivedTrim(fd: number, line: Buffer): boolean {
    const old = readRange(fd, 0);
    const start = old.lastIndexOf(line);
    const from = start < 2 || this.#size === 1 ? start : old.lastIndexOf(LINE_FEED, start - 2) + 1;
    return readFileSync(this.#path).includes(old.subarray(from, start + line.length));
  }

  #cancelTrims(target: string): void {
    const folder = `${target}.trim`;
    if (!existsSync(folder)) return;
    // Others delete the same things at the same time, so each step may fail.
    ifPossible(() => {
      const drafts = readdirSync(folder).filter((name) => name.startsWith('draft-'));
      for (const name of drafts) ifPossible(() => unlinkSync(join(folder, name)));
      rmdirSync(folder);
    });
  }

  #trim(): void {
    // Renaming over a symbolic link would replace the link.
    const target = followLinks(this.#path);
    const status = statSync(target);
    if (!status.isFile()) return;
    const folder = `${target}.trim`;
    const draft = join(folder, `draft-${process.pid}-${Math.random().toString(36).slice(2)}`);
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      withFile(draft, 'wx', (fd) => {
        // Under sudo, the file must stay its owner's.
        ifPossible(() => fchownSync(fd, status.uid, status.gid));
        writeFileSync(fd, formatNewest(this.#parse(readFileSync(target)), this.#size));
        fsyncSync(fd);
      });
      renameSync(draft, target);
      this.#count = this.#size;
    } catch (error) {
      ifPossible(() => unlinkSync(draft));
      if (!wasInterrupted(error, folder)) this.#warn(error, 'is saved, but cannot be trimmed');
    } finally {
      ifPossible(() => rmdirSync(folder));
    }
  }

  #parse(bytes: Buffer): Contents {
    const contents = parseHistory(bytes);
    if (contents.problem === undefined) return contents;
    throw codedError(
      'ERR_HISTORY_FORMAT',
      `${show(this.#path)} is not in the format of a history file: ${contents.problem}. ` +
        'The file was not changed. Choose another file, or convert this one to UTF-8 with one JSON string a line.',
    );
  }

  #warn(error: unknown, problem = 'cannot be saved'): void {
    if (this.#warned) return;
    this.#warned = true;
    process.emitWarning(`The history ${problem} in ${show(this.#path)}: ${(error as Error).message}`, {
      code: 'WARN_HISTORY_FILE',
    });
  }
}
