// The peers, the releases of Node and the workspaces, all in one temporary folder.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { cli } from "../support/project.js";

const PEERS = { peers: ["rev-dep@2.19.1"], cruiser: ["dependency-cruiser@18.9.0", "typescript@6"] };

function install(folder, packages) {
  if (!existsSync(join(folder, "node_modules"))) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "package.json"), "{}");
    execFileSync("npm", ["install", "--loglevel=error", ...packages], {
      cwd: folder,
      stdio: ["ignore", "ignore", "inherit"],
    });
  }
  return join(folder, "node_modules");
}

/** `node24` saves asking npx for that release. */
export function prepare(folder, node24) {
  const peer = (set, path) => join(install(join(folder, set), PEERS[set]), path);
  const binaryOf = (release) =>
    execFileSync("npx", ["-y", "-p", `node@${release}`, "node", "-p", "process.execPath"], {
      cwd: folder,
      encoding: "utf8",
    }).trim();
  const nodes = { 24: node24 };
  const node = (cwd, args, release = 24) => ({ file: (nodes[release] ??= binaryOf(release)), args, cwd });

  return {
    folder,
    node,
    mortise: (cwd, args, release) => node(cwd, [cli, ...args], release),
    /** As users have it: npm's launcher starts the Go program. */
    revDep: (cwd, ...args) => node(cwd, [peer("peers", "rev-dep/bin.js"), "config", "run", ...args]),
    revDepBinary: (cwd) => ({
      file: peer("peers", `@rev-dep/${process.platform}-${process.arch}/bin/rev-dep`),
      args: ["config", "run"],
      cwd,
    }),
    cruiser: (cwd, ...args) => node(cwd, [peer("cruiser", ".bin/depcruise"), "modules", ...args]),
    workspace(...options) {
      const root = join(folder, `workspace${options.join("")}`);
      const generator = fileURLToPath(new URL("make-workspace.js", import.meta.url));
      if (!existsSync(root)) execFileSync(process.execPath, [generator, root, ...options]);
      return root;
    },
  };
}
