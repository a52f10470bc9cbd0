import { withoutStack } from "../build/failures.js";
import { identityMapOf } from "../generate/marks.js";
import type { LoaderContext } from "./webpack-api.js";

/** Hands each file to the plugin, which marks it or, for a generated one, gives all of its text. */
export default function loader(this: LoaderContext, code: string, map?: unknown): void {
  const done = this.async();
  let changed: string | undefined;
  try {
    changed = this.mortise?.(this, code);
  } catch (error) {
    return done(withoutStack(error as Error));
  }
  // Without a map, the marked text would be shown as the source.
  const needsMap = changed !== undefined && this.sourceMap && !map && !this.resourceQuery.startsWith("?mortise:");
  done(null, changed ?? code, needsMap ? JSON.parse(identityMapOf(this.resourcePath, code)) : map);
}
