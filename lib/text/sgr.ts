import { type ColorCode, DEFAULT_COLOR, reduceColor, RGB } from './color';
import {
  BLINK,
  BOLD,
  FAINT,
  HIDDEN,
  ITALIC,
  OVERLINE,
  type Pen,
  REVERSE,
  SINGLE_UNDERLINE,
  STRIKE,
  UNDERLINE,
} from './style';

/** What a terminal shows of a pen. */
export interface StyleSupport {
  readonly colorDepth: 1 | 4 | 8 | 24;
  readonly styledUnderline: boolean;
  readonly links?: boolean;
  readonly longestOsc?: number;
}

/** The SGR parameters that turn each flag on and off. */
export const FLAG_PARAMETERS = [
  { flag: BOLD, on: 1, off: 22 },
  { flag: FAINT, on: 2, off: 22 },
  { flag: ITALIC, on: 3, off: 23 },
  { flag: BLINK, on: 5, off: 25 },
  { flag: REVERSE, on: 7, off: 27 },
  { flag: HIDDEN, on: 8, off: 28 },
  { flag: STRIKE, on: 9, off: 29 },
  { flag: OVERLINE, on: 53, off: 55 },
] as const;

/** The first SGR parameter of each kind of colour. Adding 8 introduces an extended colour, and 9 is the default. */
export const FOREGROUND = 30,
  BACKGROUND = 40,
  UNDERLINE_COLOR = 50;

/** `flags` with an underline shape that the terminal lacks made plain. */
export function reduceFlags(flags: number, support: StyleSupport): number {
  return support.styledUnderline || (flags & UNDERLINE) === 0 ? flags : (flags & ~UNDERLINE) | SINGLE_UNDERLINE;
}

/** The SGR parameter for an underline shape, or for none. */
export function underlineParameter(shape: number): string {
  return shape === 0 ? '24' : shape === SINGLE_UNDERLINE ? '4' : `4:${shape}`;
}

/** The SGR parameters for a colour of the kind `base`. */
export function colorParameters(base: number, code: ColorCode): string {
  if (code === DEFAULT_COLOR) return `${base + 9}`;
  const index = code - 1;
  const rgb = [(code >> 16) & 0xff, (code >> 8) & 0xff, code & 0xff];
  // With colons, a terminal that lacks underline colours cannot mistake the numbers for other attributes.
  if (base === UNDERLINE_COLOR) return code >= RGB ? `58:2::${rgb.join(':')}` : `58:5:${index}`;
  if (code >= RGB) return `${base + 8};2;${rgb.join(';')}`;
  return index < 8 ? `${base + index}` : index < 16 ? `${base + 60 + index - 8}` : `${base + 8};5;${index}`;
}

/** The sequence that sets this pen's colours and attributes from any state, or the nearest that the terminal shows. */
export function penSequence(pen: Pen, support: StyleSupport): string {
  const flags = reduceFlags(pen.flags, support);
  let text = '\x1b[0';
  if (flags & ~UNDERLINE) for (const { flag, on } of FLAG_PARAMETERS) if (flags & flag) text += `;${on}`;
  if (flags & UNDERLINE) text += `;${underlineParameter(flags & UNDERLINE)}`;
  text += furtherColor(FOREGROUND, pen.fg, support) + furtherColor(BACKGROUND, pen.bg, support);
  return `${text}${support.styledUnderline ? furtherColor(UNDERLINE_COLOR, pen.underlineColor, support) : ''}m`;
}

/** A colour's parameters after a semicolon, or nothing if it shows as the default. */
function furtherColor(base: number, code: ColorCode, { colorDepth }: StyleSupport): string {
  const shown = reduceColor(code, colorDepth);
  return shown === DEFAULT_COLOR ? '' : `;${colorParameters(base, shown)}`;
}
