import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Configuration, ModuleFinder, ResolutionError } from "mortise";

const resolve = (modules, roots, more) => Configuration.resolve({ before: ModuleFinder.of(modules), roots, ...more });
const readsOf = ({ modules }) =>
  Object.fromEntries(modules.map(({ name, reads }) => [name, [...reads].map((read) => read.name)]));

function faultsOf(action) {
  try {
    action();
  } catch (error) {
    assert.ok(error instanceof ResolutionError, error.stack);
    assert.equal(error.code, error.diagnostics[0].code);
    return error.diagnostics.map(({ code, message, hint }) => ({ code, message, hint }));
  }
  assert.fail("it resolved");
}

test("a module reads what it requires and what that passes on, but no test or absent static requirement", () => {
  const modules = [
    { name: "app", requires: ["card", { module: "metrics", static: true }, { module: "fixtures", test: true }] },
    { name: "card", requires: [{ module: "api", transitive: true }, "log"] },
    ...["api", "log", "metrics", "fixtures"].map((name) => ({ name })),
  ];
  assert.deepEqual(readsOf(resolve(modules, ["app"])), {
    api: [],
    app: ["api", "card"],
    card: ["api", "log"],
    log: [],
  });
  assert.deepEqual(readsOf(resolve(modules, ["app", "metrics", "fixtures"])).app, ["api", "card", "metrics"]);
});

test("binding adds providers and grants no read", () => {
  const modules = [
    { name: "api" },
    { name: "app", requires: ["api"], uses: ["api#S"] },
    { name: "impl", requires: ["api"], provides: [{ service: "api#S", with: "./p.js" }] },
  ];
  assert.deepEqual(readsOf(resolve(modules, ["app"], { bind: true })), { api: [], app: ["api"], impl: ["api"] });
  assert.deepEqual(Object.keys(readsOf(resolve(modules, ["app"]))), ["api", "app"]);
});

test("module-not-found gives the chain from the root and the nearest name", () => {
  const modules = [{ name: "app", requires: ["card"] }, { name: "card", requires: ["loger"] }, { name: "logger" }];
  assert.deepEqual(
    faultsOf(() => resolve(modules, ["app"])),
    [
      {
        code: "module-not-found",
        message: "card requires loger, which was not found (from the root: app -> card)",
        hint: 'did you mean "logger"?',
      },
    ],
  );
});

test("all errors are reported at once", () => {
  const modules = [
    { name: "a", requires: ["b", "absent", { module: "c", version: "^2" }], uses: ["d#S"] },
    { name: "b", requires: ["a"] },
    { name: "c", version: "1.4.0" },
    { name: "d" },
    { name: "d" },
  ];
  assert.deepEqual(
    faultsOf(() => resolve(modules, ["a", "nowhere"])).map(({ code, message }) => `${code}: ${message}`),
    [
      "cycle: requirements form a loop: a -> b -> a",
      "duplicate-module: one layer has two modules named d: d and d",
      "module-not-found: a requires absent, which was not found",
      "module-not-found: the root module nowhere was not found",
      "service-not-visible: a uses d#S, but does not read d",
      "version-mismatch: a requires c ^2, but c is 1.4.0",
    ],
  );
});

test("every requirement in a tangle appears in some loop", () => {
  const modules = [
    { name: "a", requires: ["b", "c"] },
    { name: "b", requires: ["a"] },
    { name: "c", requires: ["b"] },
  ];
  assert.deepEqual(
    faultsOf(() => resolve(modules, ["a"])).map(({ message }) => message),
    ["requirements form a loop: a -> b -> a", "requirements form a loop: a -> c -> b -> a"],
  );
});

test("a service of an absent static requirement is dormant", () => {
  const modules = [
    {
      name: "a",
      requires: [{ module: "m", static: true }],
      uses: ["m#S"],
      provides: [{ service: "m#T", with: "./t.js" }],
    },
  ];
  assert.deepEqual(readsOf(resolve(modules, ["a"], { bind: true })), { a: [] });
});

test("layers hold two versions side by side", () => {
  const parent = resolve([{ name: "lib", version: "1.0.0" }], ["lib"]);
  const child = resolve(
    [
      { name: "lib", version: "2.0.0" },
      { name: "app", requires: [{ module: "lib", version: "^2" }] },
    ],
    ["app"],
    { parents: [parent] },
  );
  assert.deepEqual(
    [...child.findModule("app").reads].map(({ version, configuration }) => [version, configuration === child]),
    [["2.0.0", true]],
  );
});

test("names of Object.prototype are just names", () => {
  const modules = [{ name: "__proto__", requires: ["constructor"] }, { name: "constructor" }];
  assert.deepEqual(
    resolve(modules, ["__proto__"]).modules.map(({ name, reads }) => [name, reads.size]),
    [
      ["__proto__", 1],
      ["constructor", 0],
    ],
  );
  assert.equal(faultsOf(() => resolve(modules, ["toString"]))[0].code, "module-not-found");
});

test("an invalid descriptor is refused with its cause", () => {
  assert.deepEqual(
    faultsOf(() => ModuleFinder.of([{ name: "a", require: [] }])),
    [
      {
        code: "invalid-descriptor",
        message: 'the descriptor of a: unknown key "require"',
        hint: 'did you mean "requires"?',
      },
    ],
  );
  assert.equal(faultsOf(() => ModuleFinder.of([null]))[0].code, "invalid-descriptor");
});

test("a chain of 20,000 resolves, and as a loop it is printed whole", () => {
  const chain = (last) =>
    Array.from({ length: 20_000 }, (_, index) => ({
      name: `m${index}`,
      requires: index < 19_999 ? [{ module: `m${index + 1}`, transitive: true }] : last,
    }));
  const configuration = resolve(chain([]), ["m0"]);
  assert.equal(configuration.findModule("m0").reads.size, 19_999);
  const [loop, ...others] = faultsOf(() => resolve(chain(["m0"]), ["m0"]));
  assert.deepEqual([loop.message.split(" -> ").length, others], [20_001, []]);
});

test("the order of descriptors and roots changes no result", () => {
  const name = fc.constantFrom(..."abcdef");
  const requirement = fc.record({ module: name, transitive: fc.boolean(), static: fc.boolean() });
  const service = name.map((owner) => `${owner}#S`);
  const descriptor = fc.record({
    name,
    requires: fc.uniqueArray(requirement, { maxLength: 2, selector: ({ module }) => module }),
    uses: fc.array(service, { maxLength: 1 }),
    provides: fc.array(fc.record({ service, with: fc.constant("./p.js") }), { maxLength: 1 }),
  });
  const outcome = (modules) => {
    try {
      return readsOf(
        resolve(
          modules,
          modules.map((module) => module.name).filter((root) => root < "d"),
          { bind: true },
        ),
      );
    } catch (error) {
      return error.diagnostics;
    }
  };
  const shuffled = fc
    .array(descriptor, { maxLength: 7 })
    .chain((all) => fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length })));
  fc.assert(
    fc.property(shuffled, ([one, other]) => assert.deepEqual(outcome(one), outcome(other))),
    { seed: 1, numRuns: 500 },
  );
});
