import type { Drawing, ModuleDescription } from "../inspect/portable/index.js";

/** What the page hands to the code in browser/, as JSON in the element with the id "data". */
export interface PageData {
  readonly title: string;
  readonly drawing: Drawing;
  readonly modules: readonly ModuleDescription[];
}
