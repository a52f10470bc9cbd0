import { posix } from "node:path";
import { DESCRIPTOR_FILE, PROJECT_FILE } from "../../core/descriptor/index.js";
import type { BaselineEntry, WrittenDescriptor } from "../../core/descriptor/index.js";
import { isError } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { isOpenModule } from "../../core/graph/index.js";
import { findRoot } from "../../project/discovery/index.js";
import type { Project } from "../../project/discovery/index.js";
import { childPath, relativePath } from "../../project/files/index.js";
import { isSourceFile } from "../../project/scan/index.js";
import { applyBaseline, baselineOf, readBaseline, writeBaseline } from "../check/index.js";
import type { Checker, CheckOptions } from "../check/index.js";
import { checkWithDrafts } from "./drafts.js";
import { fitExports, hasExportsMap } from "./exports/fit.js";
import { usesByModule } from "./exports/uses.js";
import { jsonFileText } from "./json/layout.js";
import { inventNames } from "./module-names.js";
import { needsOf, requirementOf } from "./needs.js";
import { outsideFolders, unlistedPackages } from "./outside.js";
import { findCandidates } from "./repository/candidates.js";
import type { Candidate } from "./repository/candidates.js";
import { proposal } from "./repository/proposal.js";
import { decide, NO_DECISIONS, projectFileContent, withDecisions } from "./settings/decide.js";
import type { Decisions } from "./settings/decide.js";
import { writeFiles } from "./write.js";
import type { NewFile } from "./write.js";

export interface InitPlan {
  readonly descriptors: readonly NewFile[];
  /** How many folders have a descriptor already, and keep it. */
  readonly kept: number;
  /** Absent if the present one, or none, will do. */
  readonly projectFile?: NewFile;
  readonly decisions: Decisions;
  /** The whole new baseline; absent if the present one, or none, will do. */
  readonly baseline?: readonly BaselineEntry[];
  /** Absent if there is nothing to write. */
  readonly outcome?: InitOutcome;
}

/** The project once the plan is written. */
export interface InitOutcome {
  readonly closed: readonly string[];
  readonly open: readonly string[];
  /** The new descriptors that git would leave out of a commit. */
  readonly gitIgnored: readonly string[];
  /** The folders in no module that modules import from, and how often. */
  readonly outside: ReadonlyMap<string, number>;
  /** The packages that are required although no package.json lists them, and how many files import each. */
  readonly unlisted: ReadonlyMap<string, number>;
  /** More folders to make modules of, where most of the code is in none. */
  readonly proposal: string | undefined;
  /** The errors that the baseline takes in. */
  readonly accepted: readonly Diagnostic[];
  /** What `check` will still report. */
  readonly remaining: readonly Diagnostic[];
}

type Drafts = ReadonlyMap<string, WrittenDescriptor>;

/** Works out the descriptors for the workspace's packages, or for the folders that `globs` match. Writes nothing. */
export function planInit(found: Project, globs: readonly string[], options: CheckOptions): InitPlan {
  const described = new Set(
    found.folders.filter(({ listing }) => listing.has(DESCRIPTOR_FILE)).map(({ path }) => path),
  );
  const all = findCandidates(found, globs);
  const undescribed = all.filter(({ folder }) => !described.has(folder));
  const nothing = { descriptors: [], kept: all.length - undescribed.length, decisions: NO_DECISIONS };
  // With nothing new to adopt, a baseline would only hide what `check` has found since.
  if (undescribed.length === 0) return nothing;

  const candidatesIn = (project: Project): Candidate[] => undescribed.filter(({ folder }) => !project.ignores(folder));
  const checkBare = (project: Project): Checker =>
    checkWithDrafts(project, bareDescriptors(project, candidatesIn(project), described), options);
  const survey = { candidates: undescribed, areNamed: globs.length > 0, isFirst: described.size === 0 };
  const decisions = decide(found, { ...survey, check: checkBare });
  const project = withDecisions(found, decisions);
  const candidates = candidatesIn(project);

  const bare = checkBare(project);
  const unlisted = unlistedPackages(bare);
  const drafts = completed(bareDescriptors(project, candidates, described), candidates, bare, unlisted);
  const checker = checkWithDrafts(project, drafts, options);
  const { baseline, accepted, remaining } = acceptErrors(checker);

  // Commands must find this root from every module, which a nested workspace or a lone package.json would prevent.
  const marksRoot = candidates.some(({ folder }) => findRoot(folder) !== project.root);
  const content = projectFileContent(found, decisions, {
    marksRoot,
    $schema: schemaFor(project, project.root, PROJECT_FILE),
  });
  const code = [...checker.files.values()].filter(({ importer }) => isSourceFile(importer.file));
  const unowned = code.filter(({ importer }) => !importer.module);
  const namesOf = (isOpen: boolean): string[] =>
    checker.ownModules.filter(({ reference }) => isOpenModule(reference) === isOpen).map(({ name }) => name);
  return {
    ...nothing,
    descriptors: [...drafts].map(([folder, draft]) => ({
      path: childPath(folder, DESCRIPTOR_FILE),
      content: jsonFileText(draft),
    })),
    projectFile: content === undefined ? undefined : { path: childPath(project.root, PROJECT_FILE), content },
    decisions,
    baseline,
    outcome: {
      closed: namesOf(false),
      open: namesOf(true),
      gitIgnored: project.folders
        .filter(({ path, ignores }) => drafts.has(path) && ignores(DESCRIPTOR_FILE))
        .map(({ path }) => project.label(childPath(path, DESCRIPTOR_FILE))),
      outside: outsideFolders(checker),
      unlisted,
      proposal: globs.length === 0 && unowned.length * 2 > code.length ? proposal(checker.graph.project) : undefined,
      accepted,
      remaining,
    },
  };
}

/**
 * The descriptors go last. While one is missing the next `init` has work to do, and works out the same plan; so a run
 * that is killed at any point is completed by the next.
 */
export function writeInit(project: Project, { projectFile, baseline, descriptors }: InitPlan): void {
  writeFiles(project, projectFile ? [projectFile] : []);
  if (baseline) writeBaseline(project.root, baseline);
  writeFiles(project, descriptors);
}

/** What can be said of each module before any import is looked at. */
function bareDescriptors(project: Project, candidates: readonly Candidate[], described: ReadonlySet<string>): Drafts {
  const existing = [...described].map((root) => project.modules.at(root).descriptor.name);
  const names = inventNames(project, candidates, existing);
  return new Map(
    candidates.map(({ folder, tags = [], entries = {} }) => {
      const hasEntries = Object.keys(entries).length > 0 && !hasExportsMap(project, folder);
      return [
        folder,
        defined({
          $schema: schemaFor(project, folder, DESCRIPTOR_FILE),
          name: names.get(folder),
          tags: tags.length > 0 ? tags : undefined,
          exports: hasEntries ? entries : undefined,
        }),
      ];
    }),
  );
}

function completed(
  bare: Drafts,
  candidates: readonly Candidate[],
  checker: Checker,
  unlisted: ReadonlyMap<string, number>,
): Drafts {
  const { graph } = checker;
  const uses = usesByModule(checker);
  return new Map(
    candidates.map((candidate) => {
      const { exports: entries, ...head } = bare.get(candidate.folder)!;
      const reference = graph.project.modules.at(candidate.folder);
      const module = graph.moduleAt(reference);
      // A package that nothing lists is there by luck. That is a finding, unless the whole code leans on it.
      const needs = (module ? needsOf(checker, module) : []).filter(
        ({ name, obstacle, isUnlisted }) => !obstacle && (!isUnlisted || unlisted.has(name)),
      );
      const exports = fitExports(graph.project, candidate, reference, uses.get(candidate.folder) ?? []) ?? entries;
      const requires = needs.length > 0 ? needs.map(requirementOf) : undefined;
      return [candidate.folder, defined({ ...head, requires, exports })];
    }),
  );
}

function defined(fields: WrittenDescriptor): WrittenDescriptor {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

function acceptErrors(checker: Checker): Pick<InitPlan, "baseline"> & Pick<InitOutcome, "accepted" | "remaining"> {
  const { graph } = checker;
  const found = checker.diagnostics();
  const earlier = readBaseline(graph.project.root);
  const open = applyBaseline(graph, found, earlier).remaining;
  const baseline = baselineOf(open, earlier);
  const remaining = new Set(applyBaseline(graph, found, baseline).remaining);
  const accepted = open.filter((each) => isError(each) && !remaining.has(each));
  return { baseline: accepted.length > 0 ? baseline : undefined, accepted, remaining: [...remaining] };
}

/** Where editors find the schema of `file` in `folder`, if the project installs mortise. */
function schemaFor(project: Project, folder: string, file: string): string | undefined {
  if (project.manifests.listing(project.root, "mortise")?.manifest.folder !== project.root) return undefined;
  const name = file.replace(/json$/, "schema.json");
  const path = posix.join(relativePath(folder, project.root), "node_modules/mortise/schema", name);
  return folder === project.root ? `./${path}` : path;
}
