export { narrowLayers, needsOf, rejectUnlayered } from "./narrowing.js";
export { ProviderChoice } from "./provider-choice.js";
