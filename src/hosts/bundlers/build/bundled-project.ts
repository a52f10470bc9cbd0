import { join } from "node:path";
import { DESCRIPTOR_FILE, PROJECT_FILE } from "../../../core/descriptor/index.js";
import type { ModuleReference } from "../../../core/descriptor/index.js";
import { MortiseError } from "../../../core/diagnostics/index.js";
import { Project } from "../../../project/discovery/index.js";
import { Inputs, isInside } from "../../../project/files/index.js";
import { resolveProject } from "../../../project/layers/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";
import { Policy } from "../../hooks/index.js";
import { resourcesOf } from "../../runtime/index.js";
import { BundleGate } from "./gate.js";
import type { BuildOptions } from "./options.js";

/** One reading of the project that a bundler works on. */
export class BundledProject {
  readonly options: BuildOptions;
  readonly project: Project;
  /** The project as `check` sees it. */
  readonly whole: ProjectGraph;
  readonly policy: Policy;
  readonly #gates = new Map<string, BundleGate>();

  /** The root is looked for from `folder`, unless the options name it. */
  constructor(options: BuildOptions, folder: string) {
    this.options = options;
    this.project = Project.open({ root: options.root, from: folder });
    this.whole = resolveProject(this.project, { plugins: false });
    this.policy = Policy.of(this.project.settings.rules, options.warn ?? false);
  }

  /** Nothing if the project can't be read from there. For a configuration, whose build will report the reason. */
  static attempt(options: BuildOptions, folder: string): BundledProject | undefined {
    try {
      return new BundledProject(options, folder);
    } catch (error) {
      if (error instanceof MortiseError) return undefined;
      throw error;
    }
  }

  gate(conditions: readonly string[]): BundleGate {
    const key = conditions.join();
    let gate = this.#gates.get(key);
    if (!gate) this.#gates.set(key, (gate = new BundleGate(this.whole, this.policy, conditions)));
    return gate;
  }

  /** The names of the modules that lie in node_modules, which most tools leave untouched. */
  get installedNames(): string[] {
    return this.whole.modules.filter(({ reference }) => isInstalled(reference.root)).map(({ name }) => name);
  }

  /** The files that say what these modules are, and the project file, which need not exist. */
  definingFiles(references = this.whole.modules.map(({ reference }) => reference)): string[] {
    const { root, tree } = this.project;
    const filesOf = (reference: ModuleReference): string[] =>
      [DESCRIPTOR_FILE, "package.json"].map((name) => join(reference.root, name)).filter((file) => tree.isFile(file));
    return [join(root, PROJECT_FILE), ...references.flatMap(filesOf)];
  }

  /** What a file is marked with: the way from the root to its real path. */
  labelOf(file: string): string {
    return this.project.label(this.project.tree.realPath(file) ?? file);
  }

  /** Whether `file` may be one of the project's sources, as opposed to one of a plain package. */
  isSource(file: string): boolean {
    const { kind } = this.project.modules.ownerOf(file);
    return kind === "module" || (kind === "none" && isInside(this.project.root, file) && !isInstalled(file));
  }

  /** The same for two readings from which every bundle would come out the same. */
  get signature(): string {
    const { project, whole } = this;
    const modules = whole.modules.map((module) => [module.reference, [...resourcesOf(project, module, "**").keys()]]);
    return JSON.stringify([project.settings, whole.diagnostics, modules]);
  }
}

function isInstalled(path: string): boolean {
  return /[/\\]node_modules[/\\]/.test(path);
}

/** A project that is read on first use, and again when asked after a change. For dev servers and rebuilds. */
export class FollowedProject {
  readonly #read: () => BundledProject;
  #current: BundledProject | undefined;
  #inputs: Inputs | undefined;
  #signature: string | undefined;

  /** A build that won't be repeated saves the cost of noting what it reads. */
  constructor(options: BuildOptions, folder: string, { isRepeated = true } = {}) {
    const read = (): BundledProject => new BundledProject(options, folder);
    this.#read = !isRepeated
      ? read
      : () =>
          (this.#inputs = new Inputs()).record(() => {
            this.#signature = undefined;
            const project = read();
            this.#signature = project.signature;
            return project;
          });
  }

  /** Throws if the project can't be read. */
  get current(): BundledProject {
    return (this.#current ??= this.#read());
  }

  /** Reads the project again if anything that it was read from has changed. Tells whether bundles are affected. */
  refresh(): boolean {
    if (this.#inputs?.haveChanged() === false) return false;
    this.#current = undefined;
    if (!this.#inputs) return false;
    const before = this.#signature;
    try {
      this.#current = this.#read();
    } catch {
      // The next use of `current` reports it, in the bundler's own way.
    }
    return this.#signature !== before;
  }
}

const shared = new Map<string, FollowedProject>();

/** One project for all the calls of a loader or a transformer in this process. */
export function sharedProject(options: BuildOptions, folder: string): FollowedProject {
  const key = JSON.stringify([options, folder]);
  let project = shared.get(key);
  if (!project) shared.set(key, (project = new FollowedProject(options, folder)));
  return project;
}
