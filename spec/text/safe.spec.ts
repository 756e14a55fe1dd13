import { safeFlowingText, safeText } from '../../lib/text/safe';

const CONTROLS = Array.from({ length: 0xa0 }, (_, code) => String.fromCharCode(code)).filter((c) => /\p{Cc}/u.test(c));

test('controls and lone surrogates become marks, and the rest stays', () => {
  expect(safeText('a\x1b[2J\x00\n\x7f\x9b\udc00\ud800 é漢🐢')).toBe('a␛[2J␀␊␡\ufffd\ufffd\ufffd é漢🐢');
});

test('no control gets through safeText', () => {
  expect(safeText(CONTROLS.join(''))).toMatch(/^[\u2400-\u2421\ufffd]{65}$/);
});

test('safeFlowingText keeps BEL, backspace, tab, line feed and carriage return alone', () => {
  expect(CONTROLS.filter((control) => safeFlowingText(control) === control)).toEqual([...'\x07\b\t\n\r']);
  expect(safeFlowingText('\x1bc\ud83d🐢')).toBe('␛c\ufffd🐢');
});
