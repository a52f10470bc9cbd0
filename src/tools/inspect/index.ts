export { formatDot } from "./formats/dot.js";
export { formatMermaid, mermaidExcess } from "./formats/mermaid.js";
export { formatModule, formatModuleList } from "./formats/module-text.js";
export { formatChain, formatDependents, formatService } from "./formats/why-text.js";
export { Inspection } from "./inspection.js";
export { explainChain, explainDependents } from "./models/chain.js";
export { describeModule, summarizeModule } from "./models/description.js";
export { drawProject } from "./models/drawing.js";
export { explainService } from "./models/service.js";
export {
  collapse,
  excerptAround,
  excerptFromTop,
  groupsOf,
  isGrouping,
  withoutImpliedEdges,
} from "./portable/index.js";
export type { Drawing } from "./portable/index.js";
