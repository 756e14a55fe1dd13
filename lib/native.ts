import type * as KoffiModule from 'koffi';
import { codedError } from './errors';

/** The foreign-function library. */
export type Koffi = typeof KoffiModule;

/** False under Bun and Deno. */
export const IS_NODE = !process.versions.bun && !process.versions.deno;

let koffi: Koffi | undefined;

/** Loads koffi on first use, so that importing this package, and all that needs no native code, works without it. */
export function loadKoffi(): Koffi {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    return (koffi ??= require('koffi') as Koffi);
  } catch (cause) {
    throw codedError(
      'ERR_NATIVE_UNAVAILABLE',
      `Controlling a terminal device needs the package koffi, which did not load (${String(cause).split('\n')[0]}). ` +
        `Install again without --omit=optional, so that @koromix/koffi-${process.platform}-${process.arch} is there; ` +
        'in a bundle, leave koffi external.',
      cause,
    );
  }
}
