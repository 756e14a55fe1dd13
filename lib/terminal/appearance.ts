// What output leaves behind on a terminal, and the sequences that change it.
import { linkSequence } from '../text/link';
import { penSequence, type StyleSupport } from '../text/sgr';
import { DEFAULT_PEN, samePen, type Pen } from '../text/style';

/** Makes the cursor visible. */
export const SHOW_CURSOR = '\x1b[?25h';
/** Makes the cursor invisible. */
export const HIDE_CURSOR = '\x1b[?25l';

const PUSH_TITLE = '\x1b[22;0t';
const POP_TITLE = '\x1b[23;0t';

/** In the order of their numbers in DECSCUSR. */
export const CURSOR_SHAPES = [
  'default',
  'blinking-block',
  'block',
  'blinking-underline',
  'underline',
  'blinking-bar',
  'bar',
] as const;

/** A shape for the cursor. `'default'` is the shape that the user has chosen in the terminal's settings. */
export type CursorShape = (typeof CURSOR_SHAPES)[number];

/** The lasting settings that a console's output has made. */
export interface Appearance {
  readonly pen: Pen;
  readonly cursorHidden: boolean;
  readonly cursorShape: CursorShape;
  /** Already made safe. `undefined` is the title that the terminal had. */
  readonly title: string | undefined;
}

/** The appearance that a terminal is assumed to start with, and is restored to. */
export const PLAIN: Appearance = { pen: DEFAULT_PEN, cursorHidden: false, cursorShape: 'default', title: undefined };

/** What differs between two appearances, with the values of the second. */
export function appearanceChanges(from: Appearance, to: Appearance): Partial<Appearance> {
  const changes: { -readonly [Name in keyof Appearance]?: Appearance[Name] } = {};
  if (!samePen(from.pen, to.pen)) changes.pen = to.pen;
  if (from.cursorHidden !== to.cursorHidden) changes.cursorHidden = to.cursorHidden;
  if (from.cursorShape !== to.cursorShape) changes.cursorShape = to.cursorShape;
  if (from.title !== to.title) changes.title = to.title;
  return changes;
}

/** The sequences that make each of `changes`. A title cannot be read back, so the terminal's own goes on its stack. */
export function appearanceSequence(from: Appearance, changes: Partial<Appearance>, support: StyleSupport): string {
  const { pen, cursorHidden, cursorShape, title } = changes;
  let text = pen ? penSequence(pen, support) : '';
  if (pen && support.links && pen.link !== from.pen.link) text += linkSequence(pen.link, support);
  if (cursorHidden !== undefined) text += cursorHidden ? HIDE_CURSOR : SHOW_CURSOR;
  if (cursorShape !== undefined) text += `\x1b[${CURSOR_SHAPES.indexOf(cursorShape)} q`;
  if (title !== undefined) text += `${from.title === undefined ? PUSH_TITLE : ''}\x1b]2;${title}\x07`;
  else if ('title' in changes && from.title !== undefined) text += POP_TITLE;
  return text;
}
