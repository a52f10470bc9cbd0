// Judging a finished build, and handing errors to esbuild.
import { rmSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";
import type { Metafile, PartialMessage } from "esbuild";
import { compareDiagnostics, describeDiagnostic, MortiseError } from "../../../core/diagnostics/index.js";
import type { Diagnostic, ResolutionError } from "../../../core/diagnostics/index.js";
import { resolvePath } from "../../../project/files/index.js";
import { withoutRepeats } from "../build/failures.js";
import { splitQuery } from "../build/gate.js";
import type { BundleGate } from "../build/gate.js";

/** The refusals among a build's imports. If there are any, the output goes: it is written before a plugin is asked. */
export function judgeMetafile(
  metafile: Metafile,
  gate: BundleGate,
  folder: string,
  isWritten: boolean,
): PartialMessage[] {
  const { inputs, outputs } = metafile;
  const files = new Map(Object.keys(inputs).map((path) => [path, fileOf(folder, path)]));
  const bundled = new Set(files.values());
  const found = Object.entries(inputs).flatMap(([input, { imports }]) => {
    const importer = files.get(input);
    if (importer === undefined) return [];
    return imports.flatMap(({ path, original = path, external, kind }) => {
      // Every file lists those of `inject` so. They are the configuration's choice, like a compiler's helpers.
      if (external && bundled.has(path)) return [];
      // esbuild bundles every file that fits a computed specifier, and lists only the pattern.
      if (external && path.includes("*")) return gate.references.judgeAll(importer, "fixed-start");
      const chosen = external ? undefined : files.get(path);
      return gate.judge({ importer, specifier: original, kind: kindOf(kind), chosen }) ?? [];
    });
  });
  if (found.length > 0 && isWritten) {
    for (const output of Object.keys(outputs)) rmSync(resolve(folder, output), { force: true });
  }
  return withoutRepeats(found.sort(compareDiagnostics)).map(messageOf);
}

/** The metafile writes a path from the working folder, after its namespace unless that is "file". */
function fileOf(folder: string, path: string): string | undefined {
  if (!/^\/|[:?{]/.test(path)) return resolvePath(folder, `./${path}`);
  const [inside] = splitQuery(path.replace(/ with \{.*\}$/, ""));
  const [, foreign] = /^[^/:]{2,}:(.*)/s.exec(inside) ?? [];
  if (foreign === undefined) return resolve(folder, inside);
  return isAbsolute(foreign) ? foreign : undefined;
}

export function kindOf(kind: string): "import" | "require" {
  return kind.startsWith("require") ? "require" : "import";
}

export function messageOf(found: Diagnostic): PartialMessage {
  return { id: found.code, text: describeDiagnostic(found) };
}

/** esbuild shows the stack of what a plugin throws, and only the text of what it returns. */
export function reported<Result>(work: () => Result): Result | { errors: PartialMessage[] } {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof MortiseError)) throw error;
    const { diagnostics } = error as Partial<ResolutionError>;
    return { errors: diagnostics?.map(messageOf) ?? [{ id: error.code, text: error.message }] };
  }
}
