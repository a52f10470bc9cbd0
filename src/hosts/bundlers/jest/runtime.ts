// What "mortise" stands for under Jest. It is built as CommonJS, so `require` is the test file's own.
/* eslint-disable @typescript-eslint/no-require-imports */
import { testing } from "../runtime/index.js";
import type { TestAnswer } from "../runtime/testing.js";

export {
  Configuration,
  defineProvider,
  defineService,
  ModuleFinder,
  MortiseError,
  ResolutionError,
} from "../runtime/index.js";

// mortise-ignore dynamic-import: the resolver writes the file that is asked for
export const { moduleOf, boot, enter, leave } = testing((specifier) => require(specifier) as TestAnswer);
