// Projects that the tests of describe, why, graph and the explorer share.
import assert from "node:assert/strict";

export const GATEWAY = "@shop/api#Gateway";

/** The files of a module in `folder`, with an index.js that imports `imports`. */
export function moduleIn(folder, descriptor, imports = []) {
  return {
    [`${folder}/module-info.json`]: descriptor,
    [`${folder}/index.js`]: `${imports.map((name) => `import "${name}";\n`).join("")}export default {};\n`,
  };
}

function gateway(folder, name, provision) {
  const provides = [{ service: GATEWAY, with: "./index.js", ...provision }];
  return moduleIn(folder, { name, version: "1.0.0", requires: ["@shop/api"], provides }, ["@shop/api"]);
}

export const shopSettings = {
  layers: [
    { name: "platform", modules: ["platform/*"] },
    { name: "app", modules: ["apps/*"] },
    { name: "plugins", plugins: "plugins" },
  ],
  services: { [GATEWAY]: { prefer: ["cash"], disable: ["cheque"] } },
  patch: { "@shop/app": { requires: ["@shop/log"], properties: { pool: 4 } } },
};

/** A sound project with layers, a plugin and every kind of edge. */
export const shop = {
  "package.json": { name: "shop" },
  "mortise.config.json": shopSettings,
  ...moduleIn("platform/money", { name: "@shop/money", version: "1.0.0" }),
  ...moduleIn("platform/log", { description: "Writes the log" }),
  "platform/log/package.json": { name: "@shop/log", version: "2.1.0", main: "index.js", dependencies: { pino: "^9" } },
  "platform/log/sink.js": 'import "pino";\n',
  ...moduleIn("platform/metrics", { name: "@shop/metrics", version: "0.3.0" }),
  ...moduleIn("platform/fixtures", { name: "@shop/fixtures", version: "1.0.0" }),
  "platform/api/module-info.json": {
    name: "@shop/api",
    version: "1.2.0",
    description: "What the shop's parts agree on",
    requires: [{ module: "@shop/money", transitive: true }],
    exports: { ".": {}, "./testing": { path: "./testing.js", to: ["@shop/app"] } },
  },
  "platform/api/index.js": 'import "@shop/money";\nexport const Gateway = {};\n',
  "platform/api/testing.js": "export {};\n",
  "platform/api/secret.js": "export {};\n",
  ...moduleIn(
    "apps/checkout",
    {
      name: "@shop/checkout",
      version: "1.0.0",
      description: "Turns a basket into an order",
      requires: [
        { module: "@shop/api", version: "^1.0.0", transitive: true },
        { module: "@shop/metrics", static: true },
        { module: "@shop/fixtures", test: true },
      ],
      uses: [{ service: GATEWAY, min: 1 }],
    },
    ["@shop/api", "@shop/metrics"],
  ),
  "apps/checkout/index.test.js": 'import "@shop/fixtures";\n',
  ...moduleIn(
    "apps/app",
    { name: "@shop/app", version: "1.0.0", requires: ["@shop/checkout"], main: "./index.js", properties: { port: 80 } },
    ["@shop/checkout", "@shop/money", "@shop/log"],
  ),
  ...gateway("apps/card", "@shop/card", { id: "card", priority: 10 }),
  ...gateway("apps/cash", "@shop/cash", { id: "cash" }),
  ...gateway("apps/cheque", "@shop/cheque", { id: "cheque" }),
  ...gateway("plugins/voucher", "@shop/voucher", {}),
};

/** The shop with a private file imported, an unread module imported, a module missing and a loop. */
export const brokenShop = {
  ...shop,
  "apps/card/ledger.js": '\nimport "../../platform/api/secret.js";\nimport "@shop/log";\n',
  ...moduleIn("platform/metrics", { name: "@shop/metrics", requires: ["@shop/clock", "@shop/gone"] }, ["@shop/clock"]),
  ...moduleIn("platform/clock", { name: "@shop/clock", requires: ["@shop/metrics"] }, ["@shop/metrics"]),
};

/** Two layers that each have a module "lib". */
export const namesakes = {
  "mortise.config.json": {
    layers: [
      { name: "old", modules: ["old/*"] },
      { name: "new", modules: ["new/*"], lookup: "child-first" },
    ],
  },
  ...moduleIn("old/lib", { name: "lib", version: "1.0.0" }),
  ...moduleIn("old/legacy", { name: "legacy", requires: ["lib"] }, ["lib"]),
  ...moduleIn("new/lib", { name: "lib", version: "2.0.0" }),
  ...moduleIn("new/app", { name: "app", requires: ["lib", "legacy"] }, ["lib", "legacy"]),
};

export const ODD_TEXT = '</script><img src=x onerror="document.title=1"><!-- \\N \\" &amp; \u001b[31m\n';
export const ODD_LAYERS = ['a "b" \\ <b>c</b> &lt; `d` #35; *e*', "direction LR %%{init}%% $$x$$ fa:fa-car \u0007"];
export const ODD_NAMES = ["end", "graph", "subgraph", "style", "click", "node", "constructor", "__proto__", "www.a.io"];

/** Names and texts that mean something in Mermaid, DOT, HTML, JavaScript or a terminal. */
export const odd = {
  "package.json": { name: "</title><b>odd" },
  "mortise.config.json": { layers: ODD_LAYERS.map((name, index) => ({ name, modules: [`l${index}/*`] })) },
  ...Object.assign({}, ...ODD_NAMES.map((name) => moduleIn(`l0/${name}`, { name }))),
  ...moduleIn("l1/app", { name: "@a_b_/c--d", description: ODD_TEXT, requires: ODD_NAMES }, ODD_NAMES),
  "l1/app/<i>.js": 'import "../../l0/end/secret.js";\n',
  "l0/end/secret.js": "",
};

/** `count` modules, each requiring up to five earlier ones, and one import without access. */
export function workspaceOf(count) {
  const files = { "package.json": { name: "large" } };
  for (let index = 0; index < count; index++) {
    const picks = index === 0 ? [] : [1, 2, 3, 4, 5].map((salt) => `@large/m${(salt * 7919 + index * salt) % index}`);
    const requires = [...new Set(picks)];
    Object.assign(files, moduleIn(`modules/m${index}`, { name: `@large/m${index}`, requires }, requires));
  }
  return { ...files, "modules/m3/stray.js": `import "@large/m${count - 1}";\n` };
}

const requiring = (folder, descriptor, imports = descriptor.requires) =>
  moduleIn(folder, { name: folder.split("/").at(-1), ...descriptor }, imports);

/** Tags on two axes, two open modules, and one forbidden import: from users of pay. */
export const tagged = {
  "package.json": { name: "tagged" },
  "mortise.config.json": {
    tags: { feature: ["./features/*"] },
    constraints: [
      {
        from: "tag:feature",
        deny: ["tag:feature", "node:fs"],
        except: ["tests"],
        reason: "Features meet only in the app.",
      },
      { from: "tag:scope:*", allow: ["same:scope", "tag:scope:shared"] },
    ],
  },
  ...requiring("app", { requires: ["cart", "pay", "users"] }),
  ...requiring("features/cart", { tags: ["scope:shop"], deprecated: "use basket", requires: ["ui", "utils"] }),
  ...requiring("features/pay", { tags: ["scope:shop"], requires: ["utils"] }),
  ...requiring("features/users", { tags: ["scope:admin"], requires: ["ui"] }, ["ui", "pay"]),
  ...requiring("shared/ui", { tags: ["scope:shared"] }),
  "shared/ui/package.json": { exports: { ".": "./index.js", "./*": "./*" } },
  ...requiring("shared/utils", { tags: ["scope:shared"], exports: { ".": "./index.js", "./lib/*": "./*.js" } }),
};

/** One folder of 40 modules whose names carry the structure. Each plugin has a warning. */
export function workspaceOfFamilies() {
  const names = Array.from({ length: 30 }, (_, index) => `plugin-withALongNameThatDiffersOnlyAtItsEnd${index}`);
  return Object.assign(
    { "package.json": { name: "families" } },
    ...names.map((name, index) => requiring(`packages/${name}`, { requires: [`helper-${index % 6}`] })),
    ...names.map((name) => ({ [`packages/${name}/load.js`]: "await import(process.argv[2]);" })),
    ...Array.from({ length: 6 }, (_, index) => requiring(`packages/helper-${index}`, { requires: ["core"] })),
    requiring("packages/core", { requires: ["types"] }),
    requiring("packages/types", {}),
    requiring("packages/cli", { requires: [names[0]] }),
    requiring("packages/node", { requires: [names[1]] }),
  );
}

/** The output of a command that has to succeed. */
export function outputOf(project, ...args) {
  const { status, stdout, stderr } = project.mortise(...args);
  assert.equal(status, 0, stderr);
  return stdout;
}

export function jsonOf(project, ...args) {
  return JSON.parse(outputOf(project, ...args, "--format", "json"));
}

/** A text as mortise shows it, with its control characters as escapes. */
export function spelledOut(text) {
  return text.replace(/\p{Cc}/gu, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
