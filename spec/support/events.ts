/** The event for a key written as `'ctrl+shift+up'`. A character with no Ctrl, Alt or Meta types itself. */
export function key(description, extra = {}) {
  const [, held, name] = /^((?:(?:ctrl|alt|shift|meta)\+)*)(.+)$/su.exec(description);
  const types = [...name].length === 1 && !/ctrl|alt|meta/.test(held);
  return {
    type: 'key',
    key: name,
    text: types ? name : '',
    ctrl: held.includes('ctrl'),
    alt: held.includes('alt'),
    shift: held.includes('shift'),
    meta: held.includes('meta'),
    action: 'press',
    ...extra,
  };
}

export function mouse(action, button, row, column, extra = {}) {
  return { type: 'mouse', action, button, row, column, ctrl: false, alt: false, shift: false, ...extra };
}

/** A string as bytes, one for each character. */
export const bytes = (text) => Uint8Array.from(Buffer.from(text, 'latin1'));

export const unknown = (text) => ({ type: 'unknown', bytes: bytes(text) });
