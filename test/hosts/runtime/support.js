// Small applications around the service Greeter, and ways to run them.
import assert from "node:assert/strict";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { cli, createProject, link, repository } from "../../support/project.js";
import { base as withPlugins } from "./cases/plugins.js";
import { base, main } from "./cases/runtime.js";

export { OPEN, plugin } from "./cases/plugins.js";
export { base, GREETER, main, provider, saying } from "./cases/runtime.js";

export const library = pathToFileURL(join(repository, "dist/index.js")).href;
export const register = pathToFileURL(join(repository, "dist/register.js")).href;

/** Links packages of this repository, or mortise itself, into a project's node_modules. */
export const installed = (...names) =>
  Object.fromEntries(
    names.map((name) => [
      `node_modules/${name}`,
      link(name === "mortise" ? repository : join(repository, "node_modules", name)),
    ]),
  );

/** What a main file may use beside the helpers of `main`. */
const TOOLS = `import * as fs from "node:fs";
const log = console.log;
const errorOf = async (f) => { try { await f(); } catch (error) { return error; } throw new Error("nothing was thrown"); };
const states = (plugins) => plugins.list().map((p) => p.name + ":" + p.state).join();
const next = (plugins, event) => new Promise((resolve) => {
  const alive = setInterval(() => {}, 1000);
  plugins.once(event, (status) => (clearInterval(alive), resolve(status)));
});`;

export const program = (body) => main(`${TOOLS}\n${body}`);

/** api, app, english and french in one layer, with `body` as the main file of app. */
export const createApp = (t, files, body = "") => createProject(t, { ...base, ...program(body), ...files });

/** api, app and english in the layer "host". Whatever else there is, the program has to open. */
export const createHost = (t, files, body = "") => createProject(t, { ...withPlugins, ...program(body), ...files });

/** The lines of a run that went well and had nothing to complain of. */
export function linesOf({ status, stdout, stderr }) {
  assert.equal(stderr, "");
  assert.equal(status, 0);
  return stdout.split("\n").slice(0, -1);
}

export const runApp = (t, files, body) => linesOf(createApp(t, files, body).mortise("run", "app"));
export const runHost = (t, files, body) => linesOf(createHost(t, files, body).mortise("run", "app"));

/** An activator that says when it starts and stops, and then does `start` or `stop`. */
export const activator = (name, { start = "", stop = "" } = {}) =>
  `export async function start(context) { console.log("start ${name}"); ${start} }
export async function stop() { console.log("stop ${name}"); ${stop} }`;

/** Starts `mortise run app`, and sends it each step's signal once it has printed the cue: again and again with `insists`. */
export async function runUntilSignal(project, ...steps) {
  const child = project.start([cli, "run", "app"]);
  const result = { stdout: "", stderr: "" };
  let repeater;
  child.stderr.on("data", (chunk) => (result.stderr += chunk));
  child.stdout.on("data", (chunk) => {
    result.stdout += chunk;
    if (!steps[0] || !result.stdout.includes(steps[0].cue)) return;
    const { signal, insists } = steps.shift();
    child.kill(signal);
    if (insists) repeater = setInterval(() => child.kill(signal), 50);
  });
  const [status, signal] = await once(child, "close");
  clearInterval(repeater);
  return { ...result, status, signal };
}
