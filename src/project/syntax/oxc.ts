import { createRequire } from "node:module";
import type * as Parser from "oxc-parser";
import type * as Transformer from "oxc-transform";
import { MortiseError } from "../../core/diagnostics/index.js";

// The addons are loaded on first use, and synchronously because require() can't wait.
const requirePackage = createRequire(import.meta.url);
let loadedParser: typeof Parser | undefined;

export const parser = (): typeof Parser => (loadedParser ??= load("oxc-parser") as typeof Parser);
export const transformer = (): typeof Transformer => load("oxc-transform") as typeof Transformer;

/**
 * Under Yarn's Plug'n'Play the addons' own imports need Yarn's loader, which `require` of an ES module passes by on
 * Node 20. Once they have been imported, `require` finds them loaded.
 */
export async function preloadAddons(): Promise<void> {
  if (process.versions.pnp) await Promise.allSettled([import("oxc-parser"), import("oxc-transform")]);
}

export function parse(file: string, source: string, options: Parser.ParserOptions): Parser.ParseResult {
  return parser().parseSync(file, source, options);
}

function load(name: "oxc-parser" | "oxc-transform"): unknown {
  try {
    return name === "oxc-parser" ? requirePackage("oxc-parser") : requirePackage("oxc-transform");
  } catch (cause) {
    throw new MortiseError("read-failed", `mortise needs the compiler ${name}, which can't be loaded`, {
      hint: "for an image, link it again with --compilers, on the system that it is for; otherwise install mortise again",
      cause,
    });
  }
}
