import { isComponentFile } from "../../../core/descriptor/index.js";
import { readSource, unlessFaulty } from "../../../project/files/index.js";
import type { ImportingFile, ImportLocator } from "../../../project/imports/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";
import { isSourceFile, readBindings } from "../../../project/scan/index.js";
import type { Binding, FileBindings } from "../../../project/scan/index.js";

/** What a name finally stands for. "missing" is certain; whatever can't be told counts as a "value". */
type Declaration = Exclude<Binding, { kind: "alias" | "import" }> & { readonly file: string };
export type Traced = Declaration | { readonly kind: "missing" };

const MISSING: Traced = { kind: "missing" };

/** Follows names through imports and re-exports. Only files that have to do with services are ever parsed for it. */
export class ExportTracer {
  readonly #graph: ProjectGraph;
  readonly #locator: ImportLocator;
  readonly #files = new Map<string, { text: string; bindings: FileBindings | undefined }>();

  constructor(graph: ProjectGraph, locator: ImportLocator) {
    this.#graph = graph;
    this.#locator = locator;
  }

  /** Whether any answer so far came from `file`. */
  knows(file: string): boolean {
    return this.#files.has(file);
  }

  /** The file has changed: to `text`, if that isn't saved yet. */
  refresh(file: string, text?: string): void {
    if (text === undefined) this.#files.delete(file);
    else this.#files.set(file, { text, bindings: readBindings(file, text) });
  }

  bindingsOf(file: string): FileBindings | undefined {
    // If it can't be read, the check of the file itself says so.
    if (!this.#files.has(file) && isSourceFile(file)) unlessFaulty(() => this.refresh(file, readSource(file)));
    return this.#files.get(file)?.bindings;
  }

  exportOf(file: string, name: string, seen = new Set<string>()): Traced {
    const bindings = this.bindingsOf(file);
    if (!bindings || isComponentFile(file)) return { kind: "value", file };
    if (!isFirstVisit(seen, `export ${name} ${file}`)) return MISSING;

    const own = bindings.exports.get(name);
    if (own) return this.trace(file, own, seen);
    if (bindings.isOpen) return this.#commonJsExport(file, name, bindings, seen);
    for (const specifier of name === "default" ? [] : bindings.stars) {
      const inherited = this.trace(file, { kind: "import", specifier, name }, seen);
      if (inherited.kind !== "missing") return inherited;
    }
    return MISSING;
  }

  /** The names that `file` is known to export. */
  exportNames(file: string): string[] {
    const files = new Set([file]);
    const names = new Set<string>();
    for (const each of files) {
      const bindings = this.bindingsOf(each);
      for (const name of bindings?.exports.keys() ?? []) if (each === file || name !== "default") names.add(name);
      for (const specifier of bindings?.stars ?? []) files.add(this.#fileBehind(each, specifier) ?? file);
    }
    return [...names];
  }

  trace(file: string, binding: Binding, seen = new Set<string>()): Traced {
    const unknown: Traced = { kind: "value", file };
    if (binding.kind === "import") {
      const target = binding.name === "*" ? undefined : this.#fileBehind(file, binding.specifier);
      return target === undefined ? unknown : this.exportOf(target, binding.name, seen);
    }
    if (binding.kind !== "alias") return { ...binding, file };

    const [head = "", ...members] = binding.name.split(".");
    const local = this.bindingsOf(file)?.locals.get(head);
    if (!local || !isFirstVisit(seen, `local ${binding.name} ${file}`)) return unknown;
    if (members.length === 0) return this.trace(file, local, seen);
    const isNamespace = members.length === 1 && local.kind === "import" && local.name === "*";
    return isNamespace ? this.trace(file, { ...local, name: members[0]! }, seen) : unknown;
  }

  /** CommonJS can compute its exports, so a name is missing only if the file neither mentions it nor passes others on. */
  #commonJsExport(file: string, name: string, bindings: FileBindings, seen: Set<string>): Traced {
    const { text } = this.#files.get(file)!;
    if (!/\bexports\b|\bexport\s*=/.test(text)) return MISSING;
    if (bindings.locals.has(name)) return this.trace(file, { kind: "alias", name }, seen);
    const mayHave =
      name === "default" || text.includes(name) || /\.\.\.|exports\s*(\[|,|\)|=\s*[^\s{])|export\s*=/.test(text);
    return mayHave ? { kind: "value", file } : MISSING;
  }

  #fileBehind(file: string, specifier: string): string | undefined {
    const owner = this.#graph.project.modules.ownerOf(file);
    const module = owner.kind === "module" ? this.#graph.moduleAt(owner.reference) : undefined;
    const importer: ImportingFile = { file, module, isTest: true };
    const landing = this.#locator.locate(importer, specifier, "import");
    return landing.kind === "package" ? undefined : landing.file;
  }
}

const LONGEST_TRACE = 2_000;

function isFirstVisit(seen: Set<string>, step: string): boolean {
  return seen.size < LONGEST_TRACE && seen.size < seen.add(step).size;
}
