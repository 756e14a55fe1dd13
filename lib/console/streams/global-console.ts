// Under Bun and Deno, `console.log` writes straight to the descriptor, so no hook on `process.stdout` sees it.
import { IS_NODE } from '../../native';
import { type Undo, undoAll } from '../../undo';

/** The methods that print. Those that count, time and group keep state of their own, which a second console lacks. */
const METHODS = {
  stdout: ['log', 'info', 'debug', 'dir', 'dirxml', 'table'],
  stderr: ['error', 'warn', 'trace', 'assert'],
} as const;

/** Makes the global `console` write through a standard stream, as Node's does, until the returned function is called. */
export function routeConsoleThrough(stream: NodeJS.WriteStream): Undo {
  if (IS_NODE) return () => {};
  const names = stream === process.stdout ? METHODS.stdout : stream === process.stderr ? METHODS.stderr : [];
  const routed = new console.Console(stream);
  const undos = names.filter(isBuiltIn).map((name) => {
    const original = console[name];
    Reflect.set(console, name, routed[name]);
    return () => console[name] === routed[name] && Reflect.set(console, name, original);
  });
  return undoAll(...undos);
}

/** A method that the program has replaced, with a logger or a test's spy, must go on being called. */
function isBuiltIn(name: keyof Console): boolean {
  const method = console[name];
  return method?.name === name && String(method).includes('[native code]');
}
