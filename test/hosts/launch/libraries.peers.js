// Real libraries that start threads, load folders of code or handle signals, and the runtimes that aren't Node.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { cli, createProject, link, repository } from "../../support/project.js";
import { linesOf } from "../runtime/support.js";

const PEERS = join(repository, "test/peers/launch/node_modules");
const installed = (...names) =>
  Object.fromEntries(names.map((name) => [`node_modules/${name}`, link(join(PEERS, name))]));

const PACKAGES = ["piscina", "pino", "fastify", "@fastify/autoload"];
const transport = (name) => `import { Writable } from "node:stream";
import { writeSync } from "node:fs";
import { Kind } from "kinds";
export default () => new Writable({ write(line: Buffer, _, done) { writeSync(1, "${name} " + Kind.Job + " " + JSON.parse(String(line)).msg + "\\n"); done(); } });`;

for (const type of ["module", "commonjs"]) {
  test(`piscina, pino and autoload run the TypeScript of a "${type}" project, from source and in an image`, (t) => {
    const project = createProject(t, {
      ...installed(...PACKAGES),
      "package.json": { type },
      "tsconfig.json": { compilerOptions: { module: "nodenext", esModuleInterop: true } },
      "kinds/module-info.json": { name: "kinds", exports: { ".": "./index.ts" }, activator: "./activator.ts" },
      "kinds/index.ts": 'export enum Kind { Job = "job" }',
      "kinds/activator.ts": 'export function start(): void { console.log("activator"); }',
      "logs/module-info.json": { name: "logs", requires: ["kinds"], exports: { ".": "./index.ts" } },
      "logs/index.ts": transport("named"),
      "app/module-info.json": { name: "app", requires: ["kinds", "logs", ...PACKAGES], main: "./main.ts" },
      "app/job.ts": 'import { Kind } from "kinds";\nexport function work(count: number) { return Kind.Job + count; }',
      "app/transport.ts": transport("own"),
      "app/routes/jobs/index.ts":
        'import { Kind } from "kinds";\nexport default async (app: any) => void app.get("/", async () => "route " + Kind.Job);',
      "app/main.ts": `import { once } from "node:events";
import { join } from "node:path";
import autoload from "@fastify/autoload";
import fastify from "fastify";
import pino from "pino";
import { Piscina } from "piscina";
const here = ${type === "module" ? "import.meta.dirname" : "__dirname"};
async function log(options: any) {
  const alive = setInterval(() => {}, 1000);
  const stream = pino.transport(options);
  await once(stream, "ready");
  pino(stream).info("logged");
  stream.end();
  await once(stream, "close");
  clearInterval(alive);
}
async function main() {
  const pool = new Piscina({ maxThreads: 1, name: "work" });
  console.log(await pool.run(1, { filename: join(here, "job.ts") }), await pool.run(2, { filename: join(here, "job.js") }));
  await pool.destroy();
  await log({ target: join(here, "transport.ts") });
  await log({ target: "./transport.js" });
  await log({ targets: [{ target: "logs" }, { target: join(here, "transport.ts") }] });
  const app = fastify().register(autoload, { dir: join(here, "routes") });
  console.log((await app.inject("/jobs")).body);
}
main();`,
    });
    const expected = [
      "activator",
      "job1 job2",
      ...["own", "own", "own", "named"].map((name) => `${name} job logged`),
      "route job",
    ];
    const options = { cwd: createProject(t).root };
    assert.deepEqual(linesOf(project.node([cli, "run", "app", "--root", project.root], options)), expected);
    const linked = project.mortise("link", "app", "--out", "image");
    assert.equal(linked.status, 0, linked.stderr);
    assert.deepEqual(linesOf(project.node([project.path("image/main.mjs")], options)), expected);
  });
}

test("signal-exit gets its turn, and the modules finish stopping before its signal ends the process", (t) => {
  const project = createProject(t, {
    ...installed("signal-exit"),
    "app/module-info.json": {
      name: "app",
      requires: ["signal-exit"],
      main: "./main.mjs",
      activator: "./activator.mjs",
    },
    "app/activator.mjs": `export function start() {}
export async function stop() { await new Promise((done) => setTimeout(done, 300)); console.log("flushed"); }`,
    "app/main.mjs": `import { onExit } from "signal-exit";
onExit((_, signal) => void console.log("cleaned up after", signal));
setInterval(() => {}, 1000);
process.kill(process.pid, "SIGTERM");`,
  });
  const { stdout, stderr, signal } = project.mortise("run", "app");
  assert.deepEqual([stdout, stderr, signal], ["cleaned up after SIGTERM\nflushed\n", "", "SIGTERM"]);
});

/** An install script, where one may run, moves the program out of its platform's package. */
function programOf(scope, path, moved) {
  const places = readdirSync(join(PEERS, scope)).map((name) => join(PEERS, scope, name, path));
  return places.find((place) => existsSync(place)) ?? join(PEERS, moved);
}

test("under Bun and Deno, run and an image say that a bundle is the way", (t) => {
  const project = createProject(t, { "app/module-info.json": { name: "app", main: "./main.mts" }, "app/main.mts": "" });
  assert.equal(project.mortise("link", "app", "--out", "image").status, 0);
  const env = { ...process.env, DO_NOT_TRACK: "1", DENO_NO_UPDATE_CHECK: "1", DENO_DIR: project.path(".deno") };
  const runtimes = {
    Bun: [programOf("@oven", "bin/bun", "bun/bin/bun.exe")],
    Deno: [programOf("@deno", "deno", "deno/deno"), "run", "--allow-all"],
  };
  for (const [name, [program, ...flags]] of Object.entries(runtimes)) {
    for (const args of [[cli, "run", "app"], ["image/main.mjs"]]) {
      const { status, stderr } = spawnSync(program, [...flags, ...args], {
        cwd: project.root,
        env,
        encoding: "utf8",
        timeout: 60_000,
      });
      assert.equal(
        stderr,
        `error[usage] mortise runs modules through the loaders of Node, and this is ${name}
  hint: for ${name}, build a bundle with mortise/esbuild, mortise/rollup or mortise/vite and run that; or use node\n`,
      );
      assert.equal(status, 2);
    }
  }
});
