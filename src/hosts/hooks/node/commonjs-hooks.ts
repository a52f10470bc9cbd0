// Hooks on the CommonJS loader itself, for what Node's hook API doesn't see.
// https://github.com/nodejs/node/issues/55878
import { fileURLToPath, pathToFileURL } from "node:url";
import { needsCompiling } from "../../compile/index.js";
import { isMainModule, LOAD_THIS_FILE, nodeLoader } from "../../node-internals/index.js";
import type { Resolved } from "../gate.js";
import { resolveSync } from "../resolution.js";
import { compileLoaded } from "../sources.js";
import { gateFor, requestFrom } from "./gates.js";
import { noteLoaded } from "./loaded-files.js";
import { prepareRequiredModule } from "./required-modules.js";
import { isRelayedRequire, resolvedOf } from "./resolve-from.js";

/**
 * CommonJS that the hook thread supplies would get a lesser `require`. Put first, this sends it to the real loader.
 * https://github.com/nodejs/node/pull/47999
 */
export const HAND_OVER = `return void ${LOAD_THIS_FILE};`;

const AUTOLOAD = /[/\\]@fastify[/\\]autoload[/\\]/;
const REAL_REQUIRE = /[/\\]node_modules[/\\]real-require[/\\]/;

/** Node resolves a require once for a whole folder, where a test file may read more than its neighbours. */
export function guardRequire(): void {
  const { require } = nodeLoader.prototype;
  nodeLoader.prototype.require = function (specifier) {
    const importer = this?.filename;
    if (!importer || typeof specifier !== "string") return require.call(this, specifier);
    const [gate, request] = requestFrom(importer, specifier, "require") ?? [];
    gate?.route(specifier, request!.importer, "require");
    return accommodateLibrary(importer, specifier) ?? require.call(this, specifier);
  };
}

/**
 * Some libraries load TypeScript only if they find one of the loaders that they know by name. Gives what a `require`
 * gets instead, if it asks for such a loader.
 */
function accommodateLibrary(importer: string, specifier: string): object | undefined {
  // Without this, it refuses TypeScript on a Node that can't strip types itself.
  // https://github.com/fastify/fastify-autoload/blob/main/lib/runtime.js
  if (AUTOLOAD.test(importer)) process.env.FASTIFY_AUTOLOAD_TYPESCRIPT ??= "1";

  // A thread of pino asks for ts-node, by way of real-require, ahead of a transport in TypeScript.
  // https://github.com/pinojs/thread-stream/blob/main/lib/worker.js
  return specifier === "ts-node/register" && REAL_REQUIRE.test(importer) ? {} : undefined;
}

export function hookRequireResolution(): void {
  const resolveFilename = nodeLoader._resolveFilename;
  nodeLoader._resolveFilename = function (specifier, parent, ...rest) {
    const request = isRelayedRequire() ? undefined : requestFrom(parent?.filename, specifier, "require");
    if (!request) return resolveFilename.call(this, specifier, parent, ...rest);

    let answer: { filename: string; resolved: Resolved } | undefined;
    const resolved = resolveSync(...request, (asked) => {
      const filename = resolveFilename.call(this, asked, parent, ...rest);
      answer = { filename, resolved: resolvedOf(filename) };
      return answer.resolved;
    });
    noteLoaded(resolved.url);
    return resolved === answer?.resolved ? answer.filename : fileURLToPath(resolved.url);
  };
}

/** Compiles what require() has read, and sees to the imports of an ES module among it. */
export function hookRequireCompiling(): void {
  const { _compile: run } = nodeLoader.prototype;
  nodeLoader.prototype._compile = function (content, file, given) {
    const gate = gateFor(file)?.gate;
    if (!gate) return run.call(this, content, file, given);
    noteLoaded(pathToFileURL(file).href);
    const compiled = content.startsWith(HAND_OVER)
      ? { source: content.slice(HAND_OVER.length), format: "commonjs" }
      : needsCompiling(file) && compileLoaded(gate.project, file, content);
    if (compiled) process.setSourceMapsEnabled(true);
    const { source, format } = compiled || { source: content, format: given };
    // Node hands a main file that turns out to be an ES module to the other loader, hooks and all.
    const mayImport = format !== "commonjs" && !isMainModule(this);
    return run.call(this, mayImport ? prepareRequiredModule(gate, file, source, format) : source, file, format);
  };
}
