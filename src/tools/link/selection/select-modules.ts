import type { Checker } from "../../check/index.js";
import { quoted } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";
import { activeConditions } from "../../../hosts/hooks/index.js";
import { ProjectGraph, rejectIdleModule, rejectUnknownModules, resolveProject } from "../../../project/layers/index.js";
import type { ResolvedLayer } from "../../../project/layers/index.js";
import { narrowLayers, ProviderChoice, rejectUnlayered } from "../../../project/selection/index.js";
import type { Findings } from "../findings.js";
import { NeededModules } from "./needed-modules.js";
import type { OpenedLayers } from "./opened-layers.js";

export interface SelectionRequest {
  readonly module: string;
  readonly add?: readonly string[];
  /** The ids or modules of the only providers to bind. Default: all. */
  readonly providers?: readonly string[];
}

export interface Selection {
  readonly root: string;
  /** The linked modules in their layers, with those of the configured plugins that are there now. */
  readonly graph: ProjectGraph;
  /** The project file's layers of modules: the part of the graph that the image stores. */
  readonly configured: readonly ResolvedLayer[];
  /** Why each module is linked, by its folder. */
  readonly reasons: ReadonlyMap<string, string>;
  readonly opened: OpenedLayers;
}

/** Decides which modules are linked, and reports what is wrong with their graph. `checker` has the whole project. */
export function selectModules(checker: Checker, request: SelectionRequest, findings: Findings): Selection {
  const { module, add = [] } = request;
  const { project, discovery } = checker.graph;
  const running = resolveProject(project, {
    discovery,
    run: { module, add },
    plugins: true,
    conditions: activeConditions(),
  });
  rejectUnknownModules(running, [module, ...add]);
  rejectUnlayered(running, [module, ...add]);
  const choice = new ProviderChoice(request.providers, checker.graph);
  const { reasons, opened } = new NeededModules(running, checker, choice).find(module, add);

  const layerNames = new Set(discovery.layers.map(({ name }) => name));
  const isConfigured = ({ name }: ResolvedLayer): boolean => layerNames.has(name);
  // A plugin is read from its folder at each start, so no choice can narrow it.
  const layers = narrowLayers(running, (each) => {
    if (!reasons.has(each)) return undefined;
    return isConfigured(running.layerOf(each)) ? choice.narrow(each.reference) : each.reference;
  });
  const graph = new ProjectGraph({ project, discovery, layers, plugins: running.plugins, diagnostics: [] });
  const selection: Selection = {
    root: module,
    graph,
    configured: layers.filter(isConfigured),
    reasons: new Map(Array.from(reasons, ([{ reference }, reason]) => [reference.root, reason])),
    opened,
  };

  reportGraphFaults(selection, running, choice, findings);
  findings.rejectErrors();
  rejectIdleModule(
    graph,
    graph.modules.findLast(({ name }) => name === module)!,
  );
  for (const name of choice.unusedAmong(graph.modules.map(({ reference }) => reference))) {
    findings.warnings.add(`--providers names ${quoted(name)}, which no linked module can use`);
  }
  for (const { name, reference, descriptor } of running.modules) {
    if (!choice.isGiven || opened.modules.has(reference.root)) continue;
    const unchosen = descriptor.provides.filter((provision) => !choice.includes(reference, provision));
    for (const { id } of unchosen) findings.omit("provider", id === name ? id : `${id} (${name})`);
  }
  return selection;
}

function reportGraphFaults(
  { graph, configured }: Selection,
  running: ProjectGraph,
  choice: ProviderChoice,
  findings: Findings,
): void {
  const namesIn = (modules: readonly ResolvedModule[]): Set<string | undefined> =>
    new Set(modules.map(({ name }) => name));
  const linked = namesIn(graph.modules);
  const hosts = namesIn(configured.flatMap(({ configuration }) => configuration.modules));
  const ofHostLayers = new Set([
    ...running.discovery.diagnostics,
    ...running.layers.flatMap(({ name, diagnostics }) =>
      configured.some((layer) => layer.name === name) ? diagnostics : [],
    ),
  ]);

  // As under `run`, a faulty plugin fails by itself.
  for (const found of running.diagnostics) {
    const isRelevant = found.module === undefined || linked.has(found.module) || !ofHostLayers.has(found);
    if (isRelevant && findings.wouldThrow(found)) findings.report(found, { fatal: ofHostLayers.has(found) });
  }
  for (const found of graph.providerCountFaults()) {
    if (!findings.wouldThrow(found)) continue;
    findings.report(choice.isGiven ? withChoiceHint(found) : found, { fatal: hosts.has(found.module) });
  }
}

function withChoiceHint(found: Diagnostic): Diagnostic {
  return { ...found, hint: `only the providers that --providers names are bound: change that list, or ${found.hint}` };
}
