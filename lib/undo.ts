/** Takes something back. */
export type Undo = () => void;

/** One `Undo` that calls each of these, in order. */
export function undoAll(...undos: (Undo | undefined)[]): Undo {
  return () => undos.forEach((undo) => undo?.());
}
