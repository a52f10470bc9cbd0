// It is built alone, as CommonJS. Under Yarn's Plug'n'Play, `require` of an ES module fails before Node 24.
import type { LoaderContext } from "./webpack-api.js";

/** Hands each file to the plugin, which marks it or, for a generated one, gives all of its text. */
export default function loader(this: LoaderContext, code: string, map?: unknown): void {
  const done = this.async();
  let changed;
  try {
    changed = this.mortise?.(this, code, map);
  } catch (error) {
    return done(error as Error);
  }
  done(null, changed?.code ?? code, changed?.map ?? map);
}
