import { isIgnoredRequirement, reportOf } from "../check/index.js";
import type { Checker, CheckOptions } from "../check/index.js";
import { DESCRIPTOR_FILE } from "../../core/descriptor/index.js";
import type { WrittenDescriptor } from "../../core/descriptor/index.js";
import { quoted } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { declaredDependencies, withPositions } from "../../project/discovery/index.js";
import type { Project } from "../../project/discovery/index.js";
import { childPath, encodeText, LIMITS, parseJson, readText } from "../../project/files/index.js";
import type { TextFile } from "../../project/files/index.js";
import { loopEdgesOf, shortestPath } from "../../core/graph/index.js";
import type { ResolvedModule } from "../../core/graph/index.js";
import { checkWithDrafts } from "./drafts.js";
import { appendEntry, hasEntry, removeEntry } from "./json/edits.js";
import { oneLine } from "./json/layout.js";
import { needsOf, requirementOf } from "./needs.js";
import type { Need } from "./needs.js";
import { tsconfigEdits } from "./tsconfig-paths.js";
import type { FileEdit } from "./write.js";

export interface SyncPlan {
  readonly edits: readonly FileEdit[];
  /** Empty unless they were asked for. */
  readonly tsconfigs: readonly FileEdit[];
  /** What a person must mend: the edges that were refused, deep imports, invalid descriptors. */
  readonly findings: readonly Diagnostic[];
  /** Workspace modules that a module requires and its package.json lacks, as sentences. */
  readonly unlisted: readonly string[];
}

interface Draft extends TextFile {
  text: string;
  readonly added: string[];
  readonly removed: string[];
}

/** Works out the edits that make every `requires` match its module's imports. Writes nothing. */
export function planSync(project: Project, options: CheckOptions & { readonly tsconfig?: boolean }): SyncPlan {
  const drafts = new Map<string, Draft>();
  // An edit can call for another, as when a new requirement replaces one that only passed it on.
  for (;;) {
    const written = [...drafts].map(([root, { text }]) => [root, parseJson(text) as WrittenDescriptor] as const);
    const checker = checkWithDrafts(project, written, options);
    const round = new SyncRound(checker, drafts);
    // Removals come first, since they can open the way for an edge that would have closed a loop.
    if (round.removeUnused() || round.addMissing()) continue;

    const edits = [...drafts].map(([root, draft]) => ({
      ...draft,
      path: childPath(root, DESCRIPTOR_FILE),
      content: encodeText(draft.text, draft),
    }));
    return {
      edits,
      tsconfigs: options.tsconfig ? tsconfigEdits(checker) : [],
      findings: withPositions(project.root, round.findings()),
      unlisted: checker.ownModules.flatMap((module) => unlistedDependencies(project, module)),
    };
  }
}

class SyncRound {
  readonly #checker: Checker;
  readonly #drafts: Map<string, Draft>;
  /** What the baseline and ignore comments accept is left as it is. */
  readonly #reported: readonly Diagnostic[];
  readonly #newEdges = new Map<ResolvedModule, ResolvedModule[]>();
  readonly #refusals = new Map<Diagnostic, Diagnostic>();

  constructor(checker: Checker, drafts: Map<string, Draft>) {
    this.#checker = checker;
    this.#drafts = drafts;
    this.#reported = reportOf(checker).diagnostics;
  }

  removeUnused(): boolean {
    if (this.#checker.graph.project.settings.rules?.["unused-requires"] === "off") return false;
    let changed = false;
    for (const module of this.#checker.ownModules) {
      for (const index of this.#checker.unusedRequirements(module).toReversed()) {
        const name = module.descriptor.requires[index]!.module;
        const draft = this.#draftOf(module);
        if (draft.added.includes(name) || isIgnoredRequirement(draft.text, index)) continue;
        draft.text = removeEntry(draft.text, ["requires", index]);
        draft.removed.unshift(name);
        this.#drafts.set(module.reference.root, draft);
        changed = true;
      }
    }
    return changed;
  }

  addMissing(): boolean {
    let changed = false;
    const unread = this.#reported.filter(({ code }) => code === "not-readable");
    for (const module of this.#checker.ownModules) {
      const own = unread.filter((found) => found.module === module.name);
      for (const need of own.length > 0 ? needsOf(this.#checker, module) : []) {
        const imports = own.filter(({ target }) => target === need.name);
        if (imports.length === 0) continue;
        const obstacle = need.obstacle ?? this.#loopThrough(module, need);
        if (!obstacle) changed = this.#add(module, need) || changed;
        else for (const found of imports) this.#refusals.set(found, refusal(found, module, need, obstacle));
      }
    }
    return changed;
  }

  findings(): Diagnostic[] {
    const concerns = ["forbidden", "not-readable", "not-exported", "invalid-descriptor", "unparsable-file"];
    return this.#reported
      .filter(({ code }) => concerns.includes(code))
      .map((found) => this.#refusals.get(found) ?? found);
  }

  #add(module: ResolvedModule, need: Need): boolean {
    const draft = this.#draftOf(module);
    const index = module.descriptor.requires.findIndex((requirement) => requirement.module === need.name);
    const entry = oneLine(requirementOf(need));
    if (draft.added.includes(need.name)) return false;
    if (index >= 0) {
      // It is there for tests only, and other files import it now. A patch's entry is not ours to edit.
      if (!hasEntry(draft.text, ["requires", index, "test"]) || need.kind === "test") return false;
      draft.text = removeEntry(draft.text, ["requires", index, "test"]);
      if (need.kind === "static" && !hasEntry(draft.text, ["requires", index, "static"])) {
        draft.text = appendEntry(draft.text, ["requires", index], '"static": true');
      }
    } else {
      draft.text = hasEntry(draft.text, ["requires"])
        ? appendEntry(draft.text, ["requires"], entry)
        : appendEntry(draft.text, [], `"requires": [${entry}]`);
    }
    draft.added.push(need.name);
    this.#drafts.set(module.reference.root, draft);
    if (need.target && this.#canCloseLoop(need.kind))
      this.#newEdges.set(module, [...(this.#newEdges.get(module) ?? []), need.target]);
    return true;
  }

  #canCloseLoop(kind: Need["kind"]): boolean {
    return kind === "plain" || (kind === "static" && !this.#checker.graph.constraints.allowsStaticLoops);
  }

  #loopThrough(module: ResolvedModule, { target, kind }: Need): Need["obstacle"] {
    const successors = (from: ResolvedModule): ResolvedModule[] => [
      ...loopEdgesOf(from),
      ...(this.#newEdges.get(from) ?? []),
    ];
    const wayBack = target && this.#canCloseLoop(kind) ? shortestPath(target, module, successors) : undefined;
    if (!wayBack) return undefined;
    return {
      reason: `it would make a cycle: ${[module, ...wayBack].map(({ name }) => name).join(" -> ")}`,
      hint: "move what they share into a new module, or turn one edge into a service",
    };
  }

  #draftOf({ reference: { root } }: ResolvedModule): Draft {
    return (
      this.#drafts.get(root) ?? {
        ...readText(childPath(root, DESCRIPTOR_FILE), LIMITS.descriptorBytes),
        added: [],
        removed: [],
      }
    );
  }
}

function refusal(
  found: Diagnostic,
  module: ResolvedModule,
  { name }: Need,
  { reason, hint }: NonNullable<Need["obstacle"]>,
): Diagnostic {
  return {
    ...found,
    message: `${module.name} imports ${name}, but the requirement was not added, because ${reason}`,
    hint,
  };
}

/** The workspace modules that a module requires and its package.json lacks: npm won't link them, or build them first. */
function unlistedDependencies(project: Project, { name, edges, reference }: ResolvedModule): string[] {
  const manifest = project.manifests.in(reference.root);
  if (!manifest || manifest.fault) return [];
  const listed = declaredDependencies(manifest, "all");
  return edges.flatMap(({ requirement, target }) => {
    const packageName = target && project.manifests.in(target.reference.root)?.fields.name;
    if (
      typeof packageName !== "string" ||
      listed.includes(packageName) ||
      target!.reference.root.includes("node_modules")
    )
      return [];
    const field = requirement.test || requirement.static ? "devDependencies" : "dependencies";
    return `${name} requires ${requirement.module}, which its package.json lacks: add ${quoted(packageName)} to ${field} in ${project.label(childPath(reference.root, "package.json"))}`;
  });
}
