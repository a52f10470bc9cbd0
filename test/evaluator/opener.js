// The smallest host: every file of the folder outside node_modules is the layer's own, and nothing is refused.
import { existsSync, readFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname, join, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Evaluator } from "../../src/evaluator/index.ts";

function locate(specifier, importer, kind) {
  if (isBuiltin(specifier)) return `node:${specifier.replace(/^node:/, "")}`;
  if (kind === "require" || !/^(\.|file:|data:)/.test(specifier)) {
    return pathToFileURL(createRequire(importer).resolve(specifier)).href;
  }
  const url = new URL(specifier, pathToFileURL(importer));
  if (url.protocol === "data:" || existsSync(url)) return url.href;
  throw Object.assign(new Error(`Cannot find module ${url}`), { code: "ERR_MODULE_NOT_FOUND" });
}

function nearest(name, file) {
  if (dirname(file).endsWith("node_modules")) return {};
  const candidate = join(dirname(file), name);
  if (existsSync(candidate)) return JSON.parse(readFileSync(candidate, "utf8"));
  return dirname(file) === file ? {} : nearest(name, dirname(file));
}

/** Opens a folder as a layer: `{ import(file), require(file), close() }`. */
export function open(folder, { parent, ...overrides } = {}) {
  const root = resolve(folder) + sep;
  const ownerOf = (file) => {
    const isOwn = file.startsWith(root) && !file.includes("node_modules", root.length);
    return isOwn ? evaluator : parent?.ownerOf(file);
  };
  const evaluator = new Evaluator({
    resolve(specifier, importer, kind) {
      const url = locate(specifier, importer, kind);
      return { url, evaluator: url.startsWith("file:") ? ownerOf(fileURLToPath(url)) : undefined };
    },
    readText: (file) => readFileSync(file, "utf8"),
    settingsOf: (file) => ({
      packageType: nearest("package.json", file).type,
      compilerOptions: nearest("tsconfig.json", file).compilerOptions,
    }),
    ...overrides,
  });
  const urlOf = (file) => pathToFileURL(root + file).href;
  return {
    ownerOf,
    import: (file) => evaluator.import(urlOf(file)),
    require: (file) => evaluator.require(urlOf(file)),
    close: () => evaluator.close(),
  };
}
