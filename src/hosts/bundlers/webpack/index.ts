import { checkOptions } from "../build/options.js";
import type { WebpackAdapter } from "../public-types.js";
import { WebpackBuild } from "./plugin.js";
import type { Compiler } from "./webpack-api.js";

// No arrow function: webpack's users are used to writing `new`.
const mortise: WebpackAdapter = function (given) {
  const options = checkOptions(given);
  return { apply: (compiler) => void new WebpackBuild(compiler as Compiler, options) };
};

export default mortise;
