import { parse } from "../syntax/index.js";
import { FUNCTION_BODY_NAMES as names, toFunctionBody } from "./function-body.js";
import type { Mappings } from "./source-map.js";

// Imports follow tsc's esModuleInterop: what isn't marked as an ES module is its own default export.
const PRELUDE = `"use strict";
const ${names.exports} = exports;
const ${names.dynamicImport} = (specifier, options) => import(specifier, options);
const ${names.import} = (specifier) => {
  const value = require(specifier);
  if (value?.__esModule || value?.[Symbol.toStringTag] === "Module") return value;
  const view = { default: value };
  if (Object(value) !== value) return view;
  for (const name of Object.getOwnPropertyNames(value)) {
    const enumerable = Object.prototype.propertyIsEnumerable.call(value, name);
    if (name !== "default") Object.defineProperty(view, name, { enumerable, get: () => value[name] });
  }
  return Object.setPrototypeOf(view, value);
};
const ${names.exportAll} = (from) => {
  for (const name of Object.keys(from)) {
    if (name === "default" || Object.hasOwn(exports, name)) continue;
    Object.defineProperty(exports, name, { enumerable: true, get: () => from[name] });
  }
};
`;

/** Turns the import and export statements that are left in a CommonJS file into require() and exports. */
export function toCommonJs(file: string, compiled: string): { code: string; maps: Mappings[] } {
  // The transformer adds this where it has removed every import and export.
  const code = compiled.replace(/^export \{\};\n$(?![^])/m, "");
  if (!/^(import|export)\b/m.test(code)) return { code, maps: [] };
  const { module } = parse(file, code, { lang: "js", sourceType: "module" });
  if (!module.hasModuleSyntax) return { code, maps: [] };

  const body = toFunctionBody(file, code);
  if (body.isAsync || module.importMetas.length > 0) {
    const what = body.isAsync ? "top-level await" : "import.meta";
    const message = `${file}: a CommonJS file can't use ${what}: name it .mts, or set "type": "module" in package.json`;
    throw Object.assign(new SyntaxError(message), { code: "unparsable-file", file });
  }
  const marker =
    module.staticExports.length > 0 ? 'Object.defineProperty(exports, "__esModule", { value: true });' : "";
  const prelude = `${PRELUDE}${marker}\n`;
  // Never run: Node reads the names that an ES module may import from these statements.
  const hints = [
    ...[...body.exports.keys()].map((name) => `0 && (exports[${JSON.stringify(name)}] = 0);`),
    ...body.starExports.map(({ specifier }) => `0 && __exportStar(require(${JSON.stringify(specifier)}));`),
  ];
  const [last, ...earlier] = body.maps;
  const shifted = { names: last!.names, mappings: ";".repeat(prelude.split("\n").length - 1) + last!.mappings };
  return { code: `${prelude}${body.code}\n${hints.join("\n")}\n`, maps: [shifted, ...earlier] };
}
