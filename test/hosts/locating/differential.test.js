// The judges are plain Node and TypeScript. SEED and WORLDS try others than the usual ones.
import assert from "node:assert/strict";
import { relative } from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { createProject } from "../../support/project.js";
import { register } from "../runtime/support.js";
import { randomWorlds, unreadOwnerOf } from "./worlds.js";

const { files, worlds } = randomWorlds(Number(process.env.SEED ?? 10), Number(process.env.WORLDS ?? 10));
const REFUSALS = ["not-readable", "not-exported"];

test("on random packages, exports, imports and tsconfigs", async (t) => {
  const project = createProject(t, files);
  function outcomesOf(flags, env) {
    const { status, stdout, stderr } = project.node(["--no-deprecation", ...flags, "main.mjs"], { env });
    assert.equal(status, 0, stderr.slice(-2000));
    return JSON.parse(stdout);
  }
  const findings = new Map();
  for (const found of project.check("--no-cache").diagnostics) {
    const place = `${found.file}:${found.line}`;
    findings.set(place, [...(findings.get(place) ?? []), found]);
  }
  const isJudged = (place, owner) =>
    findings.get(place)?.some(({ code, message }) => code === "not-readable" && message.includes(` imports ${owner},`));
  const imports = worlds.flatMap((world) =>
    ["imports.mjs", "requires.cjs"].flatMap((name) =>
      world.specifiers.map((specifier, index) => {
        const file = `${world.app}/${name}`;
        return { world, specifier, place: `${file}:${index + 1}`, in: (outcomes) => outcomes[file][index] };
      }),
    ),
  );
  /** `faultOf` gives text for what is wrong, and nothing where it had nothing to compare. */
  function expectNoFault(items, faultOf, fewest) {
    const results = items.map((item) => ({ item, fault: faultOf(item) })).filter(({ fault }) => fault !== undefined);
    const faults = results
      .filter(({ fault }) => fault)
      .map(({ item, fault }) => `${item.place} ${item.specifier}: ${fault}`);
    assert.deepEqual(faults.slice(0, 12), []);
    assert.ok(results.length >= fewest, `only ${results.length} were compared`);
  }

  const plain = outcomesOf([]);
  const enforced = outcomesOf(["--import", register]);

  await t.test("what Node loads is loaded, or refused as check foretold", () => {
    expectNoFault(
      imports,
      (item) => {
        const [{ file }, ours] = [item.in(plain), item.in(enforced)];
        if (!file) return undefined;
        if (!REFUSALS.includes(ours.code)) return ours.file !== file && `${ours.file ?? ours.code}, and not ${file}`;
        return !findings.get(item.place)?.some(({ code }) => code === ours.code) && `check has no ${ours.code}`;
      },
      150,
    );
  });

  await t.test("no file of a module that isn't read is loaded, and check judges the one that Node would", () => {
    expectNoFault(
      imports,
      (item) => {
        const [{ file }, ours] = [item.in(plain), item.in(enforced)];
        if (ours.file && unreadOwnerOf(item.world, ours.file)) return `${ours.file} was loaded`;
        const owner = file && unreadOwnerOf(item.world, file);
        return owner ? !isJudged(item.place, owner) && `${file} is not judged` : undefined;
      },
      50,
    );
  });

  await t.test(
    "without the rule it is Node's file under Node's flags, and none where Node's conditions give none",
    () => {
      const flags = ["--no-addons", "--conditions", "special"];
      const [theirs, ours] = [outcomesOf(flags), outcomesOf([...flags, "--import", register], { MORTISE_WARN: "1" })];
      expectNoFault(
        imports,
        (item) => {
          const [{ file, code }, our] = [item.in(theirs), item.in(ours)];
          if (file) return our.file !== file && `${our.file ?? our.code}, and not ${file}`;
          const { tsconfig, described, lib } = item.world.drawn;
          const isEntry =
            item.specifier === item.world.lib && lib.exports && !Object.keys(lib.exports)[0]?.startsWith(".");
          const isOnlyNodes =
            (isEntry && !described && Object.keys(lib.exports).length > 0) || item.specifier.startsWith("#");
          const isClosed =
            /NOT_EXPORTED|NOT_DEFINED/.test(code) && isOnlyNodes && !tsconfig && !our.file?.includes("/lib");
          return isClosed ? (our.file ?? false) && `${our.file} was loaded` : undefined;
        },
        150,
      );
    },
  );

  await t.test("what TypeScript finds is among what check judges", () => {
    const typed = worlds.flatMap((world) => {
      const written = world.drawn.tsconfig ? JSON.parse(project.read(`${world.app}/tsconfig.json`)) : {};
      const { options } = ts.parseJsonConfigFileContent(written, ts.sys, project.path(world.app));
      return world.specifiers.flatMap((specifier, index) =>
        [ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS].map((mode) => {
          const importer = project.path(`${world.app}/typed.ts`);
          const { resolvedModule } = ts.resolveModuleName(
            specifier,
            importer,
            options,
            ts.sys,
            undefined,
            undefined,
            mode,
          );
          const file = resolvedModule && relative(project.root, resolvedModule.resolvedFileName).replaceAll("\\", "/");
          return { world, specifier, file, place: `${world.app}/typed.ts:${index + 1}` };
        }),
      );
    });
    expectNoFault(
      typed,
      ({ world, file, place }) => {
        const owner = file && unreadOwnerOf(world, file);
        return owner ? !isJudged(place, owner) && `${file} is not judged` : undefined;
      },
      100,
    );
  });
});
