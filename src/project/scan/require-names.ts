import type * as Oxc from "oxc-parser";
import { dottedName, unwrapped, within } from "./expressions.js";

/** Tells Node's `require`, under whatever name `createRequire` gave it, from a function that only has the name. */
export class RequireNames {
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
