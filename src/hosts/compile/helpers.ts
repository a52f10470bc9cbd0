// Helpers are written into the file that needs them: an import would have to be installed, and allowed.
// They go at the end, as hoisted functions, so that no position moves and they work early in a cycle.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** Where a variable of this name is in scope, `import x = require()` in an ES module calls it. */
export const REQUIRE_OVERRIDE = "__mortise_require__";

export function inlineHelpers(code: string, names: readonly string[]): string {
  for (const name of names) {
    const alias = `babelHelpers$${name}`;
    code = code.replaceAll(`babelHelpers.${name}(`, () => `${alias}(`);
    code += `\nfunction ${alias}(...args) { return (${alias}.helper ??= ${helperExpression(name)})(...args); }\n`;
  }
  return code;
}

function helperExpression(name: string): string {
  // mortise-ignore dynamic-import: one of the helpers of @oxc-project/runtime
  const file = createRequire(import.meta.url).resolve(`@oxc-project/runtime/helpers/${name}`);
  const body = readFileSync(file, "utf8")
    // Node would take these for exports of the file that the helper is written into.
    .replaceAll("module.exports", "helper.value")
    .replace(/require\("\.\/(\w+)\.js"\)/g, (_, other: string) => helperExpression(other));
  return `((helper) => {\n${body}\nreturn helper.value; })({})`;
}

/** Gives an ES module the `require` that its `import x = require()` has become. */
export function supplyRequire(code: string, source: string): string {
  const call = /^(\s*(?:export )?(?:const|var) [^\s=]+ = )require\(/gm;
  const names = [...source.matchAll(/\bimport\s+([^\s=]+)\s*=\s*require\s*\(/g)].map((match) => match[1]);
  if (names.length === 0) return code;
  // An alias of the same length, which leaves the file's own `require`, or its lack of one, as it is.
  const renamed = code.replace(call, (whole, head: string) =>
    names.some((name) => head.endsWith(` ${name} = `)) ? `${head}$equire(` : whole,
  );
  return `${renamed}
function $equire(id) {
  if (typeof ${REQUIRE_OVERRIDE} === "function") return ${REQUIRE_OVERRIDE}(id);
  return globalThis.process.getBuiltinModule("node:module").createRequire(import.meta.url)(id);
}
`;
}
