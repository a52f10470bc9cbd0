import type * as Oxc from "oxc-parser";
import { visitEach } from "../syntax/index.js";
import { jsdocImports } from "./jsdoc-imports.js";
import { dottedName, stringValue, unwrapped } from "./parser.js";
import type { ParsedScript } from "./parser.js";
import type { Script } from "./scripts.js";
import type { ImportForm, ScannedImport } from "./source-scan.js";

const LONGEST_EXPRESSION = 60;

/** Every import of a parsed script, in order, with offsets into the script. */
export function parsedImports({ code, language }: Script, { program, comments }: ParsedScript): ScannedImport[] {
  const imports: ScannedImport[] = language === "js" ? comments.flatMap(jsdocImports) : [];
  const calls: Oxc.CallExpression[] = [];
  const requires = new RequireNames();
  const ambient: Oxc.Span[] = [];

  function add(statement: Oxc.Node, source: Oxc.Node, form: ImportForm): void {
    const specifier = stringValue(source);
    const { start, end } = specifier === undefined ? source : unwrapped(source);
    const place = { start, end, statement: statement.start };
    if (specifier === undefined) {
      imports.push({
        specifier: code.slice(start, Math.min(end, start + LONGEST_EXPRESSION)),
        form: "computed",
        ...place,
      });
    } else {
      const isAmbient = language === "dts" || ambient.some((block) => within(block, statement));
      imports.push({ specifier, form: isAmbient ? "types" : form, ...place });
    }
  }

  visitEach(program, (node) => {
    switch (node.type) {
      case "ImportDeclaration":
        return add(
          node,
          node.source,
          formOf(
            node.importKind,
            node.specifiers.map((each) => "importKind" in each && each.importKind),
          ),
        );
      case "ExportNamedDeclaration":
        return (
          node.source &&
          add(
            node,
            node.source,
            formOf(
              node.exportKind,
              node.specifiers.map((each) => each.exportKind),
            ),
          )
        );
      case "ExportAllDeclaration":
        return add(node, node.source, formOf(node.exportKind, []));
      case "ImportExpression":
        return add(node, node.source, "import");
      case "TSImportType":
        return add(node, node.source, "types");
      case "TSImportEqualsDeclaration":
        if (node.moduleReference.type !== "TSExternalModuleReference") return;
        return add(node, node.moduleReference.expression, node.importKind === "type" ? "types" : "require");
      case "TSModuleDeclaration":
        return node.declare && ambient.push(node);
      case "CallExpression":
        return node.arguments.length > 0 && calls.push(node);
      default:
        return requires.notice(node);
    }
  });

  requires.noticeImports(program);
  for (const call of /require|resolve/i.test(code) ? calls : []) {
    if (dottedName(call.callee) === "import.meta.resolve") add(call, call.arguments[0]!, "import");
    else if (requires.isCalledBy(call)) add(call, call.arguments[0]!, "require");
  }
  return imports.sort((a, b) => a.start - b.start);
}

function formOf(kind: string | null | undefined, specifierKinds: readonly unknown[]): ImportForm {
  if (kind === "type") return "types";
  return specifierKinds.length > 0 && specifierKinds.every((each) => each === "type") ? "inline-types" : "import";
}

function within(outer: Oxc.Span, inner: Oxc.Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** Tells Node's `require`, under whatever name `createRequire` gave it, from a function that only has the name. */
class RequireNames {
  readonly #factories = new Set(["createRequire"]);
  readonly #assignments: [name: string, value: Oxc.Node][] = [];
  /** Where `require` is something of the program's own. */
  readonly #shadows: Oxc.Span[] = [];
  #names: ReadonlySet<string> | undefined;

  notice(node: Oxc.Node): void {
    if (node.type === "VariableDeclarator" && node.id.type === "Identifier" && node.init) {
      this.#assignments.push([node.id.name, node.init]);
    } else if (node.type === "AssignmentExpression" && node.left.type === "Identifier") {
      this.#assignments.push([node.left.name, node.right]);
    } else if (node.type === "Program" || node.type === "BlockStatement") {
      if (node.body.some(declaresOwnRequire))
        this.#shadows.push(node.type === "Program" ? { start: 0, end: Infinity } : node);
    } else if (isFunction(node) && node.params.some((parameter) => dottedName(parameter) === "require")) {
      this.#shadows.push(node);
    }
  }

  noticeImports(program: Oxc.Program): void {
    for (const statement of program.body) {
      for (const specifier of statement.type === "ImportDeclaration" ? statement.specifiers : []) {
        if (specifier.type === "ImportSpecifier" && dottedName(specifier.imported) === "createRequire") {
          this.#factories.add(specifier.local.name);
        }
      }
    }
  }

  isCalledBy(call: Oxc.CallExpression): boolean {
    this.#names ??= new Set(this.#assignments.filter(([, value]) => this.#makesRequire(value)).map(([name]) => name));
    let callee = unwrapped(call.callee);
    if (callee.type === "MemberExpression" && !callee.computed && dottedName(callee.property) === "resolve")
      callee = unwrapped(callee.object);
    const name = dottedName(callee);
    if (name === "require") return !this.#shadows.some((scope) => within(scope, call));
    return name === undefined ? this.#makesRequire(callee) : name === "module.require" || this.#names.has(name);
  }

  #makesRequire(expression: Oxc.Node): boolean {
    const node = unwrapped(expression);
    if (node.type !== "CallExpression") return false;
    const callee = unwrapped(node.callee);
    const factory = dottedName(callee.type === "MemberExpression" ? callee.property : callee);
    // One made for another file resolves from there, which the text doesn't tell.
    const base = node.arguments[0] && dottedName(node.arguments[0]);
    return this.#factories.has(factory ?? "") && /^(import\.meta\.(url|filename)|__filename)$/.test(base ?? "");
  }
}

function isFunction(node: Oxc.Node): node is Oxc.Function | Oxc.ArrowFunctionExpression {
  return (
    node.type === "FunctionDeclaration" || node.type === "FunctionExpression" || node.type === "ArrowFunctionExpression"
  );
}

function declaresOwnRequire(statement: Oxc.Node): boolean {
  const node = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
  if (node?.type === "FunctionDeclaration") return node.id?.name === "require";
  if (node?.type !== "VariableDeclaration") return false;
  return node.declarations.some(({ id, init }) => dottedName(id) === "require" && init && isFunction(init));
}
