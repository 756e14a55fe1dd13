// Under the `u` flag a surrogate range matches only the halves that have no partner.
const UNSAFE = /[\x00-\x1f\x7f-\x9f\ud800-\udfff]/gu;
const UNSAFE_IN_FLOW = /[\x00-\x06\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff]/gu;

/** Looking is much quicker than replacing, and nearly all text has nothing to replace. */
const MAYBE_UNSAFE = /[\x00-\x1f\x7f-\x9f\ud800-\udfff]/;

/** The one-column mark that stands for a control character or a lone surrogate. */
export function markFor(codePoint: number): number {
  return codePoint < 0x20 ? 0x2400 + codePoint : codePoint === 0x7f ? 0x2421 : 0xfffd;
}

function mark(character: string): string {
  return String.fromCharCode(markFor(character.charCodeAt(0)));
}

/** `text` with each control character turned into a visible mark, so that it cannot act on a terminal. */
export function safeText(text: string): string {
  return text.replace(UNSAFE, mark);
}

/** Like `safeText`, but keeps line feed, carriage return, tab, backspace and BEL. */
export function safeFlowingText(text: string): string {
  return MAYBE_UNSAFE.test(text) ? text.replace(UNSAFE_IN_FLOW, mark) : text;
}
