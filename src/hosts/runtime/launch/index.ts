// The three ways to start: as a library, as the command, and ahead of a script.
export { boot } from "./boot.js";
export { preload } from "./preload.js";
export { run } from "./run.js";
