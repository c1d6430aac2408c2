// jsts takes longer to load than the rest of the library, so a class is loaded when first used, where the platform can
// do that without waiting. Elsewhere the public entry point imports them all, because the ROI classes are synchronous.
import type { JstsClassName } from "./classes.js";

// biome-ignore lint/suspicious/noExplicitAny: the adapter is where the looseness ends
export type Loose = any;

let findClass: ((name: JstsClassName) => unknown) | undefined;

export function provideJsts(find: (name: JstsClassName) => unknown): void {
  findClass = find;
}

/** Takes a `require` that can load ES modules. */
export function provideJstsThrough(require: (specifier: string) => Loose): void {
  const loaded: Partial<Record<JstsClassName, unknown>> = {};
  provideJsts((name) => (loaded[name] ??= require(`jsts/org/locationtech/jts/${name}.js`).default));
}

/** Makes `jstsClass` work whatever the entry point was. */
export async function loadJsts(): Promise<void> {
  findClass ??= (await import("./classes.js")).importedJstsClass;
}

export function jstsClass(name: JstsClassName): Loose {
  if (!findClass) throw new Error(`jsts was not loaded before its class ${name} was needed`);
  return findClass(name);
}
