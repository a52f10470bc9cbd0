import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type ts from "typescript";
import type { Project } from "../discovery/index.js";

/** The API of TypeScript 5 and 6. */
export type TypeScript = typeof ts;

export interface InstalledTypeScript {
  /** The package's real folder. */
  readonly folder: string;
  readonly version: string;
  readonly major: number;
}

/** The options about what a build writes and prints, and those that would make its output need more than Node. */
export const OUTPUT_OPTIONS =
  /^(out|declaration|noEmit|emitDeclarationOnly|emitBOM|composite|incremental|tsBuildInfoFile|isolatedDeclarations|inlineSource|sourceMap|sourceRoot|mapRoot|rootDir$|importHelpers|plugins|trace|list|explain|generate|diagnostics|extended)/;

/** The TypeScript that `tsc` would be in `from`. Nothing is loaded. */
export function findTypeScript({ manifests }: Project, from: string): InstalledTypeScript | undefined {
  const folder = manifests.installed(from, "typescript");
  const version = folder && manifests.in(folder)?.fields.version;
  return folder && typeof version === "string" ? { folder, version, major: Number.parseInt(version) } : undefined;
}

/** The API of `installed`, or else of the copy in mortise's build. TypeScript 7 has another, and before 5 it lacks parts. */
export function loadTypeScript(installed: InstalledTypeScript | undefined): TypeScript {
  const own =
    installed && (installed.major === 5 || installed.major === 6) && join(installed.folder, "lib/typescript.js");
  const file = own && existsSync(own) ? own : fileURLToPath(new URL("./typescript/typescript.cjs", import.meta.url));
  // mortise-ignore dynamic-import: the project's TypeScript, or our copy
  const api = createRequire(import.meta.url)(file) as Partial<TypeScript>;
  return typeof api.createProgram === "function" ? (api as TypeScript) : loadTypeScript(undefined);
}
