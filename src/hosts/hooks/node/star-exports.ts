import { createRequire } from "node:module";
import { readSource } from "../../../project/files/index.js";
import { commonJsExportNames, needsCompiling } from "../../compile/index.js";
import type { Gate } from "../gate.js";
import { compileLoaded } from "../sources.js";

/**
 * Spells out the names that compiled CommonJS passes on with `export *`, in statements that never run. Without
 * in-thread hooks, Node would look for them in the TypeScript as it is written, and find none.
 */
export function withStarExports(gate: Gate, file: string, code: string): string {
  if (!code.includes("__exportStar(")) return code;
  const names = commonJsExportNames({ file, code }, (specifier, importer) => {
    const target =
      gate.route(specifier, importer, "require").target?.file ?? createRequire(importer).resolve(specifier);
    return {
      file: target,
      code: needsCompiling(target) ? compileLoaded(gate.project, target, undefined)!.source : readSource(target),
    };
  });
  // To Node's lexer, an assignment to module.exports undoes the re-exports before it.
  const hints = ["module.exports = {}", ...names.map((name) => `exports[${JSON.stringify(name)}] = 0`)];
  return `${code}\n${hints.map((hint) => `0 && (${hint});\n`).join("")}`;
}
