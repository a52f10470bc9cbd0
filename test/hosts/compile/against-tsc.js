import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createProject, link } from "../../support/project.js";
import { linesOf } from "../runtime/support.js";
import { programs, typedPackage } from "./programs.js";

const METADATA = { experimentalDecorators: true, emitDecoratorMetadata: true };

export const setups = {
  "CommonJS as Nest has it": { options: { module: "commonjs", target: "es2021", esModuleInterop: true, ...METADATA } },
  "CommonJS by nodenext": { options: { module: "nodenext", target: "es2022", strict: true } },
  "ES modules": { type: "module", options: { module: "nodenext", target: "es2022", strict: true } },
  "ES modules with metadata": { type: "module", options: { module: "nodenext", target: "es2020", ...METADATA } },
};

/**
 * Runs every program that suits the setup from source, cold and from the cache, and as the `tsc` in `typescript` builds it.
 * Without `isInstalled` the project only lists that TypeScript, as after an install for production.
 */
export function assertLikeTsc(t, { type, options }, typescript, isInstalled = true) {
  const { version } = JSON.parse(readFileSync(join(typescript, "package.json"), "utf8"));
  const chosen = Object.entries(programs).filter(
    ([, { only, decorators, since = 0 }]) =>
      (!only || only === (type ?? "commonjs")) &&
      (!decorators || decorators === (options.experimentalDecorators ? "experimental" : "standard")) &&
      since <= Number.parseFloat(version),
  );
  const sources = chosen.flatMap(([, files], index) =>
    Object.entries(files).flatMap(([file, text]) => (file.includes(".") ? [[`src/${index}/${file}`, text]] : [])),
  );
  const main = (folder) => `globalThis.show = (...values) => console.log(JSON.stringify(values));
    for (const [index, name] of ${JSON.stringify(chosen.map(([name]) => name))}.entries()) {
      console.log(name);
      const loaded = await import(\`./${folder}/\${index}/main.js\`);
      await (await loaded.default)?.default;
    }`;
  const common = { outDir: "out", rootDir: "src", lib: ["es2022"], types: [], jsx: "react", jsxFactory: "h" };
  const project = createProject(t, {
    "package.json": { type, dependencies: { typed: "1" }, devDependencies: { typescript: version } },
    "module-info.json": { name: "app", main: "./source.mjs" },
    "tsconfig.json": { compilerOptions: { ...common, ...options }, include: ["src"] },
    "src/show.d.ts": "declare function show(...values: unknown[]): void;",
    "source.mjs": main("src"),
    "built.mjs": main("out"),
    ...(isInstalled && { "node_modules/typescript": link(typescript) }),
    ...typedPackage,
    ...Object.fromEntries(sources),
  });

  const [cold, warm] = [1, 2].map(() => linesOf(project.mortise("run", "app")));
  // Some programs have errors of type on purpose, and tsc builds them all the same.
  const { stdout } = project.node([join(typescript, "bin/tsc")]);
  assert.doesNotMatch(stdout, /error TS[156]\d{3}:/);
  const built = linesOf(project.node(["built.mjs"]));
  assert.ok(built.length > 2 * chosen.length);
  assert.deepEqual(cold, built);
  assert.deepEqual(warm, built);
}

export function assertRefusesToGuess(t, typescript) {
  const decorated = (specifier, type) =>
    `import type { Id } from "${specifier}";\nclass Row { @(() => {}) id!: ${type}; }`;
  const project = createProject(t, {
    "package.json": { type: "module" },
    "module-info.json": { name: "app", main: "./main.js" },
    "tsconfig.json": { compilerOptions: { module: "nodenext", lib: ["es5"], ...METADATA } },
    "ambient.d.ts": 'declare module "ambient" { export type Id = number; }',
    "declared.ts": decorated("ambient", "Id"),
    "argument.ts": decorated("absent", "Array<Id>"),
    "lost.ts": decorated("absent", "Id | null"),
    "main.js": `await import("./declared.ts");
      await import("./argument.ts");
      await import("./lost.ts").catch(({ code, message }) => console.log(code, message));`,
    "node_modules/typescript": link(typescript),
  });
  const [line] = linesOf(project.mortise("run", "app"));
  assert.match(
    line,
    /^unparsable-file .*lost.ts:1:25: decorator metadata needs the type Id, but "absent" can't be found: .*mortise link/,
  );
}
