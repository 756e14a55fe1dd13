import { isAbsolute, join } from 'node:path';
import { show } from '../errors';
import type { Environment } from './capability';
import type { ResolvedEntry } from './fields';
import { termcapText } from './from-terminfo';
import { describeEntry, resolve, type Found } from './resolve';
import { isTerminalName, Search } from './search';
import { indexFile, indexText, MAX_FILE_BYTES, type SourceEntry } from './termcap-file';
import { findTerminfo } from './terminfo-search';

/** Answers on a machine with no database at all. */
const DUMB = 'dumb|80-column dumb terminal:am:co#80:bl=^G:cr=^M:do=^J:sf=^J:';

/** One step of the search order. */
type Source = (name: string) => SourceEntry | undefined;

/** The files to search, in order, and whether the environment chose each. */
function termcapFiles(env: Environment): { path: string; chosen: boolean }[] {
  const isWindows = process.platform === 'win32';
  const chosen = [
    env.TERMCAP && isAbsolute(env.TERMCAP) ? env.TERMCAP : '',
    // Windows paths hold colons and spaces.
    ...(env.TERMPATH?.split(isWindows ? ';' : /[:\s]/) ?? []),
  ];
  const system = isWindows ? [] : ['/etc/termcap', '/usr/share/misc/termcap'];
  const defaults = env.TERMPATH ? [] : [env.HOME ? join(env.HOME, '.termcap') : '', ...system];
  return [...chosen, ...defaults]
    .map((path, index) => ({ path, chosen: index < chosen.length }))
    .filter(({ path }) => path);
}

function memoize<T>(compute: (key: string) => T): (key: string) => T {
  const results = new Map<string, T>();
  return (key) => (results.has(key) ? results : results.set(key, compute(key))).get(key) as T;
}

function sources(env: Environment, search: Search): Source[] {
  const files = termcapFiles(env);
  const indexOf = memoize((path) => {
    search.note(path);
    const bytes = search.read(path, MAX_FILE_BYTES, 'ERR_TERMCAP_INVALID');
    const index = bytes && indexFile(bytes, path);
    if (index?.size === 0) search.remark(`${show(path)} has no entries`);
    return index;
  });
  const lastResort = memoize((name) => {
    // Someone who names a termcap file wants its entries, and to hear of one that it lacks.
    if (files.some(({ path, chosen }) => chosen && indexOf(path))) {
      search.remark('terminfo is not searched when TERMCAP or TERMPATH names a file');
      return undefined;
    }
    const info = isTerminalName(name) ? findTerminfo(name, env, search) : undefined;
    if (!info) return indexText(DUMB, 'the built-in entries').get(name);
    return { text: termcapText(info), origin: 'terminfo', line: 1, truncated: false };
  });
  return [
    ...files.map(
      ({ path }): Source =>
        (name) =>
          indexOf(path)?.get(name),
    ),
    lastResort,
  ];
}

/** Finds and resolves a terminal's entry: in `TERMCAP`, then the termcap files, then terminfo. */
export function findTermcap(term: string, env: Environment): ResolvedEntry {
  const search = new Search();
  const order = sources(env, search);
  const find = (name: string, from: number): Found | undefined => {
    for (let rank = from; rank < order.length; rank++) {
      const entry = order[rank](name);
      if (entry) return { entry, rank };
    }
    return undefined;
  };

  let inline: SourceEntry | undefined;
  if (env.TERMCAP && !isAbsolute(env.TERMCAP)) {
    search.note('$TERMCAP');
    inline = indexText(env.TERMCAP, '$TERMCAP').get(term);
  }
  const root = inline ? { entry: inline, rank: 0 } : find(term, 0);
  if (!root) throw search.failure(`Unknown terminal ${show(term)}`);
  return resolve(root, (name, { entry, rank }) => {
    const found = find(name, rank);
    if (found) return found;
    throw search.failure(
      `Unknown terminal ${show(name)}, which tc= names in the ${describeEntry(entry)} ` +
        '(it must be in the same file or a later one)',
    );
  });
}
