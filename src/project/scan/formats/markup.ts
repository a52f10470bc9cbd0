// The code in the templates of components.
import { IGNORE_MARK } from "../ignore-comments.js";
import type { ScanParts } from "./scan-parts.js";

const MAY_MATTER = new RegExp(String.raw`\b(?:import|require)\s*[(.]|${IGNORE_MARK}`);

/** Whether any code in the text could matter. */
export function mayHaveCode(text: string): boolean {
  return MAY_MATTER.test(text);
}

/** Finds code between braces, as Svelte, Astro and MDX have it. `offset` is where `text` starts in its file. */
export function scanBraces(text: string, offset: number, parts: ScanParts): void {
  if (!mayHaveCode(text)) return;
  let depth = 0;
  let start = 0;
  for (const { 0: token, index } of text.matchAll(/["'`][{}]["'`]|[{}]/g)) {
    if (token === "{" && depth++ === 0) start = index;
    else if (token === "}" && depth > 0 && --depth === 0)
      addExpression(text.slice(start, index + 1), offset + start, parts);
  }
}

function addExpression(code: string, offset: number, parts: ScanParts): void {
  if (mayHaveCode(code)) parts.addMarkupCode({ code, offset, language: "tsx" });
}

const VUE_CODE = /\{\{([^{][^]{0,2000}?)\}\}|\s(?:v-|[:@#])[\w:.[\]-]{0,100}\s?=\s?(?:"([^"]*)"|'([^']*)')/dg;
/** Vue's compiler makes an import of a relative path in these tags. */
const VUE_ASSET = /<(?:img|video|source|image|use)\s[^<>]{0,2000}/g;
const ASSET_PATH = /\s(?:src|poster|href|xlink:href)=("[.~@][^"]*"|'[.~@][^']*')/g;

export function scanVueTemplate(text: string, offset: number, parts: ScanParts): void {
  for (const match of mayHaveCode(text) ? text.matchAll(VUE_CODE) : []) {
    const [start, end] = match.indices!.findLast(Boolean)!;
    addExpression(text.slice(start, end), offset + start, parts);
  }
  for (const tag of text.matchAll(VUE_ASSET)) {
    for (const { 0: attribute, 1: path, index } of tag[0].matchAll(ASSET_PATH)) {
      const statement = offset + tag.index;
      const end = statement + index + attribute.length;
      const specifier = path!.slice(1, -1).replace(/^~\/?/, "");
      parts.references.push({ specifier, form: "import", start: end - path!.length, end, statement, via: "markup" });
    }
  }
}
