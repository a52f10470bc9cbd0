// What a file of declarations exports, and which other names each of its declarations mentions.
import type { ModuleExportName, Node } from "oxc-parser";
import { boundNames, parse, visitEach } from "../../project/syntax/index.js";

/** A name of this file, or with `specifier` an export of another. "*" is the whole of the other. */
export interface Reference {
  readonly specifier?: string;
  readonly name: string;
}

export interface Declarations {
  readonly exports: ReadonlyMap<string, Reference>;
  readonly stars: readonly string[];
  /** What the declarations of each top-level name mention, apart from globals. */
  readonly mentions: ReadonlyMap<string, readonly Reference[]>;
}

/** A source file will do too, but has only the types that its author wrote. */
export function readDeclarations(file: string, text: string): Declarations {
  const { body } = parse(file, text, { sourceType: "module" }).program;
  const imports = new Map<string, Reference>();
  const locals = new Map<string, Node[]>();
  const exports = new Map<string, Reference>();
  const stars: string[] = [];
  const declare = (name: string, node: Node): void => void locals.set(name, [...(locals.get(name) ?? []), node]);

  for (const node of body) {
    if (node.type === "ImportDeclaration") {
      for (const item of node.specifiers) {
        const name =
          item.type === "ImportSpecifier"
            ? nameOf(item.imported)
            : item.type === "ImportDefaultSpecifier"
              ? "default"
              : "*";
        imports.set(item.local.name, { specifier: node.source.value, name });
      }
    } else if (node.type === "TSImportEqualsDeclaration" && node.moduleReference.type === "TSExternalModuleReference") {
      imports.set(node.id.name, { specifier: node.moduleReference.expression.value, name: "*" });
    } else if (node.type === "ExportAllDeclaration") {
      if (node.exported) exports.set(nameOf(node.exported), { specifier: node.source.value, name: "*" });
      else stars.push(node.source.value);
    } else if (node.type === "ExportDefaultDeclaration" || node.type === "TSExportAssignment") {
      const value = node.type === "TSExportAssignment" ? node.expression : node.declaration;
      const [name = "default"] = boundNames(value);
      if (value.type !== "Identifier") declare(name, value);
      exports.set("default", { name });
    } else {
      const isExport = node.type === "ExportNamedDeclaration";
      const declaration = isExport ? node.declaration : node;
      for (const part of declaration?.type === "VariableDeclaration" ? declaration.declarations : [declaration]) {
        for (const name of boundNames(part)) {
          declare(name, part!);
          if (isExport) exports.set(name, { name });
        }
      }
      for (const { local, exported } of isExport ? node.specifiers : []) {
        exports.set(nameOf(exported), { specifier: isExport ? node.source?.value : undefined, name: nameOf(local) });
      }
    }
  }

  const resolve = ([name, member]: readonly string[]): Reference | [] => {
    const imported = imports.get(name!);
    if (!imported) return locals.has(name!) ? { name: name! } : [];
    return imported.name === "*" && member ? { ...imported, name: member } : imported;
  };
  for (const [name, { specifier, name: local }] of exports) {
    if (specifier === undefined && !locals.has(local) && imports.has(local)) exports.set(name, imports.get(local)!);
  }
  const mentions = new Map(
    Array.from(locals, ([name, nodes]) => [name, nodes.flatMap((node) => mentionsIn(node, resolve))]),
  );
  return { exports, stars, mentions };
}

function mentionsIn(declaration: Node, resolve: (path: readonly string[]) => Reference | []): Reference[] {
  const paths: string[][] = [];
  const imported: Reference[] = [];
  const ownNames = new Set<string>();
  let hidden: Node | undefined;
  function enter(node: Node): void {
    if (hidden) return;
    if (node.type === "BlockStatement" || ("accessibility" in node && node.accessibility === "private")) hidden = node;
    else if (node.type === "TSTypeParameter") ownNames.add(node.name.name);
    else if (node.type === "TSMappedType") ownNames.add(node.key.name);
    else if (node.type === "TSTypeReference") paths.push(pathOf(node.typeName));
    else if (node.type === "TSTypeQuery") paths.push(pathOf(node.exprName));
    else if (node.type === "TSInterfaceHeritage" || node.type === "TSClassImplements")
      paths.push(pathOf(node.expression));
    else if (node.type === "ClassDeclaration") paths.push(pathOf(node.superClass));
    else if (node.type === "TSImportType")
      imported.push({ specifier: node.source.value, name: pathOf(node.qualifier)[0] ?? "*" });
    else if (node.type === "TSModuleBlock") {
      const inner = node.body.map((each) => (each.type === "ExportNamedDeclaration" ? each.declaration : each));
      for (const name of inner.flatMap(boundNames)) ownNames.add(name);
    }
  }
  visitEach(declaration, enter, (node) => void (node === hidden && (hidden = undefined)));
  return [...paths.filter(([first]) => first && !ownNames.has(first)).flatMap(resolve), ...imported];
}

/** The parts of a name such as `a.b.C`. */
function pathOf(node: Node | null): string[] {
  if (node?.type === "Identifier") return [node.name];
  if (node?.type === "TSQualifiedName") return [...pathOf(node.left), node.right.name];
  return node?.type === "MemberExpression" ? [...pathOf(node.object), ...pathOf(node.property)] : [];
}

function nameOf(node: ModuleExportName): string {
  return node.type === "Literal" ? node.value : node.name;
}
