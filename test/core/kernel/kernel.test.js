import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { describe, test } from "node:test";
import { applicationOf, inputs, kernel, settle } from "./support.js";

const { defineProvider, defineService } = kernel;
const [A, B, C] = ["A", "B", "C"].map((name) => defineService(`api#${name}`));
const app = { uses: [A, B, C] };

function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}

test("the kernel has no library and no resolver", () => {
  assert.deepEqual(
    inputs.filter((file) => !/^src\/core\/(kernel|diagnostics)\//.test(file)),
    [],
  );
});

test("providers load on demand, in binding order, and get their properties", async () => {
  const echo = defineProvider(A, ({ properties }) => properties);
  const { load, loaded } = applicationOf({ lib: { provides: { one: echo, two: echo } }, app });
  assert.deepEqual(
    load("app", A)
      .providers()
      .map(({ id, module }) => `${module.name} ${id}`),
    ["lib one", "lib two"],
  );
  assert.deepEqual(await load("app", A).get("two"), { name: "lib", id: "two" });
  assert.deepEqual(loaded, ["two"]);
  assert.equal((await load("app", A).all())[1], await load("app", A).get("two"));
  await assert.rejects(load("app", A).get("tow"), { code: "provider-not-found", hint: 'did you mean "two"?' });
  assert.throws(() => load("lib", A), {
    code: "undeclared-use",
    message: 'lib loads api#A, which is not among its uses\n  hint: add "api#A" to uses in lib/module-info.json',
  });
});

test("an undeclared use that is only a warning is told once", async () => {
  const { load, warnings } = applicationOf({ lib: {} }, { undeclaredUse: "warn" });
  assert.deepEqual([await load("lib", A).all(), await load("lib", A).all()], [[], []]);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /^warning\[undeclared-use\] lib loads api#A/);
});

test("the program's requests wait for all activators, which themselves get services", async () => {
  const log = [];
  const slow = gate();
  const activator = (name, work) => ({
    start: async (context) => log.push(`start ${name} ${await work(context)}`),
    stop: () => log.push(`stop ${name}`),
  });
  const { application, load, wait } = applicationOf({
    first: { uses: [A], activator: activator("first", ({ module }) => module.load(A).one()) },
    lib: { uses: [B], provides: { a: defineProvider(A, async ({ module }) => (await 0, module.load(B).one())) } },
    base: { provides: { b: defineProvider(B, () => "made") } },
    app: { ...app, activator: activator("app", () => slow.opened) },
  });
  const early = load("app", A)
    .one()
    .then(() => log.push("served"));
  await wait();
  slow.open("late");
  await early;
  await application.close();
  assert.deepEqual(log, ["start first made", "start app late", "served", "stop app", "stop first"]);
  assert.throws(() => load("app", A), { code: "layer-closed" });
});

test("an activator may await what an earlier module asked for before the start", async () => {
  const { application, load, wait } = applicationOf({
    base: { provides: { a: defineProvider(A, () => "made") } },
    lib: app,
    app: { activator: { start: () => early } },
  });
  const early = load("lib", A).one();
  await wait();
  await application.start();
  assert.equal(await early, "made");
});

test("a failed start stops what had started, and is what waiting requests get", async () => {
  const log = [];
  const { application, load } = applicationOf({
    base: { provides: { a: defineProvider(A, () => 1) }, activator: { start() {}, stop: () => log.push("stop") } },
    app: { ...app, activator: { start: () => Promise.reject(Object.create(null)) } },
  });
  const message = "the activator of app (app/activator.js) failed to start: object";
  await assert.rejects(load("app", A).all({ onError() {} }), { code: "start-failed", message });
  assert.deepEqual([log, application.isOpen], [["stop"], false]);
});

test("fakes replace a service's providers, excuse its counts and are told to subscribers", async () => {
  const faults = [{ code: "provider-count", severity: "error", message: "too few", target: B.id }];
  const modules = { lib: { provides: { real: defineProvider(A, () => "real") } }, app };
  await assert.rejects(applicationOf(modules, { faults }).application.start(), { code: "provider-count" });

  const { application, load } = applicationOf(modules, { faults });
  const changes = [];
  load("app", A).subscribe(({ added, removed }) => changes.push(`+${added[0].id} -${removed[0].id}`));
  const remove = application.fakes.add(...[A, B].map((service) => defineProvider(service, () => "fake")));
  assert.equal(await load("app", A).one(), "fake");
  remove();
  assert.equal(await load("app", A).one(), "real");
  assert.deepEqual(changes, ["+fake -real", "+real -fake"]);
});

test("what needs Node says so", async () => {
  const module = applicationOf({ app }).application.module("app");
  for (const call of [() => module.layer.open({}), () => module.layer.openPlugins("."), () => module.import("x")]) {
    await assert.rejects(call, { code: "usage", message: /needs Node's runtime/ });
  }
});

for (const [title, hostParts] of [
  ["with an async context", () => ({ context: new AsyncLocalStorage() })],
  ["without one", () => ({})],
]) {
  describe(title, () => {
    const needing = (service, other, before) =>
      defineProvider(service, async ({ module }) => (before && (await before()), module.load(other).all()));

    test("a provider that asks for itself at once fails at once", async () => {
      const fresh = defineProvider(B, ({ module }) => module.load(B).providers()[0].create());
      const provides = { plain: defineProvider(A, () => 1), a: needing(A, A), b: fresh };
      const { load } = applicationOf({ app: { ...app, provides } }, hostParts());
      await assert.rejects(load("app", A).get("a"), { message: /it needs itself: a \(api#A\) -> a \(api#A\)$/ });
      await assert.rejects(load("app", B).one(), { code: "provider-failed", message: /it needs itself/ });
    });

    test("a loop fails that closes after an await, or at a file's top level", async () => {
      const { load, wait } = applicationOf(
        {
          left: { uses: [B], provides: { a: needing(A, B, settle) } },
          right: { uses: [A], provides: { b: needing(B, A, () => 0) } },
          top: { uses: [C], provides: { c: defineProvider(C, () => 1) }, beforeLoad: () => load("top", C).one() },
          app,
        },
        hostParts(),
      );
      const failures = Promise.all([
        assert.rejects(load("app", A).one(), { message: /it needs itself: a \(api#A\) -> b \(api#B\) -> a/ }),
        assert.rejects(load("app", C).one(), { message: /it needs itself: c \(api#C\) -> c/ }),
      ]);
      await settle();
      await wait();
      await failures;
    });

    test("many who wait for a slow provider are no loop, its own module among them", async () => {
      const slow = gate();
      const { application, load, wait } = applicationOf(
        { lib: { ...app, provides: { a: defineProvider(A, () => slow.opened), b: needing(B, A) } }, app },
        hostParts(),
      );
      await application.start();
      const requests = [load("lib", A).one(), load("app", B).one(), load("app", A).one()];
      await settle();
      requests.push(load("lib", A).one());
      await wait();
      slow.open(1);
      assert.deepEqual(await Promise.all(requests), [1, [1], 1, 1]);
    });

    test("an instance closes before those that it was made from, whatever the order of modules", async () => {
      const log = [];
      const closing = (service, name, source) =>
        defineProvider(service, async ({ module, onClose }) => {
          if (name) onClose(() => log.push(name));
          await 0;
          return source ? module.load(source).one() : 1;
        });
      const { application, load } = applicationOf(
        {
          top: { uses: [B], provides: { a: closing(A, "top", B) } },
          middle: { uses: [C], provides: { b: closing(B, undefined, C) } },
          base: { provides: { c: closing(C, "base") } },
          app,
        },
        hostParts(),
      );
      await load("app", A).one();
      await load("app", A).providers()[0].create();
      await application.close();
      assert.deepEqual(log, ["top", "top", "base"]);
    });
  });
}

test("a file that doesn't load is named", async () => {
  const { load, wait, warnings } = applicationOf({
    lib: { provides: { a: defineProvider(A, () => 1) }, beforeLoad: () => gate().opened },
    app,
  });
  void load("app", A).one();
  await wait();
  assert.match(warnings.join(), /^warning: the provider a of api#A \(lib, in lib\/a\.js\) has not loaded yet/);
});
