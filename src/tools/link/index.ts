export { planImage } from "./plan-image.js";
export { formatSummary } from "./summary-text.js";
