import { extname } from "node:path";
import type { Program } from "oxc-parser";
import { parse } from "../syntax/index.js";

export type Format = "module" | "commonjs";

const COMMONJS_USE = /\b(require\s*[(.]|module\.exports\b|exports\.|__dirname\b|__filename\b)/;

/** How a JavaScript, TypeScript or JSX file runs, given the "type" of its package.json. */
export function detectFormat(file: string, source: string, packageType?: Format): Format {
  const extension = extname(file);
  if (extension === ".mjs" || extension === ".mts") return "module";
  if (extension === ".cjs" || extension === ".cts") return "commonjs";
  if (packageType === "module") return "module";
  const isPlain = !/^\.(tsx?|jsx)$/.test(extension);
  if (isPlain && packageType) return packageType;

  const parsed = parse(file, source, { sourceType: "unambiguous", ...(isPlain && { lang: "js" }) });
  if (isPlain) return parsed.module.hasModuleSyntax ? "module" : "commonjs";

  const { body } = parsed.program;
  if (body.some(({ type }) => type === "TSExportAssignment")) return "commonjs";
  if (parsed.module.importMetas.length > 0) return "module";
  if (packageType) return packageType;
  if (body.some(importsOrExportsValue)) return "module";
  // Importing or exporting only types commits a file to neither format.
  return parsed.module.hasModuleSyntax && !COMMONJS_USE.test(source) ? "module" : "commonjs";
}

function importsOrExportsValue(statement: Program["body"][number]): boolean {
  switch (statement.type) {
    case "ImportDeclaration":
      return statement.importKind !== "type";
    case "ExportAllDeclaration":
    case "ExportNamedDeclaration":
      return statement.exportKind !== "type";
    default:
      return statement.type === "ExportDefaultDeclaration";
  }
}
