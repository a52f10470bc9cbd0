// The service and enforcement cases for one test runner.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { ALIAS_REFUSAL, BROKEN_GRAPH, ILLEGAL } from "./cases.js";
import { assertPrinted, createDemo, errorsOfCheck, outputOf, seenUnderRun, succeeded } from "./support.js";

const vitest = (name, more = "") => ({
  packages: [name],
  header: 'import { afterAll, expect, test, vi } from "vitest";',
  mocking: (specifier, exports) => `vi.mock("${specifier}", () => (${exports}));`,
  config: (isCommonJs) => ({
    [`vitest.config.${isCommonJs ? "cjs" : "mjs"}`]: `${isCommonJs ? 'const mortise = require("mortise/vite");\nmodule.exports =' : 'import mortise from "mortise/vite";\nexport default'} {
  plugins: [mortise()],
  resolve: { alias: { hidden: process.cwd() + "/api/src/private.js" } },
  test: { testTimeout: 0, hookTimeout: 0, maxWorkers: 1, ${more} },
};`,
  }),
  // Vite's module runner awaits every file's exports, so it can't load one that exports `then`.
  files: { "french/then.js": 'export const sound = { greet: () => "THEN" };' },
  args: [`node_modules/${name}/vitest.mjs`, "run"],
  coverage: ["--coverage", "--coverage.reporter=json-summary", "--coverage.reportsDirectory=out"],
});

const jest = (settings, more) => ({
  packages: ["jest", "@babel/plugin-transform-modules-commonjs"],
  header: 'import { afterAll, expect, jest, test } from "@jest/globals";',
  config: (isCommonJs) => ({
    [`jest.config.${isCommonJs ? "cjs" : "mjs"}`]: `${isCommonJs ? 'const withMortise = require("mortise/jest");\nmodule.exports =' : 'import withMortise from "mortise/jest";\nexport default'} withMortise({
  moduleNameMapper: { "^hidden$": "<rootDir>/api/src/private.js", "[.]css$": "<rootDir>/stray/stub.js" },
  cacheDirectory: "<rootDir>/node_modules/.cache/jest", testTimeout: 240000, watchman: false, ${settings}
});`,
    ...more,
  }),
  coverage: ["--coverage", "--coverageReporters=json-summary", "--coverageDirectory=out"],
});

const JEST = ["node_modules/jest/bin/jest.js", "--runInBand"];

export const RUNNERS = {
  "Vitest 4": vitest("vitest"),
  "Vitest 5, without isolation": {
    ...vitest("vitest5", "isolate: false"),
    install: "link",
    isRecent: true,
    coverage: undefined,
  },
  "Jest, ES modules": {
    ...jest("transform: {}"),
    install: "link",
    args: ["--experimental-vm-modules", ...JEST],
    mocking: (specifier, exports) => `jest.unstable_mockModule("${specifier}", () => (${exports}));`,
  },
  "Jest, CommonJS": {
    ...jest("", { "babel.config.json": { plugins: ["@babel/plugin-transform-modules-commonjs"] } }),
    install: "pnpm",
    args: JEST,
    mocking: (specifier, exports) => `jest.mock("${specifier}", () => ({ __esModule: true, ...${exports} }));`,
  },
};

const testsOf = ({ header, mocking }, expected) => ({
  "app/greet.js": `import { moduleOf } from "mortise";
import { Greeter } from "@demo/api";

const greeters = moduleOf(import.meta).load(Greeter);

export async function greet(isLoud) {
  const greeting = (await greeters.first()).greet();
  if (isLoud) {
    return greeting.toUpperCase();
  }
  return greeting;
}
`,
  "app/a-services.test.js": `${header}
import { observe } from "./observe.js";
test("sees what it sees under run", async () => {
  expect(JSON.parse(JSON.stringify(await observe()))).toEqual(${JSON.stringify(expected)});
});`,
  "app/b-fakes.test.js": `${header}
import { boot, defineProvider } from "mortise";
import { Greeter } from "@demo/api";
import { greet } from "./greet.js";
test("fakes reach what was imported before", async () => {
  globalThis.demoEvents?.splice(0);
  for (const text of ["one", "two"]) {
    const app = await boot({ module: "@demo/app", fakes: [defineProvider(Greeter, () => ({ greet: () => text }))] });
    expect(await greet()).toBe(text);
    expect((await app.module("@demo/app").import("./greet.js")).greet).toBe(greet);
    await expect(app.module("@demo/app").import("@demo/stray")).rejects.toMatchObject({ code: "not-readable" });
    await app.close();
  }
  expect(demoEvents).not.toContain("load english");
});
afterAll(async () => expect(await greet()).toBe("FRENCH!"));
test("without them the file's own application is back", async () => expect(await greet()).toBe("FRENCH!"));
test("an unknown module is named", () => expect(boot({ module: "@demo/appp" })).rejects.toThrow('mean "@demo/app"'));`,
  "stray/activator.js":
    'import { writeFileSync } from "node:fs";\nexport const start = () => {};\nexport const stop = () => writeFileSync("stopped", "yes");',
  "stray/own.test.js": `${header}
import { boot, moduleOf } from "mortise";
test("has an application of its own module", async () => {
  expect(moduleOf(import.meta).layer.modules.map(({ name }) => name)).toEqual(["@demo/stray"]);
  await boot({ module: "@demo/stray" });
});`,
  ...(mocking && {
    "english/mock.test.js": `${header}
import { boot, defineService } from "mortise";
${mocking("./german.js", "{}")}
${mocking("./english.js", '{ English: { greet: () => "mocked" } }')}
test("the runner's mock replaces a provider", async () => {
  const app = await boot({ module: "@demo/app" });
  expect((await app.module("@demo/app").load(defineService("@demo/api#Greeter")).get("en")).greet()).toBe("mocked");
});`,
  }),
});

/** `from` is where the runner is installed, and `node` gives the Node to run it with. */
export function testRunner(name, runner, { from, node = () => process.execPath, isQuick = false } = {}) {
  const devDependencies = { vitest: "*", "@jest/globals": "*" };
  const create = (t, files) => {
    const tools = [...runner.packages, ...(runner.coverage && !isQuick ? ["@vitest/coverage-v8"] : [])];
    const manifests = ["app", "stray", "english"].map((each) => [
      `${each}/package.json`,
      { type: "module", devDependencies },
    ]);
    return createDemo(
      t,
      { ...Object.fromEntries(manifests), ...runner.files, ...files },
      { install: runner.install, tools, from },
    );
  };
  const run = (project, ...args) =>
    spawnSync(node(), [...runner.args, ...args], {
      cwd: project.root,
      encoding: "utf8",
      timeout: 240_000,
      env: { ...process.env, NODE_TEST_CONTEXT: undefined, NO_COLOR: "1" },
    });

  test(`${name}: static imports, services, fakes, mocks and coverage`, (t) => {
    const mocking = name.includes("without isolation") ? undefined : runner.mocking;
    const project = create(t, { ...runner.config(false), ...testsOf({ ...runner, mocking }, seenUnderRun(t)) });
    const coverage = isQuick ? undefined : runner.coverage;
    assert.match(
      outputOf(succeeded(run(project, ...(coverage ?? [])))),
      new RegExp(`Tests:? +${mocking ? 6 : 5} passed`),
    );
    assert.equal(project.read("stopped"), "yes");
    if (!coverage) return;
    const summary = JSON.parse(project.read("out/coverage-summary.json"));
    assert.deepEqual(summary[project.path("app/greet.js")].lines, { total: 5, covered: 4, skipped: 0, pct: 80 });
    assert.deepEqual(
      Object.keys(summary).filter((file) => /mortise(?! test)|dist/.test(file)),
      [],
    );
  });

  if (isQuick) return;

  if (name.startsWith("Vitest"))
    test(`${name}: a global set-up in a module, and an environment like a page's`, (t) => {
      const project = create(t, {
        ...vitest(runner.packages[0], 'globalSetup: "app/global.js", environment: "./page.config.js"').config(false),
        "page.config.js":
          'export default { name: "page", viteEnvironment: "client", setup: () => ({ teardown() {} }) };',
        "app/global.js":
          'import { Greeter } from "@demo/api";\nexport default () => console.log(`set up ${Greeter.id}`);',
        "app/page.test.js": `${runner.header}\nimport { moduleOf } from "mortise";
test("owner", () => expect(moduleOf(import.meta).name).toBe("@demo/app"));`,
      });
      assert.match(outputOf(succeeded(run(project))), /set up @demo\/api#Greeter[^]*Tests +1 passed/);
    });

  test(`${name}: a style is judged, and not the stub that it may be mapped to`, (t) => {
    const loading = (style) => `${runner.header}\nimport "${style}";\ntest("loads", () => {});`;
    const project = create(t, {
      ...runner.config(false),
      ...Object.fromEntries(["stray/stub.js", "app/a.css", "api/a.css"].map((file) => [file, ""])),
      "app/own.test.js": loading("./a.css"),
      "app/foreign.test.js": loading("../api/a.css"),
    });
    succeeded(run(project, "own"));
    assertPrinted(outputOf(run(project, "foreign")), "error[not-exported] @demo/app imports a.css");
  });

  test(`${name}: a computed import of what isn't exported is refused, and one of what is passes`, (t) => {
    const load = name.includes("CommonJS") ? "require" : "await import";
    const loading = (start, rest) =>
      `${runner.header}\ntest("loads", async () => {\n  const name = "${rest}";\n  ${load}(\`../api/src/${start}\${name}.js\`);\n});`;
    const project = create(t, {
      ...runner.config(false),
      "app/closed.test.js": loading("priv", "ate"),
      "app/open.test.js": loading("ind", "ex"),
    });
    const refused = run(project, "closed");
    assert.equal(refused.status, 1);
    assertPrinted(outputOf(refused), "error[not-exported] @demo/app imports src/private.js");
    succeeded(run(project, "open"));
  });

  test(`${name}: illegal imports and faults of the graph fail the test file`, (t) => {
    const lines = ILLEGAL.split("\n").slice(0, 4);
    // Vitest stops at the first refusal in a file. Each keeps the line that it has in the whole list.
    const files = lines.flatMap((line, index) => [
      [`app/illegal${index}.js`, `${"\n".repeat(index)}${line}`],
      [`app/illegal${index}.test.js`, `${runner.header}\nimport "./illegal${index}.js";\ntest("loads", () => {});`],
    ]);
    const project = create(t, { ...runner.config(true), ...Object.fromEntries(files) });
    const result = run(project);
    assert.equal(result.status, 1);
    const expected = errorsOfCheck(project);
    assert.equal(expected.length, 3);
    for (const text of [...expected, ALIAS_REFUSAL.replace("main", "illegal3")]) assertPrinted(outputOf(result), text);

    project.write({ ...BROKEN_GRAPH, "app/sound.test.js": `${runner.header}\ntest("loads", () => {});` });
    const broken = run(project, "sound");
    assert.equal(broken.status, 1);
    assertPrinted(
      outputOf(broken),
      errorsOfCheck(project).find((text) => text.includes("@demo/missing")),
    );
  });
}
