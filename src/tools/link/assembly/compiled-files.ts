import { basename } from "node:path";
import { formatOfExtension } from "../../../core/descriptor/index.js";
import { withInlineSourceMap } from "../../../hosts/compile/index.js";
import type { Compiled } from "../../../hosts/compile/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { compileOptionsOf } from "../../../hosts/hooks/index.js";
import type { Contents } from "../contents/contents.js";

/** What each source is compiled to, as a path beside it. A source that is missing here is copied as it is. */
export function nameCompiledFiles(
  project: Project,
  contents: Contents,
  reserved: readonly string[],
): Map<string, string> {
  const outputs = new Map<string, string>();
  const taken = new Set(reserved);
  const isFree = (path: string): boolean => !contents.has(path) && !contents.links.has(path) && !taken.has(path);

  // Sorted, so that "a.js" goes to "a.ts" before "a.tsx", as an import of that name does.
  for (const source of [...contents.compiled.keys()].sort()) {
    const { format } = contents.compiled.get(source)!;
    const { packageType } = compileOptionsOf(project, source);
    const stem = source.replace(/\.\w+$/, "");
    const explicit = format === "module" ? ".mjs" : ".cjs";
    const twin = stem + (formatOfExtension(source) ? explicit : ".js");

    // An opened module may be replaced in the image, so no table may speak for it: only a twin will be found.
    const isOpened = contents.partOf(source)?.isOpened === true;
    const twinRuns =
      twin.endsWith(explicit) || format === (packageType ?? "commonjs") || (isOpened && packageType === undefined);
    const names = [...(twinRuns ? [twin] : []), ...(isOpened ? [] : [stem + explicit, source + explicit])];
    const output = names.find(isFree);
    if (output === undefined) continue;
    outputs.set(source, output);
    taken.add(output);
  }
  return outputs;
}

/** Its source map names the source beside it, so a stack trace is true wherever the image is. */
export function compiledText(source: string, { code, map }: Compiled): string {
  return withInlineSourceMap({ code, map: { ...map, sources: [encodeURIComponent(basename(source))] } });
}
