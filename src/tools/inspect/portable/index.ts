// What the explorer shares with the commands. It runs in a browser too, so this folder imports nothing outside itself.
export type {
  Binding,
  ModuleDescription,
  ModuleSummary,
  Problem,
  ProviderStanding,
  Reading,
  Source,
  DescribedConstraint,
  DescribedExport,
  DescribedProvision,
  DescribedRequirement,
} from "./description.js";
export { collapse, idOfGroup } from "./collapse.js";
export { EDGE_MEANINGS, hasError, isForbidden, isRequirement, shortServiceName } from "./drawing.js";
export type { Drawing, DrawnEdge, DrawnNode, EdgeKind } from "./drawing.js";
export { excerptAround, excerptFromTop, reach, withoutImpliedEdges } from "./excerpt.js";
export { groupingsOf, groupsOf, isGrouping } from "./grouping.js";
export type { Group, Grouping } from "./grouping.js";
export {
  clausesOf,
  declaredFacts,
  detailOf,
  EXCEPTIONS,
  modifiersOf,
  opennessOf,
  ORIGIN_NOTES,
  RESOLUTION_NOTES,
  termsOf,
} from "./wording.js";
