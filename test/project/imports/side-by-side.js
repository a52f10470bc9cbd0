// Many small workspaces in one project, so that one process serves them all. In a case, LIB and OTHER stand for the names
// of its modules: `app` requires `lib`, `lib` exports only its index, and nobody requires `other`.
import { link } from "../../support/project.js";

const base = {
  "app/module-info.json": { name: "APP", requires: ["LIB"] },
  "lib/module-info.json": { name: "LIB", version: "2.0.0", exports: { ".": "./src/index.ts" } },
  "lib/src/index.ts": 'export default "index";',
  "lib/src/secret.ts": 'export default "secret";',
  "other/module-info.json": { name: "OTHER", exports: { ".": "./index.ts" } },
  "other/index.ts": 'export default "other";',
};

/** The files of all cases, those of each in the folder `case<index>`. */
export function sideBySide(filesOfCases) {
  const entries = filesOfCases.flatMap((files, index) => {
    const named = (text) => text.replace(/\b(APP|LIB|OTHER)\b/g, (name) => name.toLowerCase() + index);
    return Object.entries({ ...base, ...files }).map(([path, content]) => [
      `case${index}/${named(path)}`,
      content[link.target] ? content : named(typeof content === "string" ? content : JSON.stringify(content)),
    ]);
  });
  return { "package.json": { private: true, type: "module" }, ...Object.fromEntries(entries) };
}

export const installed = (folder, name, source, fields = {}) => ({
  [`${folder}/node_modules/${name}/package.json`]: { name, version: "1.0.0", ...fields },
  [`${folder}/node_modules/${name}/index.js`]: source,
});
export const paths = (mapping, more = {}) => ({ compilerOptions: { paths: mapping }, ...more });
export const manifest = (fields) => ({ "app/package.json": { type: "module", ...fields } });
