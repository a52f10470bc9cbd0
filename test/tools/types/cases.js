// One project with many providers and exports, so that tsc is run once.
import assert from "node:assert/strict";
import { createProject, link } from "../../support/project.js";

const API = `import { defineService } from "mortise";
export interface Rates { rate(currency: string): number; pick?<T>(items: T[]): T }
export const Rates = defineService<Rates>("api#Rates");
export type Format = (amount: number) => string;
export const Format = defineService<Format>("api#Format");`;

const DEFINE = 'import { defineProvider } from "mortise";\nimport { Format, Rates } from "api";\n';

/** Each is the text of a provider's file and, if it doesn't fit, a part of TypeScript's explanation. */
const providers = {
  "class.ts": [
    "export default class { rate(currency: string) { return currency.length; } pick<T>(items: T[]) { return items[0]!; } }",
  ],
  "context.ts": [
    'import type { Context } from "mortise";\nexport default class { constructor(context: Context) {} rate() { return 1; } }',
  ],
  "object.ts": ["export default { rate: (currency: unknown) => 1, extra: true };"],
  "defined.ts": [`${DEFINE}export default defineProvider(Rates, async () => ({ rate: () => 1 }));`],
  "named.ts#fixed": ["export const fixed = { rate: () => 1 };\nexport default 1;"],
  "assigned.cts": ["export = { rate: () => 1 };"],
  "untyped.js": ["export default { rate: (currency) => currency };"],
  "function.ts": ["export default (amount: number) => `${amount}`;", undefined, "api#Format"],
  "lacks.ts": ["export default class { price() { return 1; } }", /'rate' is missing/],
  "returns.ts": ['export default { rate: () => "1" };', /'string' is not assignable to type 'number'/],
  "narrows.ts": [
    'export default class { rate(currency: "EUR") { return 1; } }',
    /'string' is not assignable to type '"EUR"'/,
  ],
  "other.ts": [
    `${DEFINE}export default defineProvider(Format, () => String);`,
    /'Format' is not assignable to type 'Rates'/,
  ],
  "factory.ts": ["export default () => ({ rate: () => 1 });", /not assignable to type 'Rates'|'rate' is missing/],
  "arguments.ts": [
    "export default class { constructor(url: string, port: number) {} rate() { return 1; } }",
    /construct/,
  ],
  "wrong.js": ["export default { price: 1 };", /'rate' is missing/],
};

const exporting = (name, requires, files) => ({
  [`${name}/module-info.json`]: { name, requires, exports: { ".": "./index.ts" } },
  ...Object.fromEntries(Object.entries(files).map(([file, text]) => [`${name}/${file}`, text])),
});

const files = {
  "package.json": { name: "project", type: "module" },
  "tsconfig.json": { compilerOptions: { strict: true, module: "nodenext", noEmit: true, lib: ["es2022"], types: [] } },
  ...exporting("api", [], { "index.ts": API }),
  "fixed/module-info.json": {
    name: "fixed",
    requires: ["api"],
    provides: Object.entries(providers).map(([file, [, , service = "api#Rates"]], id) => ({
      service,
      with: `./${file}`,
      id: `p${id}`,
    })),
  },
  ...Object.fromEntries(Object.entries(providers).map(([file, [text]]) => [`fixed/${file.split("#")[0]}`, text])),

  ...exporting("money", [], {
    "index.ts": 'export * from "./money.js";',
    "money.ts": "export interface Money { cents: number }\nexport const zero = (): Money => ({ cents: 0 });",
  }),
  ...exporting("honest", [{ module: "money", transitive: true }], {
    "index.ts": `import { zero, type Money } from "money";
export { make, type Cart } from "./cart.js";
interface Local { total: Money }
export const inferred = () => zero();
export function declared(local: Local): void {}`,
    "cart.ts": `import type { Secret } from "./secret.js";
export interface Cart { size: number }
export const make = <Secret>(given: Secret): Cart => ({ size: 0 });
export const unseen = (secret: Secret) => secret;`,
    "secret.ts": "export interface Secret { key: string }",
  }),
  ...exporting("chained", [{ module: "honest", transitive: true }], {
    "index.ts": 'import { zero } from "money";\nexport const free = zero();',
  }),
  ...exporting("leaky", ["money"], {
    "index.ts": `import { zero, type Money } from "money";
import { open, type Row } from "./table.js";
export function declared(price: Money): void {}
export const inferred = () => zero();
export const row = open();
export class Hidden { private price?: Money; private row?: Row; size() { return zero().cents; } }
export * from "./more.js";
// mortise-ignore leaked-type: only this module looks inside it
export const accepted = open();`,
    "table.ts": "export interface Row { id: number }\nexport const open = (): Row => ({ id: 1 });",
    "more.ts":
      'import type * as money from "money";\ntype Helper = money.Money[];\nexport interface Basket { prices: Helper }',
  }),
};

export function assertFindsTypeFaults(t, typescript) {
  const project = createProject(t, { ...files, "node_modules/typescript": link(typescript) });
  const { diagnostics, status } = project.check("--types");
  const descriptor = project.read("fixed/module-info.json").split("\n");

  const mismatches = diagnostics.filter(({ code }) => code === "provider-mismatch");
  const unfit = Object.entries(providers).filter(([, [, explanation]]) => explanation);
  assert.deepEqual(
    mismatches.map(({ file, line }) => `${file} ${descriptor[line - 1].trim()}`),
    unfit.map(([file]) => `fixed/module-info.json "with": "./${file}",`),
  );
  for (const [index, [, [, explanation]]] of unfit.entries())
    assert.match(JSON.stringify(mismatches[index]).replaceAll("\\", ""), explanation);

  const leaks = diagnostics.filter(({ code }) => code === "leaked-type");
  assert.deepEqual(
    leaks.map(({ severity, file, line, column, message }) => `${severity} ${file}:${line}:${column} ${message}`),
    [
      "3:17 leaky exports declared, whose type names Money of money, which it doesn't require as transitive",
      "4:14 leaky exports inferred, whose type names Money of money, which it doesn't require as transitive",
      "5:14 leaky exports row, whose type names Row of leaky/table.ts, which is not exported",
      "7:15 leaky exports Basket, whose type names Money of money, which it doesn't require as transitive",
    ].map((rest) => `warning leaky/index.ts:${rest}`),
  );
  assert.equal(diagnostics.filter(({ severity }) => severity === "error").length, unfit.length);
  assert.equal(status, 1);
}

export function assertRefusesBrokenSettings(t, typescript) {
  const project = createProject(t, {
    ...exporting("api", [], { "index.ts": "export {};" }),
    "tsconfig.json": { compilerOptions: { types: ["absent"], lib: ["es5"] } },
    "node_modules/typescript": link(typescript),
  });
  const { status, stderr } = project.mortise("check", "--types");
  assert.match(
    stderr,
    /can't check the types of tsconfig.json:\s+TS2688: Cannot find type definition file for 'absent'/,
  );
  assert.equal(status, 2);
}
