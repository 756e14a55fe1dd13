// INPUT_RECORDs as bytes, laid out as wincon.h has them.

export const RIGHT_ALT = 0x1;
export const LEFT_ALT = 0x2;
export const RIGHT_CTRL = 0x4;
export const LEFT_CTRL = 0x8;
export const SHIFT = 0x10;
export const NUM_LOCK = 0x20;
export const CAPS_LOCK = 0x80;
export const ENHANCED = 0x100;

const word = (value) => [value & 0xff, (value >> 8) & 0xff];
const dword = (value) => [...word(value), ...word(value >> 16)];
const record = (type, ...fields) => [...dword(type), ...fields.flat(), ...Array(16).fill(0)].slice(0, 20);
const code = (value) => (typeof value === 'string' ? value.charCodeAt(0) || 0 : value);

function key(isDown, virtualKey, character, controlKeys, repeatCount) {
  return record(
    1,
    dword(isDown),
    word(repeatCount),
    word(code(virtualKey)),
    word(0x77),
    word(code(character)),
    dword(controlKeys),
  );
}

export const down = (virtualKey, character = '' as any, controlKeys = 0, repeatCount = 1) =>
  key(1, virtualKey, character, controlKeys, repeatCount);
export const up = (virtualKey, character = '' as any, controlKeys = 0) => key(0, virtualKey, character, controlKeys, 1);
export const stroke = (virtualKey, character = '' as any, controlKeys = 0) => [
  ...down(virtualKey, character, controlKeys),
  ...up(virtualKey, character, controlKeys),
];
export const mouse = (x, y, buttons, flags = 0, controlKeys = 0) =>
  record(2, word(x), word(y), dword(buttons), dword(controlKeys), dword(flags));
export const bufferSize = (columns, rows) => record(4, word(columns), word(rows));
export const menu = () => record(8, dword(1));
export const focus = (focused) => record(16, dword(Number(focused)));
