import { checkCases } from "./workspace.js";

const api = {
  "lib/src/index.ts": 'export * from "./greeter.js";',
  "lib/src/greeter.ts":
    'import { defineService } from "mortise";\nexport interface Greeter {}\nexport const Greeter = defineService<Greeter>("lib#Greeter");',
};
const app = (descriptor) => ({ ...api, "app/module-info.json": { name: "app", requires: ["lib"], ...descriptor } });
const providing = (...files) => ({ provides: files.map((file) => ({ service: "lib#Greeter", with: file })) });
const inDescriptor = (...codes) => codes.map((code) => `${code} app/module-info.json`);
const header =
  'import { defineProvider, moduleOf } from "mortise";\nimport { Greeter } from "lib";\nimport * as lib from "lib";\n';
const loads = {
  "app/self.ts": `${header}export const self = moduleOf(import.meta);`,
  "app/a.ts": `${header}import { self } from "./self.js";
self.load(Greeter);
moduleOf(import.meta).load(lib.Greeter);
export default defineProvider(Greeter, (context) => context.module.load(Greeter));
export function start({ module }) { module.load(Greeter); }
application.module("another").load(Greeter);
yaml.load(Greeter);`,
};

checkCases({
  "files that a descriptor names and lacks": [
    app({
      exports: { ".": "./gone.ts", "./p/*": "./p/*.ts", "./x": { to: ["lib"] } },
      main: "./main.ts",
      activator: "./a.ts",
      resources: "./data",
      ...providing("./p.ts"),
    }),
    ...inDescriptor(...Array(7).fill("missing-file")),
  ],
  "a twin will do": [
    { ...app({ main: "./dist/uses-lib.js" }), "app/tsconfig.json": { compilerOptions: { outDir: "dist" } } },
  ],
  "providers that are there": [
    {
      ...app(providing("./a.ts", "./a.ts#B", "./a.ts#C", "./c.cjs#D", "./c.cjs")),
      "app/a.ts": 'export default class {}\nexport { default as B } from "./b.js";\nexport * from "./b.js";',
      "app/b.ts": "export default 1;\nexport const { C } = {};",
      "app/c.cjs": "exports.D = {};",
    },
  ],
  "providers and an activator that are not": [
    {
      ...app({ ...providing("./a.ts", "./a.ts#Type", "./a.ts#Gone", "./c.cjs#Gone"), activator: "./a.ts" }),
      "app/a.ts": 'export interface Type {}\nexport * from "./a.js";',
      "app/c.cjs": "exports.D = {};",
    },
    ...inDescriptor(...Array(5).fill("missing-export")),
  ],
  "a service that its owner doesn't export": [app({ uses: ["lib#Greter"] }), ...inDescriptor("missing-export")],
  "a module's private service": [
    {
      ...app({ uses: ["app#Own"] }),
      "app/index.ts": "export {};",
      "app/own.ts": 'import { defineService } from "mortise";\nexport const Own = defineService("app#Own");',
    },
  ],
  "an id that doesn't match its export": [
    {
      ...api,
      "lib/src/greeter.ts":
        'import { defineService as define } from "mortise";\nexport const A = define("other#A");\nexport const B = define("lib#C");',
    },
    "missing-export lib/src/greeter.ts:2",
    "missing-export lib/src/greeter.ts:3",
  ],
  "a private copy of a token": [
    {
      ...api,
      "app/a.ts": 'import { defineService } from "mortise";\nexport const Greeter = defineService("lib#Greeter");',
    },
  ],
  "load without uses": [{ ...api, ...loads }, ...[5, 6, 7, 8].map((line) => `undeclared-use app/a.ts:${line}`)],
  "load with uses": [{ ...app({ uses: ["lib#Greeter"] }), ...loads }],
  "settings that apply to nothing": [
    {
      ...app({ uses: ["lib#Greeter"] }),
      "mortise.config.json": {
        patch: { lbi: {}, lib: { resources: "./conf" } },
        services: { "lib#Greter": {}, "lib#Greeter": { prefer: ["nobody"] } },
      },
    },
    ...["unused-setting", "missing-file", "unused-setting", "unused-setting"].map(
      (code) => `${code} mortise.config.json`,
    ),
  ],
  "too few providers": [app({ uses: [{ service: "lib#Greeter", min: 1 }] }), ...inDescriptor("provider-count")],
  "a disabled provider doesn't count": [
    {
      ...app({
        uses: [{ service: "lib#Greeter", min: 1, max: 1 }],
        provides: ["a", "b"].map((id) => ({ service: "lib#Greeter", with: "./p.ts", id })),
      }),
      "app/p.ts": "export default {};",
      "mortise.config.json": { services: { "lib#Greeter": { disable: ["b"] } } },
    },
  ],
});
