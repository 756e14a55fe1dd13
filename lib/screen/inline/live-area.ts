import type { InlinePicture, InlineSurface } from '../../console/drawing/inline-surface';
import type { Damage } from '../../console/drawing/surface';
import { Spool } from '../../console/streams/spool';
import { type ByteString, encodeText, withReturns } from '../../console/streams/taken-writes';
import type { Capabilities } from '../../terminal/capabilities';
import type { Position, Size } from '../../terminal/geometry';
import type { StyledText } from '../../text/spans';
import { clearTimeout, setTimeout } from '../../timers';
import { type Undo, undoAll } from '../../undo';
import { LONGEST_SIDE } from '../viewport';
import { InlineRenderer, type Picture } from './inline-renderer';
import { usableColumns } from './inline-terminal';
import type { Area, InlineViewport } from './inline-viewport';
import { LineSplitter } from './line-splitter';
import { printedText } from './log-lines';
import { LogQueue } from './log-queue';
import { PipedOutput } from './piped-output';
import { ViewStack } from './view-stack';

/** An unfinished line is a prompt if it rests this long while other code reads the terminal. A spinner does not rest. */
const PROMPT_MS = 150;

/** The rows below the text on one screen of a terminal. All the views there share it, as do two copies of the package. */
export class LiveArea implements Area, InlinePicture {
  readonly live = true;
  readonly support: Capabilities;
  readonly #surface: InlineSurface;
  readonly #stack: ViewStack;
  readonly #renderer: InlineRenderer;
  readonly #logs = new LogQueue(() => this.#update());
  /** The lines that came while the area was covered. */
  readonly #held = new Spool(
    (lines) => this.#send(lines, false),
    () => this.#surface.stepOut(),
  );
  readonly #captured = new LineSplitter(() => this.#window);
  readonly #piped = new PipedOutput();
  readonly #closeSurface: Undo;
  #stopCapturing: Undo | undefined;
  #promptTimer: NodeJS.Timeout | undefined;
  #window: Size = { rows: 0, columns: 0 };
  #isClosed = false;

  constructor(surface: InlineSurface) {
    this.#surface = surface;
    this.support = surface.capabilities;
    this.#stack = new ViewStack(this.support);
    this.#renderer = new InlineRenderer(this.support, this.#stack.pens, this.#stack.graphemes);
    this.measure();
    this.#closeSurface = surface.open(this);
  }

  get columns(): number {
    return this.#window.columns;
  }

  measure(): void {
    const { rows, columns: all } = this.#surface.measure();
    const columns = Math.min(usableColumns(all, this.support), LONGEST_SIDE);
    if (rows === this.#window.rows && columns === this.#window.columns) return;
    this.#window = { rows, columns };
    for (const view of this.#stack.views) view.fit();
    this.#renderer.damaged('resize');
  }

  rowsFor(view: InlineViewport): number {
    return this.#stack.share(this.#window.rows, ({ rows }) => rows).get(view) ?? 0;
  }

  add(view: InlineViewport, captures: boolean): void {
    this.#stack.add(view);
    if (captures) this.#stopCapturing ??= this.#capture();
    if (view.rows > 0) this.#surface.uncover();
    this.#update();
  }

  remove(view: InlineViewport): void {
    try {
      this.#end(view);
    } finally {
      this.#update();
    }
  }

  render(): void {
    this.#surface.pollSignals();
    this.#update();
  }

  invalidate(): void {
    this.#renderer.damaged('cells');
  }

  print(text: StyledText): void {
    const lines = this.#linesOf(text);
    this.#surface.pollSignals();
    if (this.#isClosed) return this.#surface.print(Buffer.from(lines, 'latin1'));
    this.#interruptCaptured();
    this.#logs.add(lines);
  }

  clearWindow(): void {
    if (this.#isClosed || this.#isCovered) return;
    this.#surface.print('\x1b[H\x1b[2J', 'end');
    this.#update();
  }

  async locate(view: InlineViewport, { row, column }: Position): Promise<Position | null> {
    this.flush();
    const { first, top, rows } = this.#stack.placementOf(view);
    const { shown, cursorRow } = this.#renderer;
    if (rows === 0 || shown.rows === 0) return null;
    const offset = row - ((await this.#surface.cursorRow()) - cursorRow + top);
    return offset >= 0 && offset < rows ? { row: first + offset, column } : null;
  }

  damaged(damage: Damage): void {
    // The last write needs to know of that too.
    if (damage === 'stray') return this.#renderer.damaged('lost');
    if (this.#isClosed) return;
    switch (damage) {
      case 'style':
        this.#renderer.restyled();
        return this.#logs.flushSoon();
      case 'cursor':
      case 'cells':
        // The rows make way, and are drawn again below the console's output.
        this.#interruptCaptured();
        if (!this.#isCovered) this.#write(false);
        return this.#logs.flushSoon();
      case 'resize':
        this.#renderer.damaged('resize');
        return this.#update();
      case 'hand-over':
        return this.#showUnfinished();
      case 'away':
        this.#leaveScreen();
        return this.#interruptCaptured();
      case 'return':
        return this.flush();
      case 'end':
        return this.#close();
    }
  }

  flush(): void {
    this.#update(false);
  }

  beforeEnd(): void {
    for (const view of this.#stack.views) this.#end(view);
  }

  rescue(): string {
    return this.#renderer.rescue(this.#stack.views.some((view) => view.keeps));
  }

  get #isCovered(): boolean {
    return this.#surface.away || (this.#surface.isCovered && !this.#stack.isEmpty);
  }

  /** Queues what `process.stdout` and `process.stderr` would write to the terminal, to appear above the views. */
  #capture(): Undo | undefined {
    const stop = this.#surface.capture((bytes) => this.#addCaptured(bytes));
    return stop && undoAll(stop, this.#piped.watch(this.#update), () => clearTimeout(this.#promptTimer));
  }

  #addCaptured(bytes: ByteString): void {
    const output = this.#captured.add(bytes);
    if (this.#captured.isPassing) {
      this.#sendAsItIs(output);
      return this.#logs.flushSoon();
    }
    if (!bytes.endsWith('\n')) {
      this.#promptTimer = this.#promptTimer?.refresh() ?? setTimeout(this.#checkForPrompt, PROMPT_MS).unref();
    }
    this.#logs.add(output);
  }

  /** A prompt gets the place of the views. Nothing tells when a reader comes or goes, so this polls. */
  readonly #checkForPrompt = (): void => {
    const { isPassing, isWaiting } = this.#captured;
    if (!isPassing && !isWaiting) return void (this.#promptTimer = undefined);
    this.#promptTimer!.refresh();
    if (isPassing) this.#update();
    else if (this.#surface.hasOtherReader) this.#showUnfinished();
  };

  #showUnfinished(): void {
    if (this.#isCovered || !this.#captured.isWaiting || !this.#captured.mayBeShown) return;
    this.#leaveScreen();
    this.#sendAsItIs(this.#captured.startPassing());
  }

  /** Call it before any other text is written or queued. */
  #interruptCaptured(): void {
    this.#sendAsItIs(this.#captured.stopPassing());
    this.#captured.fence();
  }

  #sendAsItIs(output: ByteString): void {
    if (output !== '') this.#surface.send(Buffer.from(output, 'latin1'));
  }

  #linesOf(text: StyledText): ByteString {
    return encodeText(withReturns(`${printedText(text, this.support)}\n`));
  }

  #end(view: InlineViewport): void {
    if (!this.#stack.remove(view)) return;
    const text = view.end(!this.#surface.isInBackground);
    if (text === undefined) return;
    if (this.#stack.isEmpty) this.#logs.append(this.#captured.finishLine());
    this.#interruptCaptured();
    this.#logs.append(this.#linesOf(text));
  }

  /** Brings the terminal up to date, as far as it can be now. */
  readonly #update = (mayWait = true): void => {
    if (this.#isClosed) return;
    if (this.#isCovered) this.#held.add(this.#logs.take());
    else if (this.#stack.isEmpty) this.#close();
    else if (this.#captured.isPassing && !this.#captured.isClear && this.#surface.hasOtherReader) return;
    else if (!mayWait || !this.#logs.isEmpty || !this.#surface.isBehind(this.#update)) this.#write(true);
  };

  /** Writes the waiting lines, and below them the views if `draws`. */
  #write(draws: boolean): void {
    // A signal may act while the last frame drains, and must find the screen as the renderer believes it to be.
    this.#surface.flush();
    if (draws && this.#isClosed) return;
    if (draws) this.#sendAsItIs(this.#captured.stopPassing());
    this.#held.release();
    this.#send(this.#logs.take(), draws);
  }

  #send(logs: ByteString, draws: boolean): void {
    const surface = this.#surface;
    if (surface.isInBackground) return surface.send(Buffer.from(this.#renderer.abandon() + logs, 'latin1'));
    if (draws) surface.keepEchoOff();
    this.measure();
    surface.beginFrame(this);
    const picture = draws ? this.#compose() : undefined;
    surface.write(this.#renderer.render({ picture, logs, window: this.#window, base: surface.appearance }));
  }

  #compose(): Picture | undefined {
    if (this.#piped.needsScreen || !this.#surface.isShowing) return undefined;
    const picture = this.#stack.compose(this.#window, this.#renderer.shown);
    // If lines do arrive through the pipe, moving up from a visible cursor would reach them.
    return picture && this.#piped.isFlowing ? { ...picture, caret: null } : picture;
  }

  /** Erases the views, and waits until the terminal has taken every line. */
  #leaveScreen(): void {
    this.#write(false);
    this.#surface.flush();
  }

  #close(): void {
    this.#isClosed = true;
    this.#surface.release();
    this.#stopCapturing?.();
    try {
      this.beforeEnd();
      this.#leaveScreen();
      this.#sendAsItIs(this.#captured.startPassing());
    } finally {
      this.#closeSurface();
    }
  }
}
