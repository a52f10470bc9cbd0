import { existsSync, readFileSync } from "node:fs";
import { dirname, sep } from "node:path";
import { compileInPlace, needsCompiling } from "../compile/index.js";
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
  // A source may have such a comment by itself, and another loader may have made the file up.
  const hasMap = text?.includes("//# sourceMappingURL=") && /^\/\/# sourceMappingURL=/m.test(text);
  if (hasMap && (!existsSync(file) || text !== readFileSync(file, "utf8"))) return undefined;
  // Node reads everything as UTF-8; the compiler takes a file however it was saved.
  const isUtf16 = text !== undefined && /[\0\uFFFD]/.test(text.slice(0, 2));
  const source = text === undefined || isUtf16 ? readSource(file) : text;
  const { code, format } = compileInPlace(file, source, compileOptionsOf(project, file));
  return { source: code, format };
}

function textOf(source: string | Uint8Array): string {
  return typeof source === "string" ? source : (Buffer.isBuffer(source) ? source : Buffer.from(source)).toString();
}
