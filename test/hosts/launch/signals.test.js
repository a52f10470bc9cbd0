import assert from "node:assert/strict";
import { test } from "node:test";
import { cli, createProject } from "../../support/project.js";
import { register, runUntilSignal } from "../runtime/support.js";

/** `store` is open until its module stops, which takes more than one turn. */
const createServer = (t, body, files) =>
  createProject(t, {
    "package.json": { type: "module" },
    "app/module-info.json": { name: "app", main: "./main.js", activator: "./store.js" },
    "app/store.js": `import { setTimeout as sleep } from "node:timers/promises";
export const store = { state: "open" };
export function start() {}
export async function stop() { store.state = "closed"; await sleep(20); console.log("flushed"); }`,
    "app/main.js": `import { setTimeout as sleep } from "node:timers/promises";
import { store } from "./store.js";
const server = setInterval(() => {}, 1000);
const raise = (signal) => process.kill(process.pid, signal);
${body}`,
    ...files,
  });

const outcome = ({ stdout, stderr, status, signal }) => [stdout.trim().split("\n").join(), stderr, status ?? signal];

test("a request in flight keeps its services, and the status is the program's", (t) => {
  const project = createServer(
    t,
    `const { createServer, get } = await import("node:http");
clearInterval(server);
const http = createServer(async (_, response) => { raise("SIGTERM"); await sleep(150); response.end(store.state); });
process.once("SIGTERM", () => http.close());
http.listen(0, "127.0.0.1", () => {
  get({ host: "127.0.0.1", port: http.address().port, agent: false }, (answer) => answer.on("data", (text) => console.log(String(text))));
});`,
  );
  assert.deepEqual(outcome(project.mortise("run", "app")), ["open,flushed", "", 0]);
});

test("modules finish stopping when the handler raises the signal again, as Nest does", (t) => {
  const project = createServer(
    t,
    `const signal = process.argv[2];
process.on(signal, async function drain() {
  await sleep(Number(process.argv[3]));
  console.log(store.state);
  clearInterval(server);
  process.off(signal, drain);
  raise(signal);
});
raise(signal);`,
  );
  const ended = (signal) => ["open,flushed", "", signal];
  assert.deepEqual(outcome(project.mortise("run", "app", "SIGTERM", "0")), ended("SIGTERM"));
  assert.deepEqual(outcome(project.mortise("run", "app", "SIGHUP", "0")), ended("SIGHUP"));
  assert.deepEqual(outcome(project.node(["--import", register, "app/main.js", "SIGINT", "150"])), ended("SIGINT"));
});

test("modules finish stopping when the handler calls process.exit, whose first status stands", (t) => {
  const body = `import { exit } from "node:process";
process.once("SIGTERM", async () => {
  await sleep(20);
  if (store.state === "open") exit(3);
  process.exit(0);
});
raise("SIGTERM");`;
  assert.deepEqual(outcome(createServer(t, body).mortise("run", "app")), ["flushed", "", 3]);
});

test("a handler that acts only when it is alone doesn't count ours", (t) => {
  const body = `process.on("SIGTERM", function alone() {
  console.log(process.listenerCount("SIGTERM"));
  process.off("SIGTERM", alone);
  raise("SIGTERM");
});
raise("SIGTERM");`;
  assert.deepEqual(outcome(createServer(t, body).mortise("run", "app")), ["1,flushed", "", "SIGTERM"]);
});

test("with nothing to stop, a signal that is raised again kills at once", (t) => {
  const files = { "app/module-info.json": { name: "app", main: "./main.js" } };
  const body = 'process.once("SIGINT", () => { raise("SIGINT"); console.log("survived"); });\nraise("SIGINT");';
  assert.deepEqual(outcome(createServer(t, body, files).mortise("run", "app")), ["", "", "SIGINT"]);
});

test("a second signal from outside doesn't wait for the drain", async (t) => {
  const project = createServer(t, 'process.once("SIGINT", () => console.log("draining"));\nconsole.log("serving");');
  const steps = [
    { cue: "serving", signal: "SIGINT" },
    { cue: "draining", signal: "SIGINT", insists: true },
  ];
  assert.deepEqual(outcome(await runUntilSignal(project, ...steps)), ["serving,draining", "", "SIGINT"]);
});

test("the grace time is settable under run, register and in an image", (t) => {
  const project = createServer(
    t,
    `process.on("SIGTERM", () => setTimeout(() => console.log("the default was used"), 8000));
raise("SIGTERM");`,
  );
  const overdue = ["flushed", "", 143];
  const env = { MORTISE_GRACE: "0.05" };
  assert.deepEqual(
    outcome(project.node([cli, "run", "app", "--grace", "50ms"], { env: { MORTISE_GRACE: "1m" } })),
    overdue,
  );
  assert.deepEqual(outcome(project.node(["--import", register, "app/main.js"], { env })), overdue);
  assert.equal(project.mortise("link", "app", "--out", "image").status, 0);
  assert.deepEqual(outcome(project.node(["image/main.mjs"], { env })), overdue);
  assert.deepEqual(outcome(project.mortise("run", "app", "--grace", "soon")), [
    "",
    'error[usage] --grace must be a length of time, not "soon"\n  hint: give seconds, as in 30, or a unit, as in 500ms, 30s or 2m\n',
    2,
  ]);
});
