import { lstatSync, readdirSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { compareText } from "../diagnostics/index.js";
import libraries from "./glob-libraries.cjs";
import { Inputs } from "./inputs.js";

/** What fast-glob looks at is an input like any other. */
const NOTING_FS = {
  readdirSync: noting("list", readdirSync),
  lstatSync: noting("kind", lstatSync),
  statSync: noting("targetKind", statSync),
};

function noting<Call>(probe: "list" | "kind" | "targetKind", call: Call): Call {
  return ((path: string, options: unknown) => {
    if (Inputs.isRecording) Inputs.probe(probe, path);
    return (call as (path: string, options: unknown) => unknown)(path, options);
  }) as Call;
}

export interface FindOptions {
  readonly only: "files" | "folders";
  /** Globs to leave out. */
  readonly ignore?: readonly string[];
}

/** The absolute paths below `folder` that the globs match, sorted. A glob that starts with "!" takes matches away. */
export function findPaths(folder: string, globs: readonly string[], { only, ignore = [] }: FindOptions): string[] {
  const found = libraries.fastGlob().sync([...globs], {
    cwd: folder,
    ignore: [...ignore],
    onlyFiles: only === "files",
    onlyDirectories: only === "folders",
    // Only an endless glob can get lost in a loop of links.
    followSymbolicLinks: !globs.some((glob) => !glob.startsWith("!") && glob.includes("**")),
    suppressErrors: true,
    fs: NOTING_FS,
  });
  return found.map((path) => resolve(folder, path)).sort(compareText);
}

/** Tests paths with "/". A glob that starts with "!" takes matches away. */
export function globMatcher(globs: readonly string[]): (path: string) => boolean {
  const bare = (glob: string): string => glob.replace(/^!?(\.\/)?/, "").replace(/\/$/, "");
  const included = globs.filter((glob) => !glob.startsWith("!")).map(bare);
  const excluded = globs.filter((glob) => glob.startsWith("!")).map(bare);
  if (included.length === 0) return () => false;
  return libraries.picomatch()(included.filter(Boolean), { dot: true, ignore: excluded.filter(Boolean) });
}
