import { compareText } from "../../../core/diagnostics/index.js";
import { shortestPath } from "../../../core/graph/index.js";
import type { ResolvedModule } from "../../../core/graph/index.js";
import type { Inspection } from "../inspection.js";
import type { Reading } from "../portable/index.js";

/** The modules that `reader` reads, those that it requires itself first. */
export function readsOf(inspection: Inspection, reader: ResolvedModule): Reading[] {
  return readingsAmong(inspection, (other) => readingOf(reader, other));
}

/** The modules that read `module`, those that require it themselves first. */
export function readersOf(inspection: Inspection, module: ResolvedModule): Reading[] {
  return readingsAmong(inspection, (other) => readingOf(other, module));
}

interface Way {
  readonly through: readonly ResolvedModule[];
  readonly testsOnly: boolean;
}

function readingsAmong(inspection: Inspection, wayFor: (other: ResolvedModule) => Way | undefined): Reading[] {
  const readings = inspection.modules.flatMap((other): Reading | [] => {
    const way = wayFor(other);
    if (!way) return [];
    const through = way.through.map((module) => inspection.idOf(module));
    return { module: inspection.idOf(other), through, testsOnly: way.testsOnly };
  });
  return readings.sort((a, b) => a.through.length - b.through.length || compareText(a.module, b.module));
}

/** Whether it reads is the resolver's word. Only the way is looked for here. */
function readingOf(reader: ResolvedModule, read: ResolvedModule): Way | undefined {
  const testsOnly = !reader.reads.has(read);
  if (read === reader || (testsOnly && reader.readEdge(read.name, true)?.target !== read)) return undefined;
  const passedOnBy = (module: ResolvedModule): ResolvedModule[] =>
    module.edges.flatMap(({ requirement, target }) => {
      const counts = module === reader ? testsOnly || !requirement.test : requirement.transitive;
      return counts && target ? [target] : [];
    });
  return { through: shortestPath(reader, read, passedOnBy)!.slice(1, -1), testsOnly };
}
