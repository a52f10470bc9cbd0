import { resolve } from "node:path";
import { listed, MortiseError, quoted } from "../../../core/diagnostics/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { findPaths } from "../../../project/files/index.js";
import { declaredProjects } from "./declared-projects.js";
import type { DeclaredProject } from "./declared-projects.js";
import { proposal } from "./proposal.js";
import { workspacePackages } from "./workspace-packages.js";

/** A folder that is to be a module. */
export interface Candidate extends Partial<DeclaredProject> {
  readonly folder: string;
  /** A package or a declared project: its makers have drawn a boundary around it. */
  readonly isProject: boolean;
}

/** The folders that `globs` match; without any, the workspace's packages and the projects that its tools declare. */
export function findCandidates(project: Project, globs: readonly string[]): Candidate[] {
  const declared = declaredProjects(project);
  const folders = globs.length > 0 ? foldersMatching(project, globs) : ownFolders(project, [...declared.keys()]);
  return folders.map((folder) => ({
    ...declared.get(folder),
    folder,
    isProject: declared.has(folder) || !!project.manifests.in(folder),
  }));
}

function ownFolders(project: Project, declared: readonly string[]): string[] {
  const packages = workspacePackages(project);
  const folders = [...new Set([...packages, ...declared])].sort();
  // One application is no workspace, whichever tool builds it.
  const isSingle = packages.length === 0 && declared.every((folder) => /^(\.|src)$/.test(project.label(folder)));
  if (!isSingle) return folders;
  throw new MortiseError("no-modules", `${project.root} has no workspace packages to make modules of`, {
    hint: proposal(project) ?? 'name the folders that should be modules, as in: mortise init "src/*"',
  });
}

function foldersMatching(project: Project, globs: readonly string[]): string[] {
  const walked = new Set(project.folders.map(({ path }) => path));
  const slashed = globs.map((glob) => glob.replace(/\/$/, ""));
  // A shell may have expanded the globs, to names that would mean something else as globs.
  const named = slashed.map((glob) => project.tree.realPath(resolve(project.root, glob)) ?? "");
  const matched = findPaths(project.root, slashed, { only: "folders", ignore: ["**/node_modules/**"] });
  const folders = [...new Set([...named, ...matched])].filter((folder) => walked.has(folder)).sort();
  if (folders.length > 0) return folders;
  throw new MortiseError("no-modules", `no folder below ${project.root} matches ${listed(globs.map(quoted), "or")}`, {
    hint: 'globs start at the root and have "/" on every system; folders that git ignores are left out',
  });
}
