import { isDeclarationFile } from "../../core/descriptor/index.js";
import type { ScannedImport } from "./source-scan.js";

export type Language = "js" | "ts" | "tsx" | "dts";

/** A stretch of code, and where it starts in its file. */
export interface Script {
  readonly code: string;
  readonly offset: number;
  /** JavaScript may have JSX under any extension. */
  readonly language: Language;
}

const SOURCE_FILE = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)$/;

export function isSourceFile(name: string): boolean {
  // Yarn's Plug'n'Play writes its loaders into the root, and many commit them.
  return SOURCE_FILE.test(name) && !/(^|[/\\])\.pnp\.[^/\\]*$/.test(name);
}

/** Nothing for a component file, whose scripts each have their own. */
export function languageOf(file: string): Language | undefined {
  if (file.endsWith("ts")) return isDeclarationFile(file) ? "dts" : "ts";
  if (file.endsWith(".tsx")) return "tsx";
  return /\.(vue|svelte|astro)$/.test(file) ? undefined : "js";
}

export interface FileScripts {
  readonly scripts: readonly Script[];
  /** The `<script src>` tags. */
  readonly linked: readonly ScannedImport[];
}

/** The code of a file: all of it, or the script blocks of a Vue, Svelte or Astro component. */
export function scriptsOf(file: string, text: string): FileScripts {
  const language = languageOf(file);
  if (language) return { scripts: [{ code: text, offset: 0, language }], linked: [] };

  const isAstro = file.endsWith(".astro");
  const scripts: Script[] = [];
  const linked: ScannedImport[] = [];
  const frontMatter = isAstro ? /^(\s*(?:<!--[^]*?-->\s*)?---)([^]*?)^[ \t]*---/my.exec(text) : null;
  if (frontMatter) scripts.push({ code: frontMatter[2]!, offset: frontMatter[1]!.length, language: "ts" });

  for (const tag of scriptTags(text, frontMatter?.[0].length ?? 0)) {
    const attribute = (name: string): RegExpExecArray | null =>
      new RegExp(`\\s${name}\\s*=\\s*("[^"]*"|'[^']*'|[^\\s>]+)`, "d").exec(tag.attributes);
    const valueOf = (name: string): string | undefined => attribute(name)?.[1]?.replace(/^["']|["']$/g, "");
    const type = valueOf("type") ?? "module";
    // Astro sends a script with any attribute but `src` to the browser as it is, so its imports aren't the project's.
    const isInline = isAstro && tag.attributes.replace(/\ssrc\s*=\s*\S+/, "").trim() !== "";
    if (isInline || !/^(module|(text|application)\/(java|type)script)$/.test(type)) continue;

    const source = valueOf("src");
    if (source !== undefined && !source.startsWith("/") && !source.startsWith("{")) {
      const [start, end] = attribute("src")!.indices![1]!.map((index) => tag.start + "<script".length + index);
      linked.push({ specifier: source, form: "import", start: start!, end: end!, statement: tag.start });
    }
    const lang = valueOf("lang") ?? (isAstro || type.endsWith("typescript") ? "ts" : "js");
    if (!/^([jt]sx?|typescript|javascript)$/.test(lang)) continue;
    scripts.push({
      code: tag.code,
      offset: tag.offset,
      language: lang === "tsx" ? "tsx" : lang.startsWith("t") ? "ts" : "js",
    });
  }
  return { scripts, linked };
}

interface ScriptTag {
  readonly start: number;
  readonly attributes: string;
  readonly code: string;
  readonly offset: number;
}

function* scriptTags(text: string, from: number): Generator<ScriptTag> {
  // A tag follows a line break or another tag; after a quote it is only text. Attributes may hold ">", as generics do.
  const opening = /<!--|<style[\s>]|(?<=(?:^|>)[ \t]*)<script(?=[\s>])((?:"[^"]*"|'[^']*'|[^"'>])*?)(\/?)>/gm;
  opening.lastIndex = from;
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    const [tag, attributes, selfClosing] = match;
    const offset = match.index + tag.length;
    const closer = attributes !== undefined ? "</script" : tag === "<!--" ? "-->" : "</style";
    const closing = selfClosing ? offset : text.indexOf(closer, offset);
    opening.lastIndex = closing < 0 ? text.length : closing;
    if (attributes !== undefined)
      yield { start: match.index, attributes, code: text.slice(offset, opening.lastIndex), offset };
  }
}
