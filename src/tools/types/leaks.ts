// An export leaks a type if those who import the export have no legal way to name that type.
import { isTypeScriptFile } from "../../core/descriptor/index.js";
import { diagnostic, PositionIndex } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { descriptorOf, exportsBehind, impliedEdges } from "../../core/graph/index.js";
import type { ResolvedModule } from "../../core/graph/index.js";
import { readSource } from "../../project/files/index.js";
import { landingOfFile, type Landing } from "../../project/imports/index.js";
import { parse } from "../../project/syntax/index.js";
import type { Checker } from "../check/index.js";
import type { Symbols, TypeSymbol } from "./symbols.js";

/** The TypeScript files of a module that others may import. */
export function exportedFilesOf(checker: Checker, module: ResolvedModule): string[] {
  return checker
    .filesOf(module)
    .flatMap(({ importer: { file, isTest } }) => (!isTest && isTypeScriptFile(file) ? file : []))
    .filter((file) => isExported(landingOfFile(checker.graph.project, file)));
}

function isExported(landing: Landing): boolean {
  return landing.kind === "module" && exportsBehind(landing).length > 0;
}

export class Leaks {
  readonly #checker: Checker;
  readonly #symbols: Symbols;
  readonly #published = new Map<ResolvedModule, Map<TypeSymbol, { file: string; name: string }>>();

  constructor(checker: Checker, symbols: Symbols) {
    this.#checker = checker;
    this.#symbols = symbols;
  }

  in(module: ResolvedModule): Diagnostic[] {
    // All that a reader of the module is sure to read.
    const passedOn = module.edges.filter(({ requirement }) => requirement.transitive);
    const inSight = [module, ...[...passedOn, ...impliedEdges(passedOn, module)].flatMap(({ target }) => target ?? [])];
    const leadsInSight = (landing: Landing | undefined): boolean =>
      landing?.kind === "module" &&
      isExported(landing) &&
      inSight.some(({ reference }) => reference.root === landing.reference.root);

    const found: Diagnostic[] = [];
    for (const [exported, place] of this.#publishedBy(module)) {
      if (this.#ownerOf(exported) !== module) continue;
      const reached = new Set([exported]);
      const reported = new Set<TypeSymbol>();
      for (const symbol of reached) {
        for (const { symbol: named, landing } of this.#symbols.mentionedBy(symbol)) {
          if (
            reported.has(named) ||
            leadsInSight(landing) ||
            inSight.some((each) => this.#publishedBy(each).has(named))
          )
            continue;
          // A helper beside the export is a part of it.
          if (named.file === symbol.file) {
            reached.add(named);
          } else if (!leadsInSight(landingOfFile(this.#checker.graph.project, named.file))) {
            reported.add(named);
            found.push(this.#leak(module, place, named, landing, inSight));
          }
        }
      }
    }
    // One remedy mends all the types that an export has from one module.
    return [...new Map(found.toReversed().map((each) => [`${each.file} ${each.target}`, each])).values()].reverse();
  }

  /** Each symbol that a module exports, and where: by preference, in the file that declares it. */
  #publishedBy(module: ResolvedModule): Map<TypeSymbol, { file: string; name: string }> {
    let published = this.#published.get(module);
    if (published) return published;
    published = new Map();
    for (const file of exportedFilesOf(this.#checker, module)) {
      for (const [name, symbol] of this.#symbols.exportsOf(file)) {
        // The members of `export * as name` can be named too.
        for (const each of [symbol, ...(symbol.name === "*" ? this.#symbols.exportsOf(symbol.file).values() : [])]) {
          if (!published.has(each) || each.file === file) published.set(each, { file, name });
        }
      }
    }
    this.#published.set(module, published);
    return published;
  }

  #ownerOf({ file }: TypeSymbol): ResolvedModule | undefined {
    const owner = this.#checker.graph.project.modules.ownerOf(file);
    return owner.kind === "module" ? this.#checker.graph.moduleAt(owner.reference) : undefined;
  }

  #leak(
    module: ResolvedModule,
    { file, name }: { file: string; name: string },
    named: TypeSymbol,
    landing: Landing | undefined,
    inSight: readonly ResolvedModule[],
  ): Diagnostic {
    const { project } = this.#checker.graph;
    const through = landing?.kind === "module" ? this.#checker.graph.moduleAt(landing.reference) : undefined;
    const other = (through !== module && through) || this.#ownerOf(named);
    const type = named.name === "*" ? "the exports" : named.name;
    const start = `${module.name} exports ${name}, whose type names ${type}`;
    const wording =
      other && !inSight.includes(other)
        ? {
            message: `${start} of ${other.name}, which it doesn't require as transitive`,
            hint: `require { "module": "${other.name}", "transitive": true } in ${descriptorOf(module.reference)}, or keep the type out of the export`,
            target: `${name} ${other.name}`,
          }
        : {
            message: `${start} of ${project.label(named.file)}, which is not exported`,
            hint: `export ${type} too, or keep it out of the type of ${name}`,
            target: `${name} ${named.name}`,
          };
    return diagnostic("leaked-type", {
      ...wording,
      module: module.name,
      file: project.label(file),
      ...this.#placeOf(file, name),
    });
  }

  /** The name in its export statement, or else the `export *` that passes it on. */
  #placeOf(file: string, name: string): Pick<Diagnostic, "line" | "column" | "length"> {
    const text = readSource(file);
    const entries = parse(file, text, { sourceType: "module" }).module.staticExports.flatMap((each) => each.entries);
    const named = entries.find(
      ({ exportName }) => (String(exportName.kind) === "Default" ? "default" : exportName.name) === name,
    );
    const star = entries.find(({ exportName, moduleRequest }) => {
      return String(exportName.kind) === "None" && this.#symbols.passesOn(moduleRequest!.value, file, name);
    });
    const { start, end } = named?.exportName ?? star?.moduleRequest ?? {};
    return { ...new PositionIndex(text).at(start ?? 0), length: (end ?? 0) - (start ?? 0) };
  }
}
