// The resolver reports loop by loop, and ignore comments and the baseline accept loop by loop. A reader is better served
// by one finding for each tangle (modules that all lead to each other) that says where to cut it.
import type { BaselineEntry } from "../../core/descriptor/index.js";
import { compareText, counted, listed, placeOf, PositionIndex } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { inDescriptor, lightCut, loopEdgesOf, tanglesAmong } from "../../core/graph/index.js";
import type { ResolvedModule } from "../../core/graph/index.js";
import { withPositions } from "../../project/discovery/index.js";
import { readSource, unlessFaulty } from "../../project/files/index.js";
import type { ProjectGraph } from "../../project/layers/index.js";
import type { CheckedFile } from "./sources/import-check.js";

/** A checked project. */
interface Sources {
  readonly graph: ProjectGraph;
  filesOf(module: ResolvedModule): readonly CheckedFile[];
}

export interface FoldedDiagnostic extends Diagnostic {
  /** For a tangle: the requirements to remove. */
  readonly cut?: readonly (readonly [from: string, to: string])[];
}

interface ImportSite {
  readonly file: string;
  readonly offset: number;
  readonly isTest: boolean;
  readonly isTypeOnly: boolean;
}

interface Link {
  readonly from: ResolvedModule;
  readonly to: ResolvedModule;
  readonly weight: number;
  readonly imports: readonly ImportSite[];
}

/** Up to this many requirements fit in a hint. */
const FEW = 3;
const MOST_NAMES = 6;
const MOST_PLACES = 3;

/**
 * `diagnostics` with the loops of each tangle as one finding, which names the requirements that are cheapest to remove
 * and the imports behind them. Those that `accepted` lists are taken as given, so that it names what is new.
 */
export function foldTangles(
  sources: Sources,
  diagnostics: readonly Diagnostic[],
  accepted: readonly BaselineEntry[] = [],
): FoldedDiagnostic[] {
  if (!diagnostics.some(({ edges }) => edges)) return [...diagnostics];
  const tangleAt = new Map(
    tanglesAmong(sources.graph.modules).flatMap((tangle) => tangle.map(({ reference }) => [reference.file, tangle])),
  );
  const tangleOf = ({ edges, file }: Diagnostic): ResolvedModule[] | undefined => edges && tangleAt.get(file);
  const given = new Set(
    accepted.flatMap(({ code, module, target }) => (code === "cycle" ? `${module} ${target}` : [])),
  );
  const shown = new Set<ResolvedModule[]>();
  return diagnostics.flatMap((found) => {
    const tangle = tangleOf(found);
    if (!tangle) return found;
    if (shown.size === shown.add(tangle).size) return [];
    const loops = diagnostics.filter((other) => tangleOf(other) === tangle);
    return describeTangle(sources, tangle, loops, given);
  });
}

/** The lines in the descriptor of `module` where an ignore comment accepts `found`: for a loop, any of its requirements. */
export function linesOf(root: string, found: Diagnostic, module: ResolvedModule): (number | undefined)[] {
  const requirements = (found.edges ?? []).flatMap(([from, to]) =>
    from === module.name ? { ...found, line: undefined, ...requirementPlace(module, to) } : [],
  );
  const places = [found, ...(requirements.length > 0 ? withPositions(root, requirements) : [])];
  return places.filter(({ file }) => file === module.reference.file).map(({ line }) => line);
}

function requirementPlace({ reference, descriptor }: ResolvedModule, name: string): ReturnType<typeof inDescriptor> {
  return inDescriptor(reference, ["requires", descriptor.requires.findIndex(({ module }) => module === name)], name);
}

function describeTangle(
  sources: Sources,
  tangle: readonly ResolvedModule[],
  loops: readonly Diagnostic[],
  given: ReadonlySet<string>,
): FoldedDiagnostic {
  const first = loops[0]!;
  if (tangle.length === 1) return first;
  const edges = new Map(loops.flatMap((loop) => loop.edges!.map((edge) => [edge.join(" "), edge])));
  const links = tangle.flatMap((from) => {
    const importsOf = importsFrom(sources, from);
    return loopEdgesOf(from).flatMap((to): Link | [] => {
      if (!tangle.includes(to)) return [];
      const key = `${from.name} ${to.name}`;
      const imports = importsOf.get(to.reference.root) ?? [];
      // A requirement counts too, so that of two cuts with as many imports the shorter wins.
      const weight = 0.5 + imports.filter(({ isTest }) => !isTest).length;
      return { from, to, imports, weight: edges.has(key) && !given.has(key) ? weight : Infinity };
    });
  });
  const cut = lightCut<ResolvedModule, Link>(links);
  const [lightest] = cut;
  if (!lightest) return first;

  const evidence = cut.map((link) => `${link.from.name} -> ${link.to.name}, ${evidenceFor(sources, link)}`);
  const isFew = cut.length <= FEW;
  const advice = {
    hint: `remove ${isFew ? evidence.join("; and ") : "the requirements listed here"}. ${remedyFor(cut)}`,
    ...(!isFew && { details: evidence }),
    cut: cut.map(({ from, to }) => [from.name, to.name] as const),
  };
  if (loops.length === 1 && edges.size <= tangle.length) return { ...first, ...advice };

  const names = tangle.map(({ name }) => name);
  const members =
    names.length > MOST_NAMES ? [...names.slice(0, MOST_NAMES - 1), `${names.length - MOST_NAMES + 1} more`] : names;
  const outcome = links.some(({ weight }) => weight === Infinity) ? "leaves only accepted loops" : "unties it";
  const folded: FoldedDiagnostic = {
    code: first.code,
    severity: first.severity,
    message: `requirements form a tangle of loops among ${listed(members)}; removing ${cut.length} of its ${links.length} requirements ${outcome}`,
    ...advice,
    ...requirementPlace(lightest.from, lightest.to.name),
    edges: [...edges.values()],
  };
  return withPositions(sources.graph.project.root, [folded])[0]!;
}

/** By the root of the module that they land in. */
function importsFrom(sources: Sources, module: ResolvedModule): Map<string, ImportSite[]> {
  const sites = new Map<string, ImportSite[]>();
  for (const { importer, imports } of sources.filesOf(module)) {
    for (const { landings, scanned, isTypeOnly } of imports) {
      const site = { file: importer.file, offset: scanned.start, isTest: importer.isTest, isTypeOnly };
      const roots = new Set(landings.flatMap((landing) => (landing.kind === "module" ? landing.reference.root : [])));
      for (const root of roots) if (!sites.get(root)?.push(site)) sites.set(root, [site]);
    }
  }
  return sites;
}

function evidenceFor({ graph: { project } }: Sources, { imports }: Link): string {
  const shipped = imports.filter(({ isTest }) => !isTest);
  if (imports.length === 0) return "which no import needs";
  if (shipped.length === 0) return 'which only tests import, so that "test": true would do';
  const places = shipped
    .sort((a, b) => compareText(a.file, b.file) || a.offset - b.offset)
    .slice(0, MOST_PLACES)
    .map(({ file, offset }) => {
      const text = unlessFaulty(() => readSource(file));
      return placeOf({ file: project.label(file), ...(text && new PositionIndex(text).at(offset)) });
    });
  const more = shipped.length > places.length ? ", …" : "";
  const noun = shipped.every(({ isTypeOnly }) => isTypeOnly) ? "type-only import" : "import";
  return `with ${counted(shipped.length, noun)} (${places.join(", ")}${more})`;
}

function remedyFor(cut: readonly Link[]): string {
  const shipped = cut.flatMap(({ imports }) => imports.filter(({ isTest }) => !isTest));
  if (shipped.length === 0) return "No code has to move";
  const general = "Move what the modules share into a new one, or turn the edge into a service";
  if (!shipped.every(({ isTypeOnly }) => isTypeOnly)) return general;
  const isAllowed = cut[0]!.from.configuration.constraints.allowsStaticLoops;
  const setting = isAllowed ? "" : ', with "cycles": { "except": ["static"] } in mortise.config.json';
  return `${general}; for types, "static": true will do too${setting}`;
}
