#!/usr/bin/env node
import type * as UsualCheck from "./check/usual-check.js";
import { withPrecompiled } from "./precompiled.js";

// The compile cache only helps code that is loaded after it is switched on, so all the rest is imported later.
const nodeModule = process.getBuiltinModule("node:module") as { enableCompileCache?: () => unknown };
// Node warns that coverage is less exact for code from that cache, and `run` would put the program's own in it.
if (!process.env.NODE_V8_COVERAGE) nodeModule.enableCompileCache?.();

async function start(argv: readonly string[]): Promise<void> {
  const [command, ...args] = argv.slice(2);
  const { pnp, bun, deno } = process.versions;
  if (command === "check") {
    if (args.length === 0 && (await import("./check/unchanged-check.js")).printUnchangedReport()) return;
    const bundle = new URL("usual-check.cjs", import.meta.url);
    const check = ({ usualCheck }: typeof UsualCheck): Promise<boolean> => usualCheck(args);
    if (!(pnp ?? bun ?? deno) && (await withPrecompiled(bundle, check))) return;
  }
  await (await import("./main.js")).main(argv);
}

// Not awaited: a program that `run` starts may leave its own top-level await unsettled.
void start(process.argv);
