import { loadTerminfo } from '../../lib/termcap';
import { describeWith } from '../support/needs';
import { infocmpEach, output, terminalNames, WHOLE_DATABASE } from './database';

const load = (term) => loadTerminfo(term, { env: {} });

const ESCAPES = { E: '\x1b', n: '\n', r: '\r', s: ' ', t: '\t', b: '\b', f: '\f', 0: '\x80' };

/** A string of terminfo source, in which `%^` is an operator and no control character. */
function unescape(source) {
  return source.replace(/%%|%\^|\\([0-7]{3})|\\(.)|\^(.)/g, (whole, octal, escaped, control) => {
    if (octal) return String.fromCharCode(parseInt(octal, 8));
    if (escaped) return ESCAPES[escaped] ?? escaped;
    if (control) return control === '?' ? '\x7f' : String.fromCharCode(control.charCodeAt(0) & 31);
    return whole;
  });
}

/** infocmp sorts the pairs in `acsc`. */
function sortAcsc(capabilities) {
  if (!capabilities.acsc) return capabilities;
  const pairs = new Map(capabilities.acsc.match(/..?/gs).map((pair) => [pair[0], pair]));
  return { ...capabilities, acsc: [...pairs.values()].sort().join('') };
}

function parseListing(listing) {
  const [names, ...fields] = listing.slice(0, -2).split(',\n\t');
  const capabilities = {};
  for (const field of fields) {
    const [, name, kind, value] = /^([^=#@]+)(.?)(.*)$/s.exec(field)!;
    if (kind !== '@') capabilities[name] = kind === '=' ? unescape(value) : kind === '#' ? Number(value) : true;
  }
  return { names: names.split('|'), capabilities: sortAcsc(capabilities) };
}

const POSITIONS = [[0, 0], [4, 10], [9, 28], [23, 79], [96, 131]]; // prettier-ignore
const COLORS = [[0], [1], [7], [9], [15], [100], [255], [0x123456]];
const ATTRIBUTES = [0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 0b100100011, 511].map((bits) =>
  Array.from({ length: 9 }, (_, bit) => (bits >> bit) & 1),
);
const CALLS = {
  cup: POSITIONS,
  csr: POSITIONS,
  hpa: [[0], [79]],
  vpa: [[0], [23]],
  setaf: COLORS,
  setab: COLORS,
  setf: COLORS,
  setb: COLORS,
  initc: [[3, 0, 500, 1000]],
  rep: [[65, 12]],
  sgr: ATTRIBUTES,
};

describeWith([WHOLE_DATABASE, 'infocmp', 'tput'], "every entry in ncurses's database", () => {
  test('parses to what infocmp -x shows', () => {
    const names = terminalNames();
    expect(names.length).toBeGreaterThan(1700);
    infocmpEach('-1x', names).forEach((listing, index) => {
      const info = load(names[index]);
      const capabilities = sortAcsc(Object.fromEntries(info.capabilities()));
      expect({ names: [...info.names], capabilities }).toEqual(parseListing(listing));
    });
  }, 180_000);

  test('formats cursor addresses, scroll regions, colours and attributes as tput does', () => {
    // tput takes a parameter that the string does not use for the name of another capability.
    const used = (template) => Math.max(0, ...(template.match(/(?<=%p)\d/g) ?? []));
    const cases = terminalNames().flatMap((term) => {
      const info = load(term);
      // Each call gets the entry as tput does: fresh, with no static variable set.
      const format = (name, all) => (/%P[A-Z]/.test(`${info.get(name)}`) ? load(term) : info).format(name, ...all);
      return Object.entries(CALLS)
        .filter(([name]) => info.get(name))
        .flatMap(([name, calls]) =>
          calls.map((all) => ({ term, name, all, template: info.get(name), ours: format(name, all) })),
        );
    });
    const keyOf = ({ template, all }) => `${template} ${all}`;
    // Entries share most of their strings, so tput is asked once for each string and list of parameters.
    const distinct = [...new Map(cases.map((each) => [keyOf(each), each])).values()];
    const script = distinct.map(
      ({ term, name, all, template }) =>
        `tput -T '${term}' ${name} ${all.slice(0, used(template) || all.length).join(' ')}; echo ====\n`,
    );
    const answers = output('sh', [], script.join('')).split('====\n');
    const expected = new Map(distinct.map((each, index) => [keyOf(each), answers[index]]));
    const differences = cases
      .map((each) => ({ ...each, theirs: expected.get(keyOf(each)) }))
      .filter(({ ours, theirs }) => ours !== theirs);
    expect(cases.length).toBeGreaterThan(30_000);
    // Where a parameter comes out as `$` just before a padding mark, tput prints the mark on the screen.
    const markLeftIn = ({ ours, theirs }) => ours.endsWith('$') && theirs.replace(/\$<[\d/]+>$/, '') === ours;
    expect(differences.filter((each) => !markLeftIn(each))).toEqual([]);
  }, 180_000);
});
