// The paths that code spells out for use at run time. They are found by their look, so these are hints and no proof.
import { dirname, resolve } from "node:path";

const TEXT = String.raw`(?:"[^"\\\n]*"|'[^'\\\n]*'|\`[^\`\\$\n]*\`)`;
const TEXTS = String.raw`(${TEXT}(?:\s*,\s*${TEXT})*)`;

const BESIDE_URL = new RegExp(String.raw`\bURL\(\s*(${TEXT})\s*,\s*import\.meta\.url`, "g");
const BESIDE_FOLDER = new RegExp(String.raw`\(\s*(?:__dirname|import\.meta\.dirname)\s*,\s*${TEXTS}`, "g");
const OPENED_PLUGINS = new RegExp(String.raw`\.openPlugins\(\s*(${TEXT})`, "g");
const OPENED_MODULES = new RegExp(String.raw`\.open\(\s*\{[^{}]*?\bmodules:\s*\[\s*${TEXTS}`, "g");

/** What `new URL("…", import.meta.url)` and `join(__dirname, "…")` name in the text of `file`, as absolute paths. */
export function pathsBeside(file: string, text: string): string[] {
  const spellings = [...literalsAfter(BESIDE_URL, text), ...literalsAfter(BESIDE_FOLDER, text)];
  return spellings.map((parts) => resolve(dirname(file), ...parts));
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
