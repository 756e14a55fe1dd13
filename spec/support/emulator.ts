import { Unicode11Addon } from '@xterm/addon-unicode11';
import { Terminal } from '@xterm/headless';

/** xterm.js, with ways to look at its screen. */
export class Emulator {
  xterm;

  constructor({ rows = 24, columns = 80 } = {}) {
    this.xterm = new Terminal({ rows, cols: columns, allowProposedApi: true });
    this.xterm.loadAddon(new Unicode11Addon());
    this.xterm.unicode.activeVersion = '11';
  }

  /** Resolves once the emulator has acted on `data` and on all that came before. */
  feed(data = '' as string | Uint8Array) {
    return new Promise<void>((resolve) => this.xterm.write(data, resolve));
  }

  #line(row) {
    const buffer = this.xterm.buffer.active;
    return buffer.getLine(buffer.baseY + row);
  }

  /** The visible lines, without trailing spaces or trailing empty lines. */
  lines() {
    const lines = Array.from({ length: this.xterm.rows }, (_, row) => this.#line(row).translateToString().trimEnd());
    while (lines.at(-1) === '') lines.pop();
    return lines;
  }

  text() {
    return this.lines().join('\n');
  }

  cell(row, column) {
    return this.#line(row).getCell(column);
  }

  cursor() {
    const { cursorY, cursorX } = this.xterm.buffer.active;
    return { row: cursorY, column: cursorX };
  }

  /** All that a program must put back. Compare it with `PRISTINE`. */
  state() {
    const { modes, buffer, _core } = this.xterm;
    return {
      screen: buffer.active.type,
      cursorHidden: _core.coreService.isCursorHidden,
      styled: !_core._inputHandler._curAttrData.isAttributeDefault(),
      mouse: modes.mouseTrackingMode,
      paste: modes.bracketedPasteMode,
      focus: modes.sendFocusMode,
      wraps: modes.wraparoundMode,
    };
  }
}

export const PRISTINE = {
  screen: 'normal',
  cursorHidden: false,
  styled: false,
  mouse: 'none',
  paste: false,
  focus: false,
  wraps: true,
};
