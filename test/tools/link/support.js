// Links a project, and runs the image somewhere else once the project is gone.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, renameSync } from "node:fs";
import { join, relative } from "node:path";
import { createProject } from "../../support/project.js";

export const esm = { type: "module" };

/** The files of a plain CommonJS package at `folder`. */
export const npmPackage = (folder, manifest, code) => ({
  [`${folder}/package.json`]: { version: "1.0.0", ...manifest },
  [`${folder}/index.js`]: code,
});

/** The paths in `folder`, sorted. Anything but a file or a folder fails the test. */
export function filesIn(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => !entry.isDirectory());
  assert.deepEqual(
    entries.filter((entry) => !entry.isFile()),
    [],
  );
  return entries.map(({ parentPath, name }) => relative(folder, join(parentPath, name))).sort();
}

export const contentsOf = (folder) => new Map(filesIn(folder).map((file) => [file, readFileSync(join(folder, file))]));

/**
 * Gives `{ summary, files, run, … }` for an image in a folder of its own. That lies below a package.json and a tsconfig
 * which must not matter to it. `files` leaves out the runtime's.
 */
export function linkAndMove(t, project, ...args) {
  const { status, stdout, stderr } = project.mortise("link", ...args, "--out", "image");
  assert.equal(status, 0, stderr);
  const elsewhere = createProject(t, {
    "package.json": { type: "module" },
    "tsconfig.json": { compilerOptions: { paths: { "*": ["./decoy.js"] } } },
    "decoy.js": "throw new Error('a decoy');",
  });
  const folder = elsewhere.path("moved");
  renameSync(project.path("image"), folder);
  project.remove(".");
  return {
    folder,
    summary: stdout,
    files: filesIn(folder).filter((file) => !file.startsWith("node_modules/mortise/")),
    write: (files) => elsewhere.write(Object.fromEntries(Object.entries(files).map(([f, c]) => [`moved/${f}`, c]))),
    run: (...words) => elsewhere.node([join(folder, "main.mjs"), ...words]),
    start: (...words) => elsewhere.start([join(folder, "main.mjs"), ...words]),
  };
}

/** Also asserts that the image's program says just what it does under `mortise run`, and gives that as `lines`. */
export function linkAndCompare(t, project, module, ...args) {
  const ran = project.mortise("run", module, ...args);
  assert.equal(ran.status, 0, ran.stderr);
  const image = linkAndMove(t, project, module, ...args);
  const { status, stdout, stderr } = image.run();
  assert.deepEqual({ status, stdout, stderr }, { status: 0, stdout: ran.stdout, stderr: "" });
  return { ...image, lines: stdout.trimEnd().split("\n") };
}
