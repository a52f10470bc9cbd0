import { parse } from "../../project/syntax/index.js";
import { nameHint, starHint } from "./export-hints.js";
import { FUNCTION_BODY_NAMES as names, toFunctionBody } from "./function-body.js";
import type { Mappings } from "./source-map.js";

// Imports follow tsc's esModuleInterop: what isn't marked as an ES module is its own default export.
// Without that option, `import * as f` of an exported function is called, so a function's view can be.
const PRELUDE = `"use strict";
const ${names.exports} = exports;
const ${names.dynamicImport} = (specifier, options) => import(specifier, options);
const ${names.import} = (specifier) => {
  const value = require(specifier);
  if (value?.__esModule || value?.[Symbol.toStringTag] === "Module") return value;
  if (typeof value === "function") {
    return new Proxy(value, { get: (_, name) => (name === "default" ? value : value[name]) });
  }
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
  // The transformer has refused every other form: `await (a)` can be a call.
  if (body.isAsync) {
    const remedy = 'name it .mts, or set "type": "module" in package.json';
    const message = `${file}: a CommonJS file can't use top-level await: ${remedy}`;
    throw Object.assign(new SyntaxError(message), { code: "unparsable-file", file });
  }
  const marker =
    module.staticExports.length > 0 ? 'Object.defineProperty(exports, "__esModule", { value: true });' : "";
  const prelude = `${PRELUDE}${marker}\n`;
  const hints = [
    ...Array.from(body.exports.keys(), nameHint),
    ...body.starExports.map(({ specifier }) => starHint(specifier)),
  ];
  const [last, ...earlier] = body.maps;
  const shifted = { names: last!.names, mappings: ";".repeat(prelude.split("\n").length - 1) + last!.mappings };
  return { code: `${prelude}${body.code}\n${hints.join("\n")}\n`, maps: [shifted, ...earlier] };
}
