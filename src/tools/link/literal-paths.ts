// The paths that code spells out for use at run time. They are found by their look, so these are hints and no proof.
import { dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { SourceScan } from "../../project/scan/index.js";

const TEXT = String.raw`(?:"[^"\\\n]*"|'[^'\\\n]*'|\`[^\`\\$\n]*\`)`;
const TEXTS = String.raw`(${TEXT}(?:\s*,\s*${TEXT})*)`;
const OWN_FOLDER = String.raw`(?:\b__dirname|import\.meta\.dirname|dirname\(\s*[\w.]*fileURLToPath\(import\.meta\.url\)\s*\))`;

const BESIDE_FOLDER = new RegExp(String.raw`${OWN_FOLDER}\s*[,+]\s*${TEXTS}`, "g");
const IN_TEMPLATE = new RegExp(String.raw`\`\$\{${OWN_FOLDER}\}([^\`\\$\n]+)\``, "g");
const OPENED_PLUGINS = new RegExp(String.raw`\.openPlugins\(\s*(${TEXT})`, "g");
const OPENED_MODULES = new RegExp(String.raw`\.open\(\s*\{[^{}]*?\bmodules:\s*\[\s*${TEXTS}`, "g");

/** What `new URL("…", import.meta.url)` and `join(__dirname, "…")` name in the text of `file`, as absolute paths. */
export function pathsBeside(file: string, text: string, { references = [] }: SourceScan): string[] {
  const urls = references.flatMap(({ via, specifier }) => (via === "url" ? specifier : []));
  const tails = [
    ...literalsAfter(BESIDE_FOLDER, text),
    ...Array.from(text.matchAll(IN_TEMPLATE), ([, tail]) => [tail!]),
  ];
  const paths = [
    ...urls.flatMap((url) => pathOfUrl(url, file) ?? []),
    ...tails.map((parts) => join(dirname(file), ...parts)),
  ];
  return paths.map((path) => resolve(path));
}

/** Nothing if it is no file's URL. */
function pathOfUrl(url: string, base: string): string | undefined {
  try {
    return fileURLToPath(new URL(url, pathToFileURL(base)));
  } catch {
    return undefined;
  }
}

/** The arguments of `layer.openPlugins("…")`. */
export function openedPluginFolders(text: string): string[] {
  return literalsAfter(OPENED_PLUGINS, text).flat();
}

/** The globs of each `layer.open({ modules: ["…"] })`. */
export function openedModuleGlobs(text: string): string[][] {
  return literalsAfter(OPENED_MODULES, text);
}

function literalsAfter(pattern: RegExp, text: string): string[][] {
  return Array.from(text.matchAll(pattern), ([, literals]) =>
    literals!.match(new RegExp(TEXT, "g"))!.map((literal) => literal.slice(1, -1)),
  );
}
