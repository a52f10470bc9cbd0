// The entry point that `module.register` runs on Node's hook thread.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { receiveMessageOnPort } from "node:worker_threads";
import { restoreGraph } from "../../../project/layers/index.js";
import { Gate } from "../gate.js";
import type { Resolved } from "../gate.js";
import { Policy } from "../policy.js";
import { resolveAsync } from "../resolution.js";
import { compileLoaded, namesCompilable } from "../sources.js";
import { HAND_OVER } from "./commonjs-hooks.js";
import { closeGate, openGate, pathOf, gateFor, requestFrom } from "./gates.js";
import { registerHooks } from "./hook-types.js";
import type { Final, LoadContext, Loaded, Next, ResolveContext } from "./hook-types.js";
import { noteLoaded } from "./loaded-files.js";
import type { GateNotice, HookThreadData } from "./off-thread-hooks.js";
import { unwrapRelay } from "./resolve-from.js";
import { withStarExports } from "./star-exports.js";

const SOURCE_MAP_PATIENCE_MS = 1000;

let ports: HookThreadData;
let compilerIsLoaded: Promise<unknown> | undefined;
let sourceMapsAreOn: Promise<unknown> | undefined;

export function initialize(data: HookThreadData): void {
  ports = data;
}

export async function resolve(
  specifier: string,
  context: ResolveContext,
  next: Next<ResolveContext, Promise<Resolved>>,
): Promise<Final<Resolved>> {
  readNotices();
  const relayed = unwrapRelay(specifier);
  if (relayed) return next(relayed.specifier, { ...context, parentURL: relayed.parentURL });
  const request = requestFrom(pathOf(context.parentURL), specifier, "import");
  if (!request) return next(specifier, context);
  return { ...(await resolveAsync(...request, (asked) => next(asked, context))), shortCircuit: true };
}

export async function load(
  url: string,
  context: LoadContext,
  next: Next<LoadContext, Promise<Loaded>>,
): Promise<Final<Loaded>> {
  noteLoaded(url);
  const file = pathOf(url);
  const open = file === undefined ? undefined : gateFor(file);
  if (!namesCompilable(url)) {
    // Node's own step reads through the thread pool, which takes several times as long.
    const hasAttributes = Object.keys(context.importAttributes ?? {}).length > 0;
    const isPlain = open && !open.defers && context.format === "module" && !hasAttributes;
    return isPlain ? { format: "module", source: readFileSync(file!, "utf8"), shortCircuit: true } : next(url, context);
  }
  // Only a loader that compiles the file can have found it to be CommonJS, and it would compile our hand-over too.
  if (!open || context.format === "commonjs") return next(url, context);

  // Without a format, Node would refuse the extension before it had read the file.
  const loaded = await next(url, { ...context, format: context.format ?? "module" });
  if (registerHooks ?? process.versions.pnp) await (compilerIsLoaded ??= loadCompiler());
  const compiled = compileLoaded(open.gate.project, file!, loaded.source);
  if (!compiled) return loaded;
  if (compiled.format === "commonjs") {
    const source = withStarExports(open.gate, file!, compiled.source.replace(/^#!/, "//"));
    return { format: "commonjs", source: HAND_OVER + source };
  }
  await (sourceMapsAreOn ??= askForSourceMaps());
  return compiled;
}

/** Read at each request and not on an event, so that a notice always counts for the imports that follow it. */
function readNotices(): void {
  for (let mail = receiveMessageOnPort(ports.notices); mail; mail = receiveMessageOnPort(ports.notices)) {
    const notice = mail.message as GateNotice;
    if (notice.snapshot) {
      const gate = Gate.ofProject(restoreGraph(notice.snapshot), new Policy(notice.rules));
      openGate(notice.id, { gate, defers: notice.defers });
    } else {
      closeGate(notice.id);
    }
  }
}

/**
 * Under Yarn's loader, and on releases that have `registerHooks` too, this thread can require() an ES module only
 * once it has imported it.
 * https://github.com/nodejs/node/pull/60380
 */
function loadCompiler(): Promise<unknown> {
  // If one is missing, compiling says so.
  return Promise.allSettled([import("oxc-parser"), import("oxc-transform")]);
}

/** The main thread can't answer while another loader has it wait for this very file. */
function askForSourceMaps(): Promise<unknown> {
  ports.sourceMaps.postMessage(true);
  return Promise.race([once(ports.sourceMaps, "message"), setTimeout(SOURCE_MAP_PATIENCE_MS, false, { ref: false })]);
}
