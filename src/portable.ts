// What "mortise" is wherever Node itself doesn't load it: in a bundle made without our plugin, in Jest, Bun or Deno.
// It has every export of index.ts and imports no builtin.
import { MortiseError } from "./core/diagnostics/index.js";
import type { Application, BootOptions, FileIdentity, Module } from "./core/kernel/index.js";

export { MortiseError, ResolutionError } from "./core/diagnostics/index.js";
export { Configuration, ModuleFinder } from "./core/graph/index.js";
export { defineProvider, defineService } from "./core/kernel/index.js";

interface Registry {
  readonly applications: readonly unknown[];
  readonly moduleOf?: (file: FileIdentity) => Module;
}

/** A copy that was bundled into a program's file still finds the application that Node's runtime has started. */
export function moduleOf(file: FileIdentity): Module {
  const registry = Reflect.get(globalThis, Symbol.for("mortise.registry")) as Registry | undefined;
  if (registry?.moduleOf && registry.applications.length > 0) return registry.moduleOf(file);
  throw notRunning("a file asks for its module, but no application is running");
}

export async function boot(options?: BootOptions): Promise<Application> {
  // Vitest picks this entry as a bundler would, and then runs it where it lies. Only the build for Node has a URL.
  if (import.meta.url && import.meta.url.endsWith("/dist/portable/node.js")) {
    const runtime = import.meta.url.replace(/portable\/node\.js$/, "index.js");
    // mortise-ignore dynamic-import: bundlers must not follow it
    const library = (await import(/* @vite-ignore */ /* webpackIgnore: true */ runtime)) as { boot: typeof boot };
    return library.boot(options);
  }
  throw notRunning("boot() needs Node's own module loader, which has not loaded this code");
}

function notRunning(message: string): MortiseError {
  return new MortiseError("not-running", message, {
    hint:
      "add the plugin for your tool: mortise/vite (also for Vitest), mortise/rollup, mortise/esbuild, " +
      "mortise/webpack, mortise/next or mortise/jest. Bun, Deno and workerd run a bundle made with one",
  });
}
