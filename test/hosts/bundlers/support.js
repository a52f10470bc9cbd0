// Projects in which mortise and the real tools are installed, and what the tools are expected to give.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { createProject, link, repository } from "../../support/project.js";
import { demo } from "./cases.js";

export const peers = join(repository, "test/peers/bundlers/node_modules");
const manifest = JSON.parse(readFileSync(join(repository, "package.json"), "utf8"));

/** The folders that mortise gets under each kind of install. A linked one has none. */
const HOMES = { npm: "node_modules/mortise", pnpm: "node_modules/.pnpm/mortise@0.1.0/node_modules/mortise" };

/** `tools` are linked from `from`. */
export function createDemo(t, files = {}, { install = "npm", tools = [], from = peers, base = demo } = {}) {
  const links = tools.map((name) => [`node_modules/${name}`, link(join(from, name))]);
  const project = createProject(t, { ...base, ...Object.fromEntries(links), ...files });
  const home = HOMES[install];
  if (install !== "npm") project.write({ "node_modules/mortise": link(home ? project.path(home) : repository) });
  if (!home) return project;

  const filter = (path) => path !== join(repository, "dist/typescript");
  for (const part of ["dist", "package.json"]) {
    cpSync(join(repository, part), project.path(`${home}/${part}`), { recursive: true, filter });
  }
  for (const name of Object.keys(manifest.dependencies)) {
    project.write({ [join(home, "..", name)]: link(join(repository, "node_modules", name)) });
  }
  return project;
}

export const outputOf = ({ stdout, stderr }) => stripVTControlCharacters(stdout + stderr);

export function succeeded(result) {
  assert.equal(result.status, 0, outputOf(result));
  return result;
}

let underRun;

/** What the demo's program sees under `mortise run`, which every tool has to match. */
export function seenUnderRun(t) {
  underRun ??= JSON.parse(succeeded(createProject(t, demo).mortise("run", "@demo/app")).stdout);
  return structuredClone(underRun);
}

/** Each of `check`'s errors as an adapter prints it. */
export function errorsOfCheck(project) {
  return project
    .check()
    .diagnostics.filter(
      ({ severity, code }) => severity === "error" && !["unresolved-import", "undeclared-use"].includes(code),
    )
    .map(
      (found) =>
        `error[${found.code}] ${found.message}\n  ${found.file}:${found.line}:${found.column}\n  hint: ${found.hint}`,
    );
}

/** Tools indent and frame what they print. */
export function assertPrinted(output, expected) {
  const plain = (text) => text.replace(/[│×⨯]/g, "").replace(/\s+/g, " ");
  assert.ok(plain(output).includes(plain(expected)), `expected\n${expected}\nin\n${output}`);
}

/** The texts of the files below a folder of the project, by their paths from there. */
export function filesIn(project, folder) {
  if (!existsSync(project.path(folder))) return new Map();
  const entries = readdirSync(project.path(folder), { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  return new Map(paths.map((path) => [path.slice(project.path(folder).length + 1), readFileSync(path, "utf8")]));
}

let recent;

/** A Node for the tools that no longer run on 20. */
export function recentNode() {
  if (parseInt(process.versions.node) >= 24) return process.execPath;
  const args = ["-y", "-p", "node@24", "node", "-p", "process.execPath"];
  return (recent ??= execFileSync("npx", args, { encoding: "utf8", timeout: 600_000 }).trim());
}

/** Asks again until `probe` gives something. For what a tool does in its own time. */
export async function eventually(probe) {
  for (const deadline = Date.now() + 120_000; Date.now() < deadline;) {
    const answer = await probe();
    if (answer) return answer;
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  assert.fail(`it never came to pass: ${probe}`);
}
