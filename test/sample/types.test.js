import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { createProject, link, repository } from "../support/project.js";

const CONSUMER = `import { boot, defineProvider, defineService, moduleOf } from "mortise";
import type { Remote } from "mortise";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const is = <Expected>() => <Actual>(_value: Actual, ..._proof: Same<Actual, Expected> extends true ? [] : [never]) => {};

interface Gateway { charge(cents: number): string }
const Gateway = defineService<Gateway>("api#Gateway");
const gateways = moduleOf(import.meta).load(Gateway);
is<Gateway[]>()(await gateways.all());
is<Gateway>()(await gateways.one());
is<Gateway | undefined>()(await gateways.first());
is<Gateway>()(await gateways.providers()[0].create());
for await (const gateway of gateways) is<Gateway>()(gateway);

const fake = defineProvider(Gateway, async () => ({ charge: (cents) => cents.toFixed() }));
await using app = await boot({ fakes: [fake] });
// @ts-expect-error a provider must be of the service's type
defineProvider(Gateway, () => ({}));
// @ts-expect-error only a token names a service
app.module("app").load("api#Gateway");

const Far = defineService<Remote<Gateway>>("api#Far");
is<Promise<string>>()((await app.module("app").load(Far).one()).charge(1));
`;

test("the published types carry a service's type from its token to its consumers", (t) => {
  const project = createProject(t, {
    "package.json": { type: "module" },
    "tsconfig.json": {
      compilerOptions: {
        module: "nodenext",
        target: "esnext",
        strict: true,
        noEmit: true,
        types: ["node"],
        skipLibCheck: true,
      },
    },
    "consumer.ts": CONSUMER,
    "node_modules/mortise": link(repository),
    "node_modules/@types/node": link(join(repository, "node_modules/@types/node")),
  });
  const { status, stdout } = project.node([join(repository, "node_modules/typescript/bin/tsc")]);
  assert.deepEqual([status, stdout], [0, ""]);
});
