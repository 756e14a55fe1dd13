import { sessionOf, type Console } from '../console/console';
import { sharedConsole } from '../console/select';
import { Terme } from './terme';

export type { FontArgument } from './font';
export type { TermeInput } from './input';
export type { Paper, Terme } from './terme';

/** terme on the default console, which it opens when first used. */
export const terme: Terme = new Terme(() => sessionOf(sharedConsole()));

/** Makes a terme on any console. */
export function createTerme(con: Console): Terme {
  const session = sessionOf(con);
  return new Terme(() => session);
}
