#!/usr/bin/env node
// Writes a synthetic workspace for benchmarks, with the same boundary rules
// spelled for mortise, dependency-cruiser and rev-dep.
//
//   node make-workspace.js DIR [--modules 200] [--files 30] [--seed 1] [--planted 20] [--js | --ts]
//
// Default: TypeScript sources of about 90 lines, for `check`. With --js: runnable
// ES modules and an `app` module that imports them all, for start-up time. With --ts:
// the same in TypeScript, as Node can run it by stripping the types.
// DIR/planted.json lists the illegal imports that a correct checker reports.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    modules: { type: "string", default: "200" },
    files: { type: "string", default: "30" },
    seed: { type: "string", default: "1" },
    planted: { type: "string", default: "20" },
    js: { type: "boolean", default: false },
    ts: { type: "boolean", default: false },
  },
});
const [root] = positionals;
if (!root) throw new Error("usage: make-workspace.js DIR [options]");
const moduleCount = Number(values.modules);
const fileCount = Number(values.files);
const ext = values.js ? "js" : "ts";
const isRunnable = values.js || values.ts;
const importedExt = values.ts ? "ts" : "js";

let state = Number(values.seed) >>> 0;
function below(n) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * n);
}
function write(path, content) {
  const file = join(root, path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, typeof content === "string" ? content : `${JSON.stringify(content, null, 2)}\n`);
}
const typed = (text) => (values.js ? "" : text);

function body(id) {
  let text = typed(`export interface Row${id} {\n  id: string;\n  total: number;\n  tags: readonly string[];\n}\n\n`);
  for (let k = 0; k < 6; k++) {
    text += `/** Groups the rows by tag; the word import here is only prose. */
export function group${id}_${k}(rows${typed(`: Row${id}[]`)}, limit = ${below(1000)}) {
  const byTag = new Map${typed("<string, number>")}();
  for (const row of rows) {
    if (!/^[a-z]+\\/\\d+$/.test(row.id) || row.total / 2 > limit) continue;
    for (const tag of row.tags) {
      byTag.set(\`\${tag}:\${row.id}\`, (byTag.get(tag) ?? 0) + row.total);
    }
  }
  return [...byTag].sort((a, b) => b[1] - a[1]).slice(0, limit);
}

`;
  }
  return `${text}export const value${id} = ${below(1000)};\n`;
}

const names = Array.from({ length: moduleCount }, (_, m) => `m${m}`);
const requires = names.map((_, m) => [...new Set(Array.from({ length: Math.min(m, 5) }, () => below(m)))]);

const planted = new Map();
while (!isRunnable && planted.size < Number(values.planted)) {
  const m = 10 + below(moduleCount - 10);
  const stranger = below(m);
  if (requires[m].includes(stranger)) continue;
  const file = `modules/m${m}/src/f${below(fileCount)}.ts`;
  planted.set(
    file,
    planted.size % 2
      ? { file, code: "not-readable", specifier: `@bench/m${stranger}` }
      : { file, code: "not-exported", specifier: `../../m${requires[m][0]}/src/f0.js` },
  );
}

mkdirSync(join(root, "node_modules/@bench"), { recursive: true });
function writeModule(name, required, descriptor) {
  const packages = required.map((d) => `@bench/m${d}`);
  write(`modules/${name}/module-info.json`, {
    name: `@bench/${name}`,
    version: "1.0.0",
    requires: packages,
    ...descriptor,
  });
  write(`modules/${name}/package.json`, {
    name: `@bench/${name}`,
    version: "1.0.0",
    type: "module",
    exports: descriptor.exports,
    dependencies: Object.fromEntries(packages.map((p) => [p, "*"])),
  });
  symlinkSync(`../../modules/${name}`, join(root, "node_modules/@bench", name));
}

for (const [m, name] of names.entries()) {
  writeModule(name, requires[m], { exports: { ".": `./src/index.${ext}` } });
  let index = "";
  for (let f = 0; f < fileCount; f++) {
    const file = `modules/${name}/src/f${f}.${ext}`;
    const lines = new Set();
    for (let k = 0; k < Math.min(f, 3); k++) {
      const sibling = below(f);
      lines.add(`import { value${m}_${sibling} } from "./f${sibling}.${importedExt}";`);
    }
    for (let k = 0; k < Math.min(requires[m].length, 2); k++) {
      const d = requires[m][below(requires[m].length)];
      lines.add(`import { value${d}_0 } from "@bench/m${d}";`);
    }
    const used = [...lines].map((line) => line.split(" ")[2]);
    if (planted.has(file)) lines.add(`import * as illegal from "${planted.get(file).specifier}";`);
    write(
      file,
      `${[...lines].join("\n")}\n\n${body(`${m}_${f}`)}export const inputs${m}_${f} = () => [${used.join(", ")}];\n`,
    );
    index += `export * from "./f${f}.${importedExt}";\n`;
  }
  write(`modules/${name}/src/index.${ext}`, index);
}

if (isRunnable) {
  writeModule("app", [...names.keys()], { main: `./main.${ext}` });
  const imports = names.map((name, m) => `import { value${m}_0 } from "@bench/${name}";`);
  write(
    `modules/app/main.${ext}`,
    `${imports.join("\n")}\nconsole.log(${names.map((_, m) => `value${m}_0`).join(" + ")});\n`,
  );
}

write("package.json", { name: "bench", private: true, type: "module", workspaces: ["modules/*"] });
write("tsconfig.json", { compilerOptions: { module: "nodenext", noEmit: true }, include: ["modules"] });
write("planted.json", [...planted.values()]);

const allowed = (m) => [`modules/m${m}/`, ...requires[m].map((d) => `modules/m${d}/src/index.ts`)];
write(".dependency-cruiser.json", {
  forbidden: names.map((name, m) => ({
    name,
    severity: "error",
    from: { path: `^modules/${name}/` },
    to: { path: "^modules/", pathNot: allowed(m).map((p) => `^${p}`) },
  })),
  options: {
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "default"] },
  },
});
write("rev-dep.config.json", {
  configVersion: "1.0",
  rules: [
    {
      path: ".",
      // rev-dep reports an import of an undeclared workspace package as unresolved.
      unresolvedImportsDetection: { enabled: true },
      moduleBoundaries: names.map((name, m) => ({
        name,
        pattern: `modules/${name}/**`,
        allow: allowed(m).map((p) => (p.endsWith("/") ? `${p}**` : p)),
      })),
    },
  ],
});
