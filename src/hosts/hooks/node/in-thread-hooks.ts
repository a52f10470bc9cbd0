// The adapter for `module.registerHooks`, which sees import and require alike.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import type { RequestKind, Resolved } from "../gate.js";
import { resolveSync } from "../resolution.js";
import { compileLoaded, namesCompilable } from "../sources.js";
import { hookRequireResolution } from "./commonjs-hooks.js";
import { pathOf, gateFor, requestFrom } from "./gates.js";
import { registerHooks } from "./hook-types.js";
import type { Final, LoadContext, Loaded, Next, ResolveContext } from "./hook-types.js";
import { noteLoaded } from "./loaded-files.js";
import { isRelayedRequire, unwrapRelay } from "./resolve-from.js";

let hasResolved = false;
let isCompiling = false;

export function installInThreadHooks(): void {
  registerHooks!({ resolve });
  // The first releases with these hooks pass them by in require.resolve: https://github.com/nodejs/node/pull/62028
  // mortise-ignore dynamic-import: it asks for this very file
  createRequire(import.meta.url).resolve(fileURLToPath(import.meta.url));
  if (!hasResolved) hookRequireResolution();
}

function resolve(specifier: string, context: ResolveContext, next: Next<ResolveContext, Resolved>): Final<Resolved> {
  hasResolved = true;
  const relayed = unwrapRelay(specifier);
  if (relayed) return next(relayed.specifier, { ...context, parentURL: relayed.parentURL });

  const request = isRelayedRequire() ? undefined : requestFrom(pathOf(context.parentURL), specifier, kindOf(context));
  const resolved = request ? resolveSync(...request, (asked) => next(asked, context)) : next(specifier, context);
  noteLoaded(resolved.url);
  if (!isCompiling && namesCompilable(resolved.url)) startCompiling();
  return { ...resolved, shortCircuit: true };
}

function kindOf({ conditions }: ResolveContext): RequestKind {
  for (const condition of conditions) if (condition === "require") return "require";
  return "import";
}

/** A program of plain JavaScript pays for neither the load hook nor source maps. */
function startCompiling(): void {
  isCompiling = true;
  process.setSourceMapsEnabled(true);
  registerHooks!({ load });
}

function load(url: string, context: LoadContext, next: Next<LoadContext, Loaded>): Final<Loaded> {
  const file = namesCompilable(url) ? fileURLToPath(url) : undefined;
  const open = file === undefined ? undefined : gateFor(file);
  if (!open) return next(url, context);
  // Without a format, Node would refuse the extension before it had read the file.
  const loaded = next(url, { ...context, format: context.format ?? "module" });
  const compiled = compileLoaded(open.gate.project, file!, loaded.source);
  return compiled ? { ...compiled, shouldBeReloadedByCJSLoader: compiled.format === "commonjs" } : loaded;
}
