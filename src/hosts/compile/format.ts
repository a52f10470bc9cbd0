import { extname } from "node:path";
import type { Program } from "oxc-parser";
import { formatOfExtension, hasCompiledExtension } from "../../core/descriptor/index.js";
import { parse } from "../../project/syntax/index.js";
import { buildsCommonJs, type CompilerOptions, type Format } from "./settings.js";

const COMMONJS_USE = /\b(require\s*[(.]|module\.exports\b|exports\.|__dirname\b|__filename\b)/;

/** How a JavaScript, TypeScript or JSX file runs, given the "type" of its package.json and its tsconfig's options. */
export function detectFormat(
  file: string,
  source: string,
  packageType?: Format,
  options: CompilerOptions = {},
): Format {
  const fixed = formatOfExtension(file);
  if (fixed) return fixed;
  if (hasCompiledExtension(file)) return formatOfCompiled(file, source, packageType, options);
  // require() takes any extension for JavaScript, but "type" speaks only for these.
  if (packageType && [".js", ""].includes(extname(file))) return packageType;
  return parse(file, source, { sourceType: "unambiguous", lang: "js" }).module.hasModuleSyntax ? "module" : "commonjs";
}

function formatOfCompiled(
  file: string,
  source: string,
  packageType: Format | undefined,
  options: CompilerOptions,
): Format {
  if (packageType === "module") return "module";
  // Without a "type", tsc writes CommonJS under these settings. What can't be that has import.meta or top-level await.
  const isBuiltAsCommonJs = !packageType && buildsCommonJs(options);
  if (isBuiltAsCommonJs && parse(file, source, { sourceType: "commonjs" }).errors.length === 0) return "commonjs";

  const parsed = parse(file, source, { sourceType: "unambiguous" });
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
