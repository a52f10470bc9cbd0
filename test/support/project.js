// Real projects in temporary folders, and the real command run on them.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const repository = fileURLToPath(new URL("../..", import.meta.url));
export const cli = join(repository, "dist/cli.js");

/** A value for `files` that makes a symbolic link. */
export const link = (target) => ({ [link.target]: target });
link.target = Symbol("link target");

/** Writes `files` (text, bytes, JSON values or links, by path) into a folder that goes when the test ends. */
export function createProject(t, files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "mortise test ")));
  t.after(() => rmSync(root, { recursive: true, force: true }));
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
    node(args, { env, ...options } = {}) {
      return spawnSync(process.execPath, args, {
        cwd: root,
        encoding: "utf8",
        timeout: 60_000,
        maxBuffer: 2 ** 28,
        env: { ...process.env, NODE_TEST_CONTEXT: undefined, FORCE_COLOR: undefined, ...env },
        ...options,
      });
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
