import type { ScannedImport } from "../source-scan.js";

const IMPORT_TAG = /@import(?<=(?:^|\*)[ \t]*@import)\s[^@"']*?\bfrom[\s*]*("[^"\n]*"|'[^'\n]*')/gm;
const TYPED_TAG =
  /@(?:type|typedef|param|arg|argument|returns?|prop|property|template|extends|augments|implements|satisfies|this|throws|enum|yields?)\b[\s*]*/g;
const IMPORT_TYPE = /\bimport\s*\([\s*]*("[^"\n]*"|'[^'\n]*')/g;

/** The imports that TypeScript reads in a JSDoc comment: `@import`, and `import()` in a tag's type. Examples are prose. */
export function jsdocImports(value: string, start: number): ScannedImport[] {
  const toImport = (match: RegExpExecArray, offset: number): ScannedImport => {
    const statement = start + offset + match.index;
    const end = statement + match[0].length;
    return { specifier: match[1]!.slice(1, -1), form: "types", start: end - match[1]!.length, end, statement };
  };

  const imports = Array.from(value.matchAll(IMPORT_TAG), (match) => toImport(match, 0));
  let position = 0;
  for (const tag of value.matchAll(TYPED_TAG)) {
    if (tag.index < position) continue;
    const from = tag.index + tag[0].length;
    position = endOfType(value, from, tag[0].trimEnd() === "@type");
    for (const match of value.slice(from, position).matchAll(IMPORT_TYPE)) imports.push(toImport(match, from));
  }
  return imports;
}

function endOfType(text: string, from: number, mayLackBraces: boolean): number {
  if (text[from] !== "{") return mayLackBraces ? from + text.slice(from).search(/$/m) : from;
  let depth = 0;
  for (let index = from; index < text.length; index++) {
    if (text[index] === "{") depth++;
    else if (text[index] === "}" && --depth === 0) return index;
  }
  return text.length;
}
