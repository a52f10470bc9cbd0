import { posix } from "node:path";
import { foldTangles } from "../check/index.js";
import type { Checker } from "../check/index.js";
import { isModuleName } from "../../core/descriptor/index.js";
import { didYouMean, listed, MortiseError, quoted } from "../../core/diagnostics/index.js";
import { buildOrder } from "../../core/graph/index.js";
import type { ResolvedModule } from "../../core/graph/index.js";
import { selectedModules } from "../../project/layers/index.js";
import type { ProjectGraph } from "../../project/layers/index.js";
import { findingsOf } from "./models/findings.js";
import type { Finding } from "./models/findings.js";

/** A checked project, with the names by which the commands speak of its modules. */
export class Inspection {
  readonly checker: Checker;
  readonly graph: ProjectGraph;
  /** In build order. */
  readonly modules: readonly ResolvedModule[];
  readonly findings: readonly Finding[];
  readonly #byName = new Map<string, ResolvedModule[]>();

  /** Throws `invalid-baseline`. */
  constructor(checker: Checker) {
    this.checker = checker;
    this.graph = checker.graph;
    this.modules = this.graph.layers.flatMap(({ configuration }) => buildOrder(configuration.modules));
    for (const module of this.modules) this.#byName.set(module.name, [...this.named(module.name), module]);
    this.findings = findingsOf(checker);
  }

  /** The build order that there would be without the requirements that are cheapest to remove from each tangle. */
  untangledOrder(): ResolvedModule[] {
    const cut = new Set(
      foldTangles(this.checker, this.graph.diagnostics).flatMap((found) => found.cut?.map(String) ?? []),
    );
    const isCut = (from: ResolvedModule, to: ResolvedModule): boolean => cut.has(String([from.name, to.name]));
    return this.graph.layers.flatMap(({ configuration }) => buildOrder(configuration.modules, isCut));
  }

  /** One for each layer that has a module of this name. */
  named(name: string): readonly ResolvedModule[] {
    return this.#byName.get(name) ?? [];
  }

  idOf(module: ResolvedModule): string {
    return this.named(module.name).length > 1 ? this.#qualifiedName(module) : module.name;
  }

  layerOf(module: ResolvedModule): string {
    return this.graph.layerOf(module).name;
  }

  /** Not by its root, which for a packed plugin is in a cache. */
  folderOf({ reference }: ResolvedModule): string {
    return posix.dirname(reference.file ?? ".");
  }

  /** The modules that a user means by a name or by "<layer>:<name>"; none if it is unknown. */
  matching(text: string): readonly ResolvedModule[] {
    const namesakes = this.named(text.slice(text.lastIndexOf(":") + 1));
    return namesakes.filter((module) => text === module.name || text === this.#qualifiedName(module));
  }

  /** The modules that names or selectors mean, in build order. Throws if one of them means none. */
  find(...texts: readonly string[]): readonly ResolvedModule[] {
    const found = new Set<ResolvedModule>();
    for (const text of texts) {
      const isNegated = text.startsWith("!");
      for (const module of this.#findOne(text.slice(Number(isNegated)))) found[isNegated ? "delete" : "add"](module);
    }
    if (found.size > 0) return this.modules.filter((module) => found.has(module));
    throw new MortiseError("module-not-found", `${texts.map(quoted).join(" ")} leaves no module`, {
      hint: '"!" takes matches away from the selectors before it; start with "*" for all modules',
    });
  }

  #findOne(text: string): readonly ResolvedModule[] {
    const modules = this.matching(text);
    if (modules.length > 0) return modules;
    if (!isModuleName(text) && /^(tag:|same:|\.(\/|$))|\*/.test(text)) return selectedModules(this.graph, [text]);
    throw new MortiseError("module-not-found", `the graph has no module ${quoted(text)}`, {
      hint: this.#hintFor(text),
    });
  }

  #qualifiedName(module: ResolvedModule): string {
    return `${this.layerOf(module)}:${module.name}`;
  }

  #hintFor(text: string): string {
    const ids = (modules: readonly ResolvedModule[]): string[] => modules.map((module) => this.idOf(module));
    const unresolved =
      this.graph.referenceNamed(text) ?? this.graph.plugins.find(({ name }) => name === text)?.reference;
    if (unresolved) return `${unresolved.file} declares it, but no layer resolves it; \`mortise check\` says why`;

    const folder = posix.join(text, ".").replace(/\/$/, "");
    const meant = [
      ...this.named(text.slice(text.lastIndexOf(":") + 1)),
      ...this.modules.filter((module) => this.folderOf(module) === folder),
    ];
    if (meant.length > 0) return `did you mean ${listed(ids(meant).map(quoted), "or")}?`;
    const used = this.modules.flatMap(({ descriptor }) => descriptor.uses.map(({ service }) => service));
    const service = used.find((each) => each.endsWith(`#${text}`));
    if (service) return `did you mean the service ${quoted(service)}?`;
    return didYouMean(text, [...this.#byName.keys(), ...ids(this.modules)]) ?? "`mortise describe` lists the modules";
  }
}
