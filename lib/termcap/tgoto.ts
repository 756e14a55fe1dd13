// The `%` codes of termcap.
import { show } from '../errors';
import { invalidTermcap } from './termcap-file';

/** NUL, Ctrl-D and newline, which a terminal driver may drop or change. */
const UNSAFE_BYTES = [0, 4, 10];

/** A value that waits to be printed. */
export interface Argument {
  value: number;
  /** What moves the cursor back by one, if the value is a coordinate and the terminal has such a string. */
  stepBack?: string;
}

/** Expands `template`, whose codes take `first` and then `second`. `name` is the capability's, for an error. */
export function expandCodes(name: string, template: string, first: Argument, second: Argument): string {
  const waiting = [{ ...first }, { ...second }];
  let corrections = '';
  const take = (): number => waiting.shift()?.value ?? 0;
  const byte = (value: number): string => String.fromCharCode(value & 0xff);

  const text = template.replace(/%(\+.|>..|.)/gs, (whole, code: string) => {
    const next = waiting[0] ?? { value: 0 };
    switch (code.length === 1 ? code : `${code[0]}x`) {
      case '%':
        return '%';
      case 'd':
        return String(take());
      case '2':
      case '3':
        return String(take()).padStart(Number(code), '0');
      case '+x':
        return byte(take() + code.charCodeAt(1));
      case '.':
        if (!next.stepBack || !UNSAFE_BYTES.includes(next.value)) return byte(take());
        corrections = next.stepBack + corrections;
        return byte(take() + 1);
      case '>x':
        if (next.value > code.charCodeAt(1)) next.value += code.charCodeAt(2);
        return '';
      case 'r':
        waiting.reverse();
        return '';
      case 'i':
        for (const each of waiting) each.value++;
        return '';
      case 'n':
        for (const each of waiting) each.value ^= 0o140;
        return '';
      case 'B':
        next.value = 16 * Math.trunc(next.value / 10) + (next.value % 10);
        return '';
      case 'D':
        next.value -= 2 * (next.value % 16);
        // In reverse coding the next byte is not the next cell.
        next.stepBack = undefined;
        return '';
      default:
        throw invalidTermcap(`The capability ${show(name)} has the unknown or unfinished code ${show(whole)}`);
    }
  });
  return text + corrections;
}
