// An ES module as the body of a function, by oxc's module-runner transform.
//
// That transform is marked as meant for Vite only, so its output may change in any release. It is used all the same
// because it is scope-aware, takes microseconds and comes in an addon that we load anyway; Babel's SystemJS transform
// would bring dozens of packages, and esbuild a child process. In return oxc-transform is pinned to one version,
// source-edits.ts mends where it departs from the language, and tests compare the result with native loading.
// https://github.com/oxc-project/oxc/pull/9371
import { parse, transformer } from "../../../project/syntax/index.js";
import { describeModule, type ModuleShape } from "./module-shape.js";
import { editForTransform } from "./source-edits.js";
import type { Mappings } from "../source-map.js";
import { rejectErrors } from "../syntax-error.js";

/** The free variables of a function body. */
export const FUNCTION_BODY_NAMES = {
  /** An object on which the body defines a getter for each export. */
  exports: "__vite_ssr_exports__",
  /** Called with the specifier of each import and re-export, in order. Returns the namespace, not a promise. */
  import: "__vite_ssr_import__",
  exportAll: "__vite_ssr_exportAll__",
  dynamicImport: "__vite_ssr_dynamic_import__",
  meta: "__vite_ssr_import_meta__",
} as const;

export type { ModuleRequest } from "./module-shape.js";

export interface FunctionBody extends ModuleShape {
  readonly code: string;
  /** The last step first. */
  readonly maps: Mappings[];
  /** Whether it has top-level await. */
  readonly isAsync: boolean;
}

// Imports are hoisted in order, so one added at the end marks where the module's own statements begin.
const LAST_IMPORT = "mortise:end-of-imports";
const END_OF_IMPORTS = new RegExp(`const \\w+ = await ${FUNCTION_BODY_NAMES.import}\\("${LAST_IMPORT}"\\);`);
const AWAITED_IMPORT = new RegExp(`const (\\w+) = await(?= ${FUNCTION_BODY_NAMES.import}\\()`, "g");

/**
 * `pause` gives statements, on one line, for the point where imports and exports are bound and none of the module's
 * code has run. It is told the variable that holds the namespace of each request.
 */
export function toFunctionBody(file: string, source: string, pause?: (variables: string[]) => string): FunctionBody {
  const parsed = parse(file, source, { lang: "js", sourceType: "module" });
  rejectErrors(file, source, parsed.errors, "characters");
  const edited = editForTransform(source, parsed.program, FUNCTION_BODY_NAMES);
  const input = `${edited.code.replace(/^#!/, "//")}\n;import "${LAST_IMPORT}";`;
  const result = transformer().moduleRunnerTransformSync("module.mjs", input, { sourcemap: true });
  rejectErrors(file, input, result.errors, "bytes");

  const end = END_OF_IMPORTS.exec(result.code)!;
  const variables: string[] = [];
  const head = result.code
    .slice(0, end.index)
    // The module may have an `Object` of its own.
    .replace(/\bObject(?=\.defineProperty\()/g, "({}).constructor")
    .replace(AWAITED_IMPORT, (_, variable: string) => {
      variables.push(variable);
      return `let ${variable} =`;
    });
  const { names, mappings } = result.map!;
  return {
    ...describeModule(parsed.program),
    code: head + edited.setup + (pause?.(variables) ?? "") + result.code.slice(end.index + end[0].length),
    maps: [{ names, mappings }, ...edited.maps],
    isAsync: edited.hasTopLevelAwait,
  };
}
