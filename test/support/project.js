// Real projects in temporary folders, and the real command run on them.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const repository = fileURLToPath(new URL("../..", import.meta.url));
export const cli = join(repository, "dist/cli.js");

/** A value for `files` that makes a symbolic link. */
export const link = (target) => ({ [link.target]: target });
link.target = Symbol("link target");

/** Ends a child that still runs, and waits until it has. */
async function kill(child) {
  if (child.kill("SIGKILL")) await once(child, "exit");
}

/** Writes `files` (text, bytes, JSON values or links, by path) into a folder that goes when the test ends. */
export function createProject(t, files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "mortise test ")));
  const children = [];
  // One hook, in this order: a child that runs may still write here, and a hook that throws skips the later ones.
  t.after(async () => {
    await Promise.all(children.map(kill));
    rmSync(root, { recursive: true, force: true });
  });
  const optionsOf = ({ env, ...options } = {}) => ({
    cwd: root,
    timeout: 120_000,
    // `mortise run` handles SIGTERM, so a program that hangs could outlive it.
    killSignal: "SIGKILL",
    // No child needs the network, and reading more certificates would be a sixth of each start.
    env: {
      ...process.env,
      NODE_TEST_CONTEXT: undefined,
      FORCE_COLOR: undefined,
      NODE_EXTRA_CA_CERTS: undefined,
      ...env,
    },
    ...options,
  });
  const project = {
    root,
    path: (file) => join(root, file),
    read: (file) => readFileSync(join(root, file), "utf8"),
    remove: (file) => rmSync(join(root, file), { recursive: true }),
    write(more) {
      for (const [file, content] of Object.entries(more)) {
        const path = join(root, file);
        mkdirSync(dirname(path), { recursive: true });
        if (content[link.target]) symlinkSync(content[link.target], path);
        else if (typeof content === "string" || Buffer.isBuffer(content)) writeFileSync(path, content);
        else writeFileSync(path, `${JSON.stringify(content, null, 2)}\n`);
      }
    },
    /** Runs the Node that runs the tests; gives `{ status, stdout, stderr }`. */
    node: (args, options) =>
      spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 28, ...optionsOf(options) }),
    /** Starts it in the background, until the test ends at the latest. */
    start(args, options) {
      const child = spawn(process.execPath, args, optionsOf(options));
      children.push(child);
      return child;
    },
    mortise: (...args) => project.node([cli, ...args]),
    /** The JSON report of `check`, with the exit status and each diagnostic as "code file". */
    check(...args) {
      const { status, stdout, stderr } = project.mortise("check", "--format", "json", ...args);
      if (!stdout.startsWith("{")) throw new Error(`check exited ${status} without a report:\n${stderr}`);
      const report = JSON.parse(stdout);
      return { ...report, status, found: report.diagnostics.map(({ code, file }) => `${code} ${file}`) };
    },
  };
  project.write(files);
  return project;
}
