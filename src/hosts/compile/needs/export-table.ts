import type { ModuleExportName, Node } from "oxc-parser";
import { boundNames, parse } from "../../../project/syntax/index.js";
import { importedNames } from "./file-needs.js";

/** A "constant" is a const enum, or a namespace that holds one. */
export type NameKind = "value" | "type" | "constant";

/** What the names of one file of TypeScript or declarations are, as JSON. */
export interface ExportTable {
  /** A name that is passed on leads to another file's export, or with "*" to the whole of it. */
  readonly exports: [name: string, meaning: NameKind | { specifier: string; name: string }][];
  readonly stars: string[];
  /** What a name that isn't listed may be. Set where `export =` or `declare module` hides the list. */
  readonly others?: NameKind;
  /** The names that a file with a const enum declares for every other file. */
  readonly globalConstants: string[];
}

const CONST_ENUM = /\bconst\s+enum\s/;
const STRENGTH: readonly (NameKind | undefined)[] = [undefined, "type", "value", "constant"];

export function exportTableOf(file: string, source: string): ExportTable {
  const { program, module } = parse(file, source, { sourceType: "unambiguous" });
  const kindOf = (node: Node): NameKind => {
    if (node.type === "TSInterfaceDeclaration" || node.type === "TSTypeAliasDeclaration") return "type";
    if (node.type === "TSEnumDeclaration") return node.const ? "constant" : "value";
    if (node.type === "TSImportEqualsDeclaration") return "constant";
    if (node.type !== "TSModuleDeclaration") return "value";
    if (CONST_ENUM.test(source.slice(node.start, node.end))) return "constant";
    return node.body?.body.some((inner) => kindOf(declarationIn(inner)) !== "type") ? "value" : "type";
  };

  const locals = new Map<string, NameKind>();
  for (const declaration of program.body.map(declarationIn)) {
    const kind = kindOf(declaration);
    for (const name of boundNames(declaration)) {
      if (STRENGTH.indexOf(kind) > STRENGTH.indexOf(locals.get(name))) locals.set(name, kind);
    }
  }
  const imported = importedNames(module);
  // What is neither declared nor imported as a value has come by `import type`.
  const meaningOf = (name: string): ExportTable["exports"][number][1] =>
    locals.get(name) === "value" ? "value" : (imported.get(name) ?? locals.get(name) ?? "type");

  const exports = new Map<string, ExportTable["exports"][number][1]>();
  const stars: string[] = [];
  const globalConstants = module.hasModuleSyntax
    ? []
    : [...locals.keys()].filter((it) => locals.get(it) === "constant");
  let isOpen = !module.hasModuleSyntax;
  for (const node of program.body) {
    if (node.type === "ExportAllDeclaration" && node.exportKind !== "type") {
      if (node.exported) exports.set(nameOf(node.exported), { specifier: node.source.value, name: "*" });
      else stars.push(node.source.value);
    } else if (node.type === "ExportDefaultDeclaration") {
      const { declaration: value } = node;
      const meaning = value.type === "Identifier" ? meaningOf(value.name) : kindOf(value);
      if (meaning !== "type" || !exports.has("default")) exports.set("default", meaning);
    } else if (node.type === "ExportNamedDeclaration") {
      for (const name of boundNames(node.declaration)) exports.set(name, locals.get(name)!);
      for (const { local, exported, exportKind } of node.specifiers) {
        const meaning = node.source ? { specifier: node.source.value, name: nameOf(local) } : meaningOf(nameOf(local));
        exports.set(nameOf(exported), node.exportKind === "type" || exportKind === "type" ? "type" : meaning);
      }
    } else if (node.type === "TSExportAssignment") {
      isOpen = true;
    } else if (node.type === "TSModuleDeclaration" && (node.kind === "global" || node.id.type === "Literal")) {
      const inner = node.body?.body.map(declarationIn) ?? [];
      globalConstants.push(...inner.filter((each) => kindOf(each) === "constant").flatMap(boundNames));
    }
  }
  const others = CONST_ENUM.test(source) ? "constant" : "type";
  return { exports: [...exports], stars, others: isOpen ? others : undefined, globalConstants };
}

function declarationIn(statement: Node): Node {
  const isExport = statement.type === "ExportNamedDeclaration" || statement.type === "ExportDefaultDeclaration";
  return (isExport && statement.declaration) || statement;
}

function nameOf(node: ModuleExportName): string {
  return node.type === "Literal" ? node.value : node.name;
}
