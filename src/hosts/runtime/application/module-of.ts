import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { MortiseError } from "../../../core/diagnostics/index.js";
import type { FileIdentity, Module } from "../../../core/kernel/index.js";

/** @internal */
export interface RunningApplication {
  readonly isOpen: boolean;
  moduleOwning(file: string): Module | undefined;
  explainUnowned(file: string): MortiseError;
}

interface Registry {
  /** Latest first. */
  readonly applications: RunningApplication[];
  readonly modulesByMeta: WeakMap<object, Module>;
  /** For the portable entry, which has no code of its own to find a file's module. */
  readonly moduleOf: typeof moduleOf;
}

// A bundler or a test runner may load a second copy of this file, which has to find the same applications.
const REGISTRY = Symbol.for("mortise.registry");

function registry(): Registry {
  const holder = globalThis as { [REGISTRY]?: Registry };
  return (holder[REGISTRY] ??= { applications: [], modulesByMeta: new WeakMap(), moduleOf });
}

/** The running module that a file belongs to: `moduleOf(import.meta)`, or in CommonJS `moduleOf(__filename)`. */
export function moduleOf(file: FileIdentity): Module {
  return lookUp(file, () => undefined);
}

/** @internal A `moduleOf` that asks `ownerOf` before it asks the applications. */
export function moduleOfWithin(ownerOf: (file: string) => Module | undefined): typeof moduleOf {
  return (file) => lookUp(file, ownerOf);
}

/** @internal Says whose `import.meta` this is, for a file that several layers may have evaluated. */
export function bindMeta(meta: object, module: Module | undefined): void {
  if (module) registry().modulesByMeta.set(meta, module);
}

/** @internal Gives the function that takes it off the list again. */
export function addRunning(application: RunningApplication): () => void {
  const { applications } = registry();
  applications.unshift(application);
  return () => {
    if (applications.includes(application)) applications.splice(applications.indexOf(application), 1);
  };
}

/** @internal Latest first. */
export function runningApplications(): readonly RunningApplication[] {
  return registry().applications;
}

function lookUp(identity: FileIdentity, ownerOf: (file: string) => Module | undefined): Module {
  const { applications, modulesByMeta } = registry();
  const bound = typeof identity === "object" ? modulesByMeta.get(identity) : undefined;
  if (bound) return bound;

  const file = realPathOf(identity);
  const module = applications.reduce((found, each) => found ?? each.moduleOwning(file), ownerOf(file));
  if (module) return module;
  throw (
    applications[0]?.explainUnowned(file) ??
    new MortiseError(
      "not-running",
      `${file} asks for its module, but no application is running (a bundler or a test runner needs its plugin, such as mortise/vite or mortise/jest)`,
      {
        hint: "start it with `mortise run` or `node --import mortise/register`, or await boot() before importing it",
      },
    )
  );
}

function realPathOf(identity: FileIdentity): string {
  const text: unknown =
    identity instanceof URL ? identity.href : typeof identity === "object" ? identity?.url : identity;
  if (typeof text !== "string") {
    throw new MortiseError("usage", "moduleOf needs to know the calling file", {
      hint: "pass import.meta or, in CommonJS, __filename",
    });
  }
  const path = text.startsWith("file:") ? fileURLToPath(text) : resolve(text);
  try {
    return realpathSync.native(path);
  } catch {
    // A plugin's files may be gone while it still runs.
    return path;
  }
}
