// Next's builds are slow, so each bundler gets one that passes and a few that fail.
import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { join, relative } from "node:path";
import { test } from "node:test";
import { demo } from "./cases.js";
import {
  assertPrinted,
  createDemo,
  errorsOfCheck,
  eventually,
  filesIn,
  outputOf,
  peers,
  seenUnderRun,
  succeeded,
} from "./support.js";

const NEXT = "../node_modules/next/dist/bin/next";
const env = { NEXT_TELEMETRY_DISABLED: "1", NO_COLOR: "1" };

const site = (config, file) => ({
  "app/package.json": { type: "module", dependencies: { next: "*", react: "*" } },
  [`app/${file}`]: `${config}({
  output: "standalone",
  experimental: { agentUpgrade: false, cpus: 1 },
  // The tools are linked from far away.
  turbopack: { root: ${JSON.stringify(join(peers, ".."))} },
  outputFileTracingRoot: ${JSON.stringify(join(peers, ".."))},
});`,
  "app/app/layout.js": "export default ({ children }) => <html><body>{children}</body></html>;",
  "app/app/page.js": `import { Client } from "./client.js";
import { identity } from "../identity.js";
export const dynamic = "force-dynamic";
export default async () => <main>{"instance " + (await identity())}<Client /></main>;`,
  "app/app/client.js": `"use client";
import { moduleOf } from "mortise";
import { Greeter } from "@demo/api";
const greeters = moduleOf(import.meta).load(Greeter);
export const Client = () => <button onClick={async () => alert((await greeters.first()).greet())}>{moduleOf(import.meta).name}</button>;`,
  "app/identity.js": `import { moduleOf } from "mortise";
import { Greeter } from "@demo/api";
export const identity = async () => ((await moduleOf(import.meta).load(Greeter).first()).id ??= Math.random());`,
  "app/app/edge/route.js": `import { moduleOf } from "mortise";
import { Greeter } from "@demo/api";
export const runtime = "edge";
export const GET = async () => Response.json(moduleOf(import.meta).load(Greeter).providers().map(({ id }) => id));`,
  "app/app/seen/route.js": `import { identity } from "../../identity.js";
import { observe } from "../../observe.js";
export const dynamic = "force-dynamic";
export const GET = async () => Response.json({ id: await identity(), seen: await observe() });`,
});

/** Turbopack follows no link out of its root, so the project has to lie beside the tools. */
function createSite(t, files) {
  const place = realpathSync(mkdtempSync(join(peers, "../project-")));
  const before = process.env.TMPDIR;
  process.env.TMPDIR = place;
  try {
    return createDemo(t, files, { tools: ["next", "react", "react-dom"] });
  } finally {
    if (before === undefined) delete process.env.TMPDIR;
    else process.env.TMPDIR = before;
    t.after(() => rmSync(place, { recursive: true, force: true }));
  }
}

/** The standalone server takes port 0 for none. */
async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return String(port);
}

for (const [bundler, config, file] of [
  ["--turbopack", 'import withMortise from "mortise/next";\nexport default withMortise', "next.config.mjs"],
  ["--webpack", 'const withMortise = require("mortise/next");\nmodule.exports = withMortise', "next.config.js"],
]) {
  const create = (t, files) => {
    const type = file.endsWith(".js") && { "app/package.json": { dependencies: { next: "*", react: "*" } } };
    return createSite(t, { ...site(config, file), ...type, ...files });
  };
  const inApp = (project) => ({ cwd: project.path("app"), env, timeout: 600_000 });

  test(`next ${bundler}: a page and a route share what they see under run`, async (t) => {
    const project = create(t);
    succeeded(project.node([NEXT, "build", bundler], inApp(project)));
    const client = [...filesIn(project, "app/.next/static").values()].join();
    assert.deepEqual(
      ["BROWSER", "NODE ", "GERMAN"].map((text) => client.includes(`"${text}`)),
      [true, false, false],
    );

    const serve = async (args) => {
      const server = project.start(args, {
        ...inApp(project),
        env: { ...env, HOSTNAME: "127.0.0.1", PORT: await freePort() },
      });
      let printed = "";
      server.stdout.on("data", (text) => (printed += text));
      server.stderr.pipe(process.stderr);
      const origin = await eventually(() => /Ready/.test(printed) && /http:\/\/127\.0\.0\.1:\d+/.exec(printed)[0]);
      const page = await (await fetch(origin)).text();
      assert.match(page, /<button>@demo\/app<\/button>/);
      assert.deepEqual(await (await fetch(`${origin}/edge`)).json(), ["fr", "en", "web", "plugged"]);
      const { id, seen } = await (await fetch(`${origin}/seen`)).json();
      assert.ok(page.includes(`instance ${id}`));
      assert.deepEqual(seen, seenUnderRun(t));
      server.kill();
      await once(server, "exit");
    };
    await serve([NEXT, "start", "--hostname", "127.0.0.1"]);
    // A standalone output needs no sources.
    project.remove("api");
    await serve([join(".next/standalone", relative(join(peers, ".."), project.path("app")), "server.js")]);
  });

  test(`next ${bundler}: a refusal fails the build, and a provider for Node alone is named`, (t) => {
    const project = create(t, {
      "app/identity.js": 'export { secret as identity } from "../api/src/private.js";',
      "english/browser.js": "",
      "french/french.js": `import "node:fs";\n${demo["french/french.js"]}`,
      "app/app/page.js": 'import { Client } from "./client.js";\nexport default Client;',
    });
    const advice = 'hint: add "when": ["node"] to its entry in "provides" of french/module-info.json';
    let result = project.node([NEXT, "build", bundler], inApp(project));
    assert.equal(result.status, 1);
    assertPrinted(
      outputOf(result),
      errorsOfCheck(project).find((text) => text.includes("private")),
    );
    // webpack builds the client only once the server is sound.
    if (bundler === "--webpack") {
      project.remove("app/app/seen");
      result = project.node([NEXT, "build", bundler], inApp(project));
    }
    assertPrinted(outputOf(result), advice);
  });

  test(`next ${bundler}: a computed import is judged, and max holds for the browser`, (t) => {
    const project = create(t, {
      "app/identity.js": "export const identity = (name) => import(`../api/src/priv${name}.js`);",
    });
    const build = () => outputOf(project.node([NEXT, "build", bundler], inApp(project)));
    assertPrinted(build(), "error[not-exported] @demo/app imports src/private.js, which @demo/api does not export");

    project.write({
      "app/identity.js": `import "./own.css";\n${site(config, file)["app/identity.js"]}`,
      "app/own.css": '@import "../api/src/private.css";',
      "api/src/private.css": "a { color: red }",
    });
    if (bundler === "--turbopack") assertPrinted(build(), "@demo/app imports src/private.css");

    const provides = ["a", "b"].map((id) => ({ service: "@demo/app#Own", with: "./own.js", id, when: ["browser"] }));
    const app = demo["app/module-info.json"];
    project.write({
      "app/identity.js": site(config, file)["app/identity.js"],
      "app/own.js": "export default {};",
      "app/module-info.json": { ...app, provides, uses: [...app.uses, { service: "@demo/app#Own", max: 1 }] },
    });
    assertPrinted(build(), "@demo/app accepts at most 1 provider of @demo/app#Own, but has 2");
  });
}
