import { resolve } from "node:path";
import { applyBaseline, baselineOf, readBaseline } from "../check/index.js";
import type { CheckOptions } from "../check/index.js";
import { DESCRIPTOR_FILE } from "../../core/descriptor/index.js";
import type { BaselineEntry } from "../../core/descriptor/index.js";
import { isError, listed, MortiseError, quoted } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import type { Project } from "../../project/discovery/index.js";
import { childPath, findPaths } from "../../project/files/index.js";
import { descriptorText } from "./descriptor-text.js";
import { checkWithDrafts } from "./drafts.js";
import { inventNames } from "./module-names.js";
import { needsOf, requirementText } from "./needs.js";
import { workspacePackages } from "./workspace-packages.js";

export interface InitPlan {
  /** The new descriptors' texts, by path. */
  readonly descriptors: ReadonlyMap<string, string>;
  /** How many folders have a descriptor already, and keep it. */
  readonly kept: number;
  /** The new descriptors that git would leave out of a commit. */
  readonly gitIgnored: readonly string[];
  /** The whole new baseline; absent if the present one, or none, will do. */
  readonly baseline: readonly BaselineEntry[] | undefined;
  /** The errors that the baseline takes in. */
  readonly accepted: readonly Diagnostic[];
  /** What `check` will still report. */
  readonly remaining: readonly Diagnostic[];
}

/** Works out the descriptors for the workspace's packages, or for the folders that `globs` match. Writes nothing. */
export function planInit(project: Project, globs: readonly string[], options: CheckOptions): InitPlan {
  const candidates = globs.length > 0 ? foldersMatching(project, globs) : workspaceFolders(project);
  const described = project.folders.filter(({ listing }) => listing.has(DESCRIPTOR_FILE)).map(({ path }) => path);
  const folders = candidates.filter((folder) => !described.includes(folder));
  const kept = candidates.length - folders.length;
  // With nothing new to adopt, a baseline would only hide what `check` has found since.
  if (folders.length === 0)
    return { descriptors: new Map(), kept, gitIgnored: [], baseline: undefined, accepted: [], remaining: [] };

  const names = inventNames(
    project,
    folders,
    described.map((root) => project.modules.at(root).descriptor.name),
  );
  const drafts = new Map(folders.map((folder) => [folder, descriptorText(project, folder, names.get(folder), [])]));
  const bare = checkWithDrafts(project, drafts, options);
  for (const module of bare.graph.modules) {
    const { root } = module.reference;
    if (!drafts.has(root)) continue;
    const requires = needsOf(bare, module).filter(({ obstacle }) => !obstacle);
    drafts.set(root, descriptorText(project, root, names.get(root), requires.map(requirementText)));
  }

  const checker = checkWithDrafts(project, drafts, options);
  const found = checker.diagnostics();
  const earlier = readBaseline(project.root);
  const open = applyBaseline(checker.graph, found, earlier).remaining;
  const baseline = baselineOf(open, earlier);
  const remaining = new Set(applyBaseline(checker.graph, found, baseline).remaining);
  const accepted = open.filter((each) => isError(each) && !remaining.has(each));
  return {
    descriptors: new Map([...drafts].map(([folder, text]) => [childPath(folder, DESCRIPTOR_FILE), text])),
    kept,
    gitIgnored: project.folders
      .filter(({ path, ignores }) => drafts.has(path) && ignores(DESCRIPTOR_FILE))
      .map(({ path }) => project.label(childPath(path, DESCRIPTOR_FILE))),
    baseline: accepted.length > 0 ? baseline : undefined,
    accepted,
    remaining: [...remaining],
  };
}

function workspaceFolders(project: Project): string[] {
  const folders = workspacePackages(project);
  if (folders.length > 0) return folders;
  throw new MortiseError("no-modules", `${project.root} has no workspace packages to make modules of`, {
    hint: 'name the folders that should be modules, as in: mortise init "src/*"',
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
