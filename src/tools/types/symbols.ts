import { isDeclarationFile, isTypeScriptFile } from "../../core/descriptor/index.js";
import type { ProjectGraph } from "../../project/layers/index.js";
import { readSource, unlessFaulty } from "../../project/files/index.js";
import type { ImportLocator, Landing } from "../../project/imports/index.js";
import { readDeclarations, type Declarations, type Reference } from "./declarations.js";

/** A top-level name, where it is declared. The name "*" is the file as a whole. */
export interface TypeSymbol {
  readonly file: string;
  readonly name: string;
}

const NOTHING: Declarations = { exports: new Map(), stars: [], mentions: new Map() };

/** Follows names from file to file. There is one object for each symbol. */
export class Symbols {
  readonly #graph: ProjectGraph;
  readonly #locator: ImportLocator;
  readonly #emitted: (file: string) => string | undefined;
  readonly #declarations = new Map<string, Declarations>();
  readonly #symbols = new Map<string, TypeSymbol>();
  readonly #exports = new Map<string, Map<string, TypeSymbol>>();

  /** `emitted` gives the declarations that tsc has written for a source file. */
  constructor(graph: ProjectGraph, locator: ImportLocator, emitted: (file: string) => string | undefined) {
    this.#graph = graph;
    this.#locator = locator;
    this.#emitted = emitted;
  }

  /** What each name that a file exports stands for, apart from what comes from plain packages. */
  exportsOf(file: string): Map<string, TypeSymbol> {
    let exports = this.#exports.get(file);
    if (exports) return exports;
    const reached = new Set([file]);
    const names = new Set<string>();
    for (const each of reached) {
      const { exports: own, stars } = this.#declarationsOf(each);
      for (const name of own.keys()) names.add(name);
      for (const star of stars) reached.add(this.#fileBehind(star, each) ?? file);
    }
    exports = new Map();
    for (const name of names) {
      const symbol = this.#exported(file, name, new Set());
      if (symbol) exports.set(name, symbol);
    }
    this.#exports.set(file, exports);
    return exports;
  }

  /** Whether an `export *` from `specifier` gives the file an export of that name. */
  passesOn(specifier: string, file: string, name: string): boolean {
    return this.#resolve({ specifier, name }, file, new Set()) !== undefined;
  }

  /** The symbols that a symbol's type names, each with the import that leads to it, if there is one. */
  mentionedBy({ file, name }: TypeSymbol): { readonly symbol: TypeSymbol; readonly landing?: Landing }[] {
    if (name === "*") return Array.from(this.exportsOf(file).values(), (symbol) => ({ symbol }));
    return (this.#declarationsOf(file).mentions.get(name) ?? []).flatMap((reference) => {
      const symbol = this.#resolve(reference, file, new Set());
      const landing = reference.specifier === undefined ? undefined : this.#locate(reference.specifier, file);
      return symbol ? { symbol, landing } : [];
    });
  }

  #resolve({ specifier, name }: Reference, from: string, visited: Set<string>): TypeSymbol | undefined {
    const file = specifier === undefined ? from : this.#fileBehind(specifier, from);
    if (file === undefined) return undefined;
    if (specifier !== undefined && name !== "*") return this.#exported(file, name, visited);
    const key = `${name} ${file}`;
    if (!this.#symbols.has(key)) this.#symbols.set(key, { file, name });
    return this.#symbols.get(key);
  }

  #exported(file: string, name: string, visited: Set<string>): TypeSymbol | undefined {
    if (visited.has(`${name} ${file}`)) return undefined;
    visited.add(`${name} ${file}`);
    const { exports, stars } = this.#declarationsOf(file);
    const own = exports.get(name);
    if (own) return this.#resolve(own, file, visited);
    for (const specifier of name === "default" ? [] : stars) {
      const symbol = this.#resolve({ specifier, name }, file, visited);
      if (symbol) return symbol;
    }
    return undefined;
  }

  #fileBehind(specifier: string, from: string): string | undefined {
    const landing = this.#locate(specifier, from);
    return landing.kind === "module" ? landing.file : undefined;
  }

  #locate(specifier: string, file: string): Landing {
    const owner = this.#graph.project.modules.ownerOf(file);
    const module = owner.kind === "module" ? this.#graph.moduleAt(owner.reference) : undefined;
    return this.#locator.locate({ file, module, isTest: false }, specifier, "types");
  }

  #declarationsOf(file: string): Declarations {
    let declarations = this.#declarations.get(file);
    if (declarations) return declarations;
    const emitted = isDeclarationFile(file) ? undefined : this.#emitted(file);
    const text = emitted ?? (isTypeScriptFile(file) ? unlessFaulty(() => readSource(file)) : undefined);
    declarations = text === undefined ? NOTHING : readDeclarations(emitted === undefined ? file : "emitted.d.ts", text);
    this.#declarations.set(file, declarations);
    return declarations;
  }
}
