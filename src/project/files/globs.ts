import { lstatSync, readdirSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { compareText, MortiseError } from "../../core/diagnostics/index.js";
import libraries from "./glob-libraries.cjs";
import { objectToGlob } from "./glob-limits.js";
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

/** A user's glob as the libraries need it. To them "(shop)" is a group, and not the folder that many routers ask for. */
function prepared(glob: string): string {
  const objection = objectToGlob(glob);
  if (objection) throw new MortiseError("usage", objection.message, { hint: objection.hint });
  return glob.replace(/(?<![@+*?\\]|.!)\(([^()|]*)\)/g, "[(]$1[)]");
}

export interface FindOptions {
  /** Without it, whatever matches is found: a link that isn't followed is no file to the library. */
  readonly only?: "folders";
  /** Globs to leave out. */
  readonly ignore?: readonly string[];
}

/** The absolute paths below `folder` that the globs match, sorted. A glob that starts with "!" takes matches away. */
export function findPaths(folder: string, globs: readonly string[], { only, ignore = [] }: FindOptions = {}): string[] {
  // Only an endless glob can get lost in a loop of links.
  const followsLinks = !globs.some((glob) => !glob.startsWith("!") && glob.includes("**"));
  const found = libraries.fastGlob().sync(globs.map(prepared), {
    cwd: folder,
    ignore: [...ignore],
    onlyFiles: false,
    onlyDirectories: only === "folders",
    followSymbolicLinks: followsLinks,
    suppressErrors: true,
    fs: NOTING_FS,
  });
  return found.map((path) => resolve(folder, path)).sort(compareText);
}

/** Tests relative paths with "/". A glob that starts with "!" takes matches away. */
export function globMatcher(globs: readonly string[]): (path: string) => boolean {
  const bare = (glob: string): string => glob.replace(/^!?(\.?\/)?/, "").replace(/\/$/, "");
  const patternsOf = (among: readonly string[]): string[] => among.map(bare).filter(Boolean).map(prepared);
  const included = patternsOf(globs.filter((glob) => !glob.startsWith("!")));
  const excluded = patternsOf(globs.filter((glob) => glob.startsWith("!")));
  if (included.length === 0) return () => false;
  const [plain, except] = [plainExpression(included), excluded.length > 0 ? plainExpression(excluded) : /(?!)/];
  return plain && except
    ? (path) => plain.test(path) && !except.test(path)
    : libraries.picomatch()(included, { dot: true, ignore: excluded });
}

/** Most globs are a path, maybe with "**" around it. One expression tests them all, and the library needn't load. */
function plainExpression(globs: readonly string[]): RegExp | undefined {
  const parts = globs.map((glob) => /^(\*\*\/)?([\w.@/-]+?)(\/\*\*)?$/.exec(glob));
  if (parts.includes(null)) return undefined;
  const sources = parts.map((part) => {
    const [, before, path, after] = part!;
    return `${before ? "(?:^|/)" : "^"}${path!.replaceAll(".", "\\.")}${after ? "(?:/|$)" : "$"}`;
  });
  return new RegExp(sources.join("|"));
}

/** Likewise, but a glob that ends in the name of a folder stands for all that is in it. */
export function treeMatcher(globs: readonly string[]): (path: string) => boolean {
  return globMatcher(globs.flatMap((glob) => (/\*[^/]*$/.test(glob) ? glob : [glob, glob.replace(/\/?$/, "/**")])));
}
