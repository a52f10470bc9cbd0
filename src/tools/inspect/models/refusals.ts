import { listed, quoted } from "../../../core/diagnostics/index.js";
import { describeBreach, isOpenTo } from "../../../core/graph/index.js";
import type { ImportTarget, ResolvedModule } from "../../../core/graph/index.js";
import type { Inspection } from "../inspection.js";

/** Why one module may not import something, whatever it requires. */
export interface Refusal {
  readonly from: string;
  readonly to: string;
  readonly code: "forbidden" | "layer-violation" | "not-exported";
  readonly reason: string;
  /** For a constraint: its place in the project file's list, and the imports that it doesn't hold for. */
  readonly constraint?: number;
  readonly except?: readonly ("tests" | "types")[];
}

/** All that keeps `importer` from `target`, which is called `to`. */
export function refusalsOf(
  inspection: Inspection,
  importer: ResolvedModule,
  to: string,
  target: ImportTarget,
): Refusal[] {
  const { constraints } = inspection.graph;
  const from = inspection.idOf(importer);
  const refusals = constraints.breachesOf(importer.reference, target).map((breach): Refusal => {
    const { index, settings } = breach.constraint;
    const reason = `it is forbidden by ${describeBreach(breach)}`;
    return { from, to, code: "forbidden", reason, constraint: index, except: settings.except };
  });
  if (target.kind !== "module" || target.reference.root === importer.reference.root) return refusals;

  const { reference } = target;
  const { name, exports } = reference.descriptor;
  if (!importer.configuration.findModule(name)) {
    const [own, other] = [importer, inspection.graph.moduleAt(reference)!].map((each) =>
      quoted(inspection.layerOf(each)),
    );
    refusals.push({
      from,
      to,
      code: "layer-violation",
      reason: `it is in layer ${other}, which is no ancestor of ${own}`,
    });
  } else if (!reference.broken && !exports.some((entry) => isOpenTo(entry, reference, importer))) {
    const friends = [...new Set(exports.flatMap((entry) => entry.to ?? []))];
    const reason = friends.length > 0 ? `it exports only to ${listed(friends)}` : "it exports nothing";
    refusals.push({ from, to, code: "not-exported", reason });
  }
  return refusals;
}
