import { basename, dirname } from "node:path";
import { IMAGE_FILE } from "../../../core/descriptor/index.js";
import { MortiseError } from "../../../core/diagnostics/index.js";
import { ANY_NAME } from "../../../project/discovery/index.js";
import type { GitIgnores, Project } from "../../../project/discovery/index.js";
import { childPath, foldersUpFrom, isInside, SKIP, walk } from "../../../project/files/index.js";
import { isSourceFile } from "../../../project/scan/index.js";
import type { Omission } from "../findings.js";

const TOOL_FOLDERS = new Set([".git", ".hg", ".svn", ".bzr", ".jj", ".sl", ".yarn", ".pnpm-store"]);
const SECRET = /^\.env|^\.(npmrc|yarnrc(\.yml)?|netrc|git-credentials)$/i;

/** Left out whatever git says of it, and whoever asks for it. */
export function isSecret(path: string): boolean {
  return SECRET.test(basename(path));
}

/** Whether `path` is, or lies in, something that a walk would never take. */
export function isOffLimits({ root, tree }: Project, path: string): boolean {
  return foldersUpFrom(path)
    .filter((each) => !isInside(each, root))
    .some((each) => isSecret(each) || TOOL_FOLDERS.has(basename(each)) || tree.isFile(childPath(each, IMAGE_FILE)));
}

export interface WalkRules {
  /** Absent for what a package manager has installed, which has been chosen once already. */
  readonly ignores?: GitIgnores;
  /** Whether a file is a test. Absent if none is. */
  readonly isTest?: (file: string) => boolean;
  /** Whether a subfolder is someone else's. */
  readonly isForeign: (folder: string) => boolean;
}

export interface Walked {
  /** By the path that the program knows, with the real one. They differ at or below a link. */
  readonly files: Map<string, string>;
  /** Every link that leads somewhere, with its real target. */
  readonly links: Map<string, string>;
  readonly omitted: [Omission, string][];
}

/** The files at or below `start` that may go into an image. A link only counts if it leads to one of those. */
export function walkFolder(project: Project, start: string, rules: WalkRules): Walked {
  const { tree } = project;
  const walked: Walked = { files: new Map(), links: new Map(), omitted: [] };

  function rejectUnlistable(folder: string): void {
    tree.listReal(folder);
    const obstacle = tree.unlistable.get(folder);
    if (obstacle === undefined) return;
    const hint = "make it readable, or have git ignore it";
    throw new MortiseError("read-failed", `${project.label(folder)} can't be listed: ${obstacle}`, { hint });
  }

  function omit(kind: Omission, path: string): typeof SKIP {
    walked.omitted.push([kind, path]);
    return SKIP;
  }

  rejectUnlistable(start);
  walk<GitIgnores | undefined>(tree, start, {
    state: rules.ignores,
    visit({ path, name, kind, folder }, ignores) {
      // A published package may keep files of its own in a node_modules further down.
      if (TOOL_FOLDERS.has(name) || (name === "node_modules" && (ignores || folder === start))) return SKIP;
      if (kind === "folder" && tree.isFile(childPath(path, IMAGE_FILE))) return SKIP;
      if (isSecret(path)) return omit("secret", path);
      if (kind === "folder" && rules.isForeign(path)) return SKIP;
      if (ignores?.has(name, kind === "folder" ? "folder" : "file")) return omit("git-ignored", path);
      if (kind === "folder") {
        rejectUnlistable(path);
        return ignores?.enter(name);
      }
      if (rules.isTest?.(path)) return omit("test", path);
      const target = kind === "file" ? path : tree.realPath(path);
      if (target === undefined) return omit("link", path);
      (kind === "file" ? walked.files : walked.links).set(path, target);
      return SKIP;
    },
  });

  const admitted = [...walked.files.keys()];
  for (const [path, target] of walked.links) {
    const isWithin = isInside(start, target) && !isInside(target, path);
    const behind = isWithin ? admitted.filter((file) => isInside(target, file)) : [];
    for (const file of behind) walked.files.set(path + file.slice(target.length), file);
    if (behind.length === 0) walked.omitted.push(["link", path]);
  }
  return walked;
}

/** The project's test patterns are meant for code, and also match data such as "openapi.spec.yaml". */
export function testsOf(project: Project, root: string): (file: string) => boolean {
  const isTest = (file: string): boolean => project.isTestFile({ root }, file);
  const isData = (file: string): boolean => !isSourceFile(file) && /\.(spec|config)\.\w+$/.test(file);
  return (file) => isTest(file) && (!isData(file) || isTest(childPath(dirname(file), ANY_NAME)));
}

/** Among resources, a folder may well be named "test" and hold what the program needs. */
export function testsAmongResources(project: Project, root: string): (file: string) => boolean {
  const isTest = testsOf(project, root);
  return (file) => isTest(file) && (isSourceFile(file) || /__(tests|mocks)__|\.test\./.test(file.slice(root.length)));
}
