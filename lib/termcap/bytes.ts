/** `text` in UTF-8, one byte per character. */
export function toBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}

/** The text that `bytes` spell: in UTF-8 if they are valid as that, or else in Latin-1. */
export function toText(bytes: string): string {
  const text = Buffer.from(bytes, 'latin1').toString();
  return toBytes(text) === bytes ? text : bytes;
}
