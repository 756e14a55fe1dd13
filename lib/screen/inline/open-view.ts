import { type Console, sessionOf } from '../../console/console';
import { InlineSurface } from '../../console/drawing/inline-surface';
import { enclosingConsole } from '../../console/enclosing';
import { standardOutput } from '../../console/ports/outputs';
import { replacedConsole, standardConsole } from '../../console/select';
import { withReturns } from '../../console/streams/taken-writes';
import { codedError } from '../../errors';
import { scoped, scopedTerminal } from '../../restore/scope';
import { LONGEST_SIDE } from '../viewport';
import { checkRows, InlineView } from './inline-view';
import { type Area, InlineViewport } from './inline-viewport';
import { LiveArea } from './live-area';
import { PlainArea } from './plain-area';
import type { InlineOptions } from './with-inline';

const DEFAULT_COLUMNS = 80;

function plainColumns(): number {
  const widths = [process.stdout.columns, Number(process.env.COLUMNS)];
  return (
    widths.find((columns) => Number.isInteger(columns) && columns > 0 && columns <= LONGEST_SIDE) ?? DEFAULT_COLUMNS
  );
}

function areaOf(con: Console | undefined, rows: number): Area {
  const session = con && sessionOf(con);
  if (session?.closed) throw codedError('ERR_CONSOLE_CLOSED', 'This console is closed; make a new one');
  const columns = Math.min(session?.device.size().columns ?? plainColumns(), LONGEST_SIDE);
  checkRows(rows, columns);
  if (!session) return new PlainArea(columns, standardOutput());
  if (session.device.capabilities.dumb) return new PlainArea(columns, (lines) => session.write(withReturns(lines)));
  const surface = new InlineSurface(session);
  return (surface.picture as LiveArea | undefined) ?? new LiveArea(surface);
}

/** Does the work of `withInline`, which has checked the options and filled in their defaults. */
export function openView<T>(
  proc: (view: InlineView) => T,
  options: InlineOptions & Required<Omit<InlineOptions, 'console'>>,
): T {
  const { rows, leave, capture, ambiguousWidth } = options;
  const area = areaOf(options.console ?? enclosingConsole(replacedConsole()) ?? standardConsole(), rows);
  const viewport = new InlineViewport(area, rows, leave === 'keep');
  const run = (): T => {
    area.add(viewport, capture);
    return proc(new InlineView(viewport, { ambiguousWidth }));
  };
  return (area.live ? scopedTerminal : scoped)(run, () => area.remove(viewport));
}
