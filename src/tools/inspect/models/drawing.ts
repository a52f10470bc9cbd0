import { posix, resolve } from "node:path";
import { DESCRIPTOR_FILE, splitSpecifier } from "../../../core/descriptor/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import { judgeAccess } from "../../../core/graph/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";
import type { Inspection } from "../inspection.js";
import type { Drawing, DrawnEdge, DrawnNode, EdgeKind, Problem } from "../portable/index.js";
import { dependenciesOf, kindOf } from "./dependencies.js";
import { summarizeModule } from "./description.js";
import type { Finding } from "./findings.js";

/** The whole graph. Each problem is on the node whose file has it, and also on the edges that it is about. */
export function drawProject(inspection: Inspection): Drawing {
  const sketch = new Sketch(inspection);
  for (const finding of inspection.findings) sketch.mark(finding);
  const { layers } = inspection.graph;
  const names = new Map(layers.map(({ name, configuration }) => [configuration, name]));
  return {
    layers: layers.map(({ name, configuration }) => ({
      name,
      parents: configuration.parents.map((parent) => names.get(parent)!),
      partOf: inspection.graph.pluginFolderOf(name)?.name,
    })),
    nodes: [...sketch.nodes.values()],
    edges: [...sketch.edges.values()],
  };
}

type Marked<Part> = Part & { readonly problems: Problem[] };

const UNOWNED = { id: "(no module)", kind: "unowned", name: "files in no module" } as const;

const ABOUT_IMPORTS = ["forbidden", "not-readable", "not-exported", "deprecated-import"];

class Sketch {
  readonly nodes = new Map<string, Marked<DrawnNode>>();
  readonly edges = new Map<string, Marked<DrawnEdge>>();
  readonly #inspection: Inspection;

  constructor(inspection: Inspection) {
    this.#inspection = inspection;
    for (const module of inspection.modules) {
      this.#node({ ...summarizeModule(inspection, module), kind: "module" });
      for (const { to, kind, service } of dependenciesOf(module, inspection.graph.services)) {
        this.#edge(inspection.idOf(module), inspection.idOf(to), kind, service);
      }
    }
  }

  mark(finding: Finding): void {
    const node = this.#nodeOf(finding);
    node.problems.push(finding.problem);
    for (const edge of this.#edgesOf(finding, node.id)) edge.problems.push(finding.problem);
  }

  #nodeOf({ module, diagnostic: { code, file = "", module: name } }: Finding): Marked<DrawnNode> {
    if (module) return this.nodes.get(this.#inspection.idOf(module))!;
    const isDescriptor = posix.basename(file) === DESCRIPTOR_FILE;
    if (!isDescriptor && code !== "invalid-descriptor") return this.#node(UNOWNED);
    const folder = isDescriptor ? posix.dirname(file) : file;
    return this.#node({ id: `(${folder})`, kind: "unresolved", name: name || folder, folder });
  }

  #edgesOf({ diagnostic, module }: Finding, from: string): Marked<DrawnEdge>[] {
    const inspection = this.#inspection;
    if (ABOUT_IMPORTS.includes(diagnostic.code)) {
      const imported = this.#refusedModule(diagnostic);
      const to = imported && inspection.idOf(imported);
      // What is only deprecated may be read through `transitive`, which is no import without access.
      const isDrawn = to && to !== from && (diagnostic.code !== "deprecated-import" || this.edges.has(keyOf(from, to)));
      return isDrawn ? [this.#edge(from, to, "import")] : [];
    }
    if (!module) return [];
    if (diagnostic.edges) {
      const idOf = (name: string): string => inspection.idOf(module.configuration.findModule(name)!);
      // A single loop is marked all round. Of a tangle, which may have hundreds of edges, only where to cut it.
      const isOneLoop = new Set(diagnostic.edges.map(([a]) => a)).size === diagnostic.edges.length;
      return (isOneLoop ? diagnostic.edges : (diagnostic.cut ?? diagnostic.edges)).map(([a, b]) =>
        this.edges.get(keyOf(idOf(a), idOf(b)))!,
      );
    }

    const isAboutRequirement = diagnostic.pointer?.[0] === "requires";
    const edge = isAboutRequirement && module.edges.find(({ requirement }) => requirement.module === diagnostic.target);
    const to = edge && (edge.target ? inspection.idOf(edge.target) : this.#unreachable(diagnostic));
    return edge && to ? [this.#edge(from, to, kindOf(edge.requirement))] : [];
  }

  /** The id to draw a failed requirement to. A plain package has none. */
  #unreachable({ code, target = "" }: Diagnostic): string | undefined {
    if (code !== "module-not-found" && code !== "layer-violation") return undefined;
    const [outOfSight] = this.#inspection.named(target);
    return outOfSight
      ? this.#inspection.idOf(outOfSight)
      : this.#node({ id: target, kind: "missing", name: target }).id;
  }

  /** The diagnostic has only the module's name; which copy it was, the import knows. */
  #refusedModule({ code, file = "", target = "" }: Diagnostic): ResolvedModule | undefined {
    const { checker, graph } = this.#inspection;
    const checked = checker.files.get(resolve(graph.project.root, file));
    const { name } = splitSpecifier(target);
    for (const landing of checked?.imports.flatMap(({ landings }) => landings) ?? []) {
      if (landing.kind !== "module" || landing.reference.descriptor.name !== name) continue;
      if (judgeAccess(checked!.importer, landing) === code) return graph.moduleAt(landing.reference);
    }
    return undefined;
  }

  #node(node: Omit<DrawnNode, "problems">): Marked<DrawnNode> {
    if (!this.nodes.has(node.id)) this.nodes.set(node.id, { ...node, problems: [] });
    return this.nodes.get(node.id)!;
  }

  /** An import without access shares the edge of a requirement, where there is one. */
  #edge(from: string, to: string, kind: EdgeKind, service?: string): Marked<DrawnEdge> {
    const key = keyOf(from, to, service);
    if (!this.edges.has(key)) this.edges.set(key, { from, to, kind, service, problems: [] });
    return this.edges.get(key)!;
  }
}

function keyOf(from: string, to: string, service = ""): string {
  return JSON.stringify([from, to, service]);
}
