export { formatGithub } from "./github.js";
export { formatSarif } from "./sarif.js";
export { formatText, formatTextReport } from "./text.js";
export type { TextOptions } from "./text.js";
export { formatJson, printableJson } from "./json.js";
