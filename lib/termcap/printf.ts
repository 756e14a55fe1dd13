/** ncurses ignores the flags, width and precision of a conversion that asks for more than this. */
const MAX_WIDTH = 10_000;

interface Layout {
  flags: string;
  width: number;
  precision?: number;
}

function parseLayout(text: string): Layout {
  const [, flags = '', width = '', precision] = /^:?([-+# 0]*)([1-9]\d*)?(?:\.(\d*))?$/.exec(text) ?? [];
  if (Number(width) > MAX_WIDTH || Number(precision) > MAX_WIDTH) return { flags: '', width: 0 };
  return { flags, width: Number(width), precision: precision === undefined ? undefined : Number(precision) };
}

function justify(text: string, { flags, width }: Layout): string {
  return flags.includes('-') ? text.padEnd(width) : text.padStart(width);
}

function prefixOf(value: number, conversion: string, flags: string, digits: string): string {
  if (conversion === 'd') return value < 0 ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  if (!flags.includes('#')) return '';
  if (conversion === 'o') return digits.startsWith('0') ? '' : '0';
  return value === 0 ? '' : '0x';
}

/** C's `%d`, `%o`, `%x` or `%X`. `layoutText` is what stands between the `%` and that letter. */
export function printNumber(value: number, layoutText: string, conversion: string): string {
  const layout = parseLayout(layoutText);
  const { flags, width, precision } = layout;
  const plain = conversion === 'd' ? String(Math.abs(value)) : (value >>> 0).toString(conversion === 'o' ? 8 : 16);
  const digits = value === 0 && precision === 0 ? '' : plain.padStart(precision ?? 0, '0');
  const prefix = prefixOf(value, conversion, flags, digits);
  const fillsWithZeros = flags.includes('0') && !flags.includes('-') && precision === undefined;
  const text = justify(prefix + (fillsWithZeros ? digits.padStart(width - prefix.length, '0') : digits), layout);
  return conversion === 'X' ? text.toUpperCase() : text;
}

/** C's `%s`. */
export function printString(value: string, layoutText: string): string {
  const layout = parseLayout(layoutText);
  return justify(value.slice(0, layout.precision), layout);
}
