// What the explorer shares with the commands. It runs in a browser too, so this folder imports nothing outside itself.
export type {
  Binding,
  ModuleDescription,
  ModuleSummary,
  Problem,
  ProviderStanding,
  Reading,
  Source,
  DescribedExport,
  DescribedProvision,
  DescribedRequirement,
} from "./description.js";
export { EDGE_MEANINGS, hasError, isRequirement, shortServiceName } from "./drawing.js";
export type { Drawing, DrawnEdge, DrawnNode, EdgeKind } from "./drawing.js";
export { excerptAround, excerptFromTop, reach } from "./excerpt.js";
export { withoutImpliedEdges } from "./reduction.js";
export { modifiersOf, NODE_NOTES, ORIGIN_NOTES, RESOLUTION_NOTES, termsOf } from "./wording.js";
