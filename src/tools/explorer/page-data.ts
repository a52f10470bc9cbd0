import type { Drawing, Grouping, ModuleDescription } from "../inspect/portable/index.js";

/** What the page hands to the code in browser/, as JSON in the element with the id "data". */
export interface PageData {
  readonly title: string;
  readonly drawing: Drawing;
  /** What `--group` asks the page to open on. */
  readonly grouping?: Grouping;
  readonly modules: readonly ModuleDescription[];
}
