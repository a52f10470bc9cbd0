import { resolve } from "node:path";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { LIMITS, locateInJson, readJson, unlessFaulty } from "../files/index.js";

/** Gives each diagnostic that points into a JSON file its line and column. */
export function withPositions(root: string, diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const locators = new Map<string, ReturnType<typeof locateInJson>>();
  return diagnostics.map((found) => {
    if (!found.file || found.line !== undefined) return found;
    if (!found.pointer) return { ...found, line: 1, column: 1 };
    let locate = locators.get(found.file);
    if (!locate) locators.set(found.file, (locate = locateInJson(soundText(resolve(root, found.file)))));
    return { ...found, ...locate(found.pointer) };
  });
}

function soundText(file: string): string {
  return unlessFaulty(() => readJson(file, LIMITS.jsonBytes).text) ?? "";
}
