import { existsSync, readFileSync } from "node:fs";
import { dirname, sep } from "node:path";
import { compile, needsCompiling, withInlineSourceMap } from "../compile/index.js";
import type { CompileOptions, Format } from "../compile/index.js";
import { formatOfExtension, isJavaScriptFile } from "../../core/descriptor/index.js";
import type { Project } from "../../project/discovery/index.js";
import { readSource } from "../../project/files/index.js";

export interface RunnableSource {
  readonly source: string;
  readonly format: Format;
}

export function compileOptionsOf(project: Project, file: string): CompileOptions {
  return { project, packageType: packageTypeOf(project, file) };
}

/** The format that Node would give a JavaScript file, where that doesn't depend on its content. */
export function certainFormatOf(project: Project, file: string): Format | undefined {
  if (file.endsWith(".js")) return packageTypeOf(project, file);
  return isJavaScriptFile(file) ? formatOfExtension(file) : undefined;
}

/** As in Node, the search for a package.json ends at node_modules. */
function packageTypeOf(project: Project, file: string): Format | undefined {
  const manifest = project.manifests.nearest(dirname(file));
  if (!manifest || file.includes(`${sep}node_modules${sep}`, manifest.folder.length)) return undefined;
  const { type } = manifest.fields;
  return type === "module" || type === "commonjs" ? type : undefined;
}

export function namesCompilable(url: string): boolean {
  return url.startsWith("file:") && needsCompiling(url.replace(/[?#].*$/s, ""));
}

/** Compiles `loaded`, which is what the other loaders made of the file. Nothing if one of them has compiled it. */
export function compileLoaded(project: Project, file: string, loaded: unknown): RunnableSource | undefined {
  const text = loaded === null || loaded === undefined ? undefined : textOf(loaded as string | Uint8Array);
  // Another loader may have made the file up.
  const isTransformed = text !== undefined && (!existsSync(file) || text !== readFileSync(file, "utf8"));
  if (isTransformed && /^\/\/# sourceMappingURL=/m.test(text)) return undefined;
  // Node reads everything as UTF-8; the compiler takes a file however it was saved.
  const compiled = compile(file, isTransformed ? text : readSource(file), compileOptionsOf(project, file));
  return { source: withInlineSourceMap(compiled), format: compiled.format };
}

function textOf(source: string | Uint8Array): string {
  return typeof source === "string" ? source : Buffer.from(source).toString();
}
