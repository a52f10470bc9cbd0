import { createRequire } from "node:module";
import type * as Parser from "oxc-parser";
import type * as Transformer from "oxc-transform";

// The addons are loaded on first use, and synchronously because require() can't wait.
const load = createRequire(import.meta.url);
let loadedParser: typeof Parser | undefined;

export const parser = (): typeof Parser => (loadedParser ??= load("oxc-parser") as typeof Parser);
export const transformer = (): typeof Transformer => load("oxc-transform");

export function parse(file: string, source: string, options: Parser.ParserOptions): Parser.ParseResult {
  return parser().parseSync(file, source, options);
}
