import type * as Oxc from "oxc-parser";
import { boundNames, visitEach } from "../../syntax/index.js";
import { dottedName, stringValue, unwrapped, within } from "./expressions.js";
import { parseScript } from "./parser.js";
import { scriptsOf } from "../scan.js";

/** What a name stands for, as far as the text shows. */
export type Binding =
  | { readonly kind: "value" }
  | { readonly kind: "type" }
  /** Another name in the same file, maybe with members: "a" or "a.b". */
  | { readonly kind: "alias"; readonly name: string }
  /** `name` is "*" for the whole namespace. */
  | { readonly kind: "import"; readonly specifier: string; readonly name: string }
  /** `defineService("id")`; the offsets are those of the id. */
  | { readonly kind: "service"; readonly id: string; readonly start: number; readonly end: number }
  /** The file's own module: `moduleOf(import.meta)`, or the `module` of a context. */
  | { readonly kind: "own-module" };

export interface Reference {
  readonly binding: Binding;
  readonly start: number;
  readonly end: number;
}

export interface FileBindings {
  /** Scopes are not told apart: a name that is declared in two ways is just a value. */
  readonly locals: ReadonlyMap<string, Binding>;
  readonly exports: ReadonlyMap<string, Binding>;
  /** The specifiers of `export * from`. */
  readonly stars: readonly string[];
  /** CommonJS, whose exports only running it would tell for sure. */
  readonly isOpen: boolean;
  /** Every `receiver.load(service)`. */
  readonly loads: readonly { readonly receiver: Binding; readonly service: Reference }[];
}

const VALUE: Binding = { kind: "value" };
const OWN_MODULE: Binding = { kind: "own-module" };

/** Nothing if the file can't be parsed. */
export function readBindings(file: string, text: string): FileBindings | undefined {
  const reader = new BindingReader();
  for (const script of scriptsOf(file, text)) {
    const program = parseScript(script);
    if (!program) return undefined;
    reader.read(program, script.offset);
  }
  return reader;
}

class BindingReader implements FileBindings {
  readonly locals = new Map<string, Binding>();
  readonly exports = new Map<string, Binding>();
  readonly stars: string[] = [];
  readonly loads: { receiver: Binding; service: Reference }[] = [];
  isOpen = true;
  #offset = 0;
  /** Functions that mortise calls with a context, and what each calls the context's `module`. */
  readonly #contexts: { readonly scope: Oxc.Span; readonly name: string }[] = [];

  read(program: Oxc.Program, offset: number): void {
    this.#offset = offset;
    for (const statement of program.body) this.#readStatement(statement);
    visitEach(program, (node) => {
      if (node.type === "VariableDeclarator") this.#readDeclarator(node);
      else if (node.type === "FunctionDeclaration" && node.id?.name === "start") this.#noticeContext(node);
      else if (node.type === "CallExpression") this.#readCall(node);
    });
  }

  #readStatement(node: Oxc.Node): void {
    if (node.type === "ImportDeclaration") {
      this.isOpen = false;
      for (const each of node.specifiers) {
        const name =
          each.type === "ImportSpecifier"
            ? nameOf(each.imported)
            : each.type === "ImportDefaultSpecifier"
              ? "default"
              : "*";
        this.#declare(each.local.name, { kind: "import", specifier: node.source.value, name });
      }
    } else if (node.type === "ExportAllDeclaration") {
      this.isOpen = false;
      if (node.exported)
        this.#export(nameOf(node.exported), { kind: "import", specifier: node.source.value, name: "*" });
      else this.stars.push(node.source.value);
    } else if (node.type === "ExportDefaultDeclaration") {
      this.#export(
        "default",
        node.declaration.type === "TSInterfaceDeclaration" ? { kind: "type" } : this.#bindingOf(node.declaration),
      );
    } else if (node.type === "ExportNamedDeclaration") {
      this.#readNamedExport(node);
    } else if (node.type === "TSExportAssignment") {
      this.isOpen = true;
    } else if (node.type !== "VariableDeclaration") {
      for (const name of boundNames(node)) this.#declare(name, isTypeDeclaration(node) ? { kind: "type" } : VALUE);
    }
  }

  #readNamedExport(node: Oxc.ExportNamedDeclaration): void {
    this.isOpen = false;
    for (const each of node.specifiers) {
      const name = nameOf(each.local);
      const value: Binding = node.source
        ? { kind: "import", specifier: node.source.value, name }
        : { kind: "alias", name };
      this.#export(
        nameOf(each.exported),
        node.exportKind === "type" || each.exportKind === "type" ? { kind: "type" } : value,
      );
    }
    if (!node.declaration) return;
    this.#readStatement(node.declaration);
    for (const name of boundNames(node.declaration)) this.#export(name, { kind: "alias", name });
  }

  #readDeclarator({ id, init }: Oxc.VariableDeclarator): void {
    const binding = init ? this.#bindingOf(init) : VALUE;
    if (id.type === "Identifier") {
      if (id.name === "start" && init) this.#noticeContext(init);
      return this.#declare(id.name, binding);
    }
    for (const property of id.type === "ObjectPattern" && binding.kind === "import" ? id.properties : []) {
      if (property.type !== "Property" || property.computed || property.value.type !== "Identifier") continue;
      this.#declare(property.value.name, { ...(binding as Binding & { kind: "import" }), name: nameOf(property.key) });
    }
  }

  #readCall(call: Oxc.CallExpression): void {
    const [first, second] = call.arguments;
    if (second && this.#calls(call, "defineProvider")) this.#noticeContext(second);
    const callee = unwrapped(call.callee);
    if (!first || callee.type !== "MemberExpression" || callee.computed || nameOf(callee.property) !== "load") return;

    const name = dottedName(callee.object);
    const inContext = this.#contexts.some((each) => each.name === name && within(each.scope, call));
    const service = {
      binding: this.#bindingOf(first),
      start: this.#offset + first.start,
      end: this.#offset + first.end,
    };
    this.loads.push({ receiver: inContext ? OWN_MODULE : this.#bindingOf(callee.object), service });
  }

  #noticeContext(scope: Oxc.Node): void {
    const parameter = "params" in scope && Array.isArray(scope.params) ? scope.params[0] : undefined;
    if (parameter?.type === "Identifier") this.#contexts.push({ scope, name: `${parameter.name}.module` });
    for (const property of parameter?.type === "ObjectPattern" ? parameter.properties : []) {
      const name =
        property.type === "Property" && nameOf(property.key) === "module" ? dottedName(property.value) : undefined;
      if (name) this.#contexts.push({ scope, name });
    }
  }

  #bindingOf(expression: Oxc.Node): Binding {
    const outer = unwrapped(expression);
    const node = outer.type === "AwaitExpression" ? unwrapped(outer.argument) : outer;
    const argument =
      node.type === "ImportExpression" ? node.source : node.type === "CallExpression" ? node.arguments[0] : undefined;
    if (!argument) {
      const name = dottedName(node);
      return name === undefined ? VALUE : { kind: "alias", name };
    }
    if (this.#calls(node, "moduleOf"))
      return /^(import\.meta(\.\w+)?|__filename)$/.test(dottedName(argument) ?? "") ? OWN_MODULE : VALUE;
    const text = stringValue(argument);
    if (text === undefined) return VALUE;
    if (node.type === "ImportExpression" || this.#calls(node, "require"))
      return { kind: "import", specifier: text, name: "*" };
    if (!this.#calls(node, "defineService")) return VALUE;
    return { kind: "service", id: text, start: this.#offset + argument.start, end: this.#offset + argument.end };
  }

  /** Whether `node` calls the function of that name, directly, as a member, or imported under another name. */
  #calls(node: Oxc.Node, name: string): boolean {
    const called = node.type === "CallExpression" ? dottedName(node.callee) : undefined;
    const binding = this.locals.get(called ?? "");
    if (binding?.kind === "import") return binding.name === name;
    return called?.split(".").at(-1) === name;
  }

  #declare(name: string, binding: Binding): void {
    const known = this.locals.get(name);
    // A service's interface and its token share a name, and the value is the one that matters.
    if (!known || known.kind === "type") this.locals.set(name, binding);
    else if (binding.kind !== "type" && JSON.stringify(known) !== JSON.stringify(binding)) this.locals.set(name, VALUE);
  }

  #export(name: string, binding: Binding): void {
    this.isOpen = false;
    if (binding.kind !== "type" || !this.exports.has(name)) this.exports.set(name, binding);
  }
}

function nameOf(node: Oxc.Node): string {
  return node.type === "Identifier" ? node.name : (stringValue(node) ?? "");
}

function isTypeDeclaration({ type }: Oxc.Node): boolean {
  return type === "TSInterfaceDeclaration" || type === "TSTypeAliasDeclaration";
}
