import { setTimeout } from "node:timers";
import type { Project, Tsconfig } from "../../project/discovery/index.js";
import { CodeCache } from "./code-cache.js";
import { ForeignNames } from "./needs/foreign-names.js";
import { settingsOf, type Settings } from "./settings.js";
import { TypeFiles } from "./type-files.js";
import type { FileGroup } from "./typescript/program.js";
import { TypedCompiler } from "./typescript/typed-compiler.js";

/** A program loads its files in bursts. Between them, a project's types would hold hundreds of megabytes for nothing. */
const IDLE_MS = 5000;

// Taken now, so that a test's fake timers don't see ours.
const startTimer = setTimeout;

let current: Session | undefined;

/** What is kept from one file to the next while a project's files are being compiled. */
export class Session {
  readonly cache: CodeCache;
  readonly foreignNames: ForeignNames;
  readonly #project: Project;
  readonly #files: TypeFiles;
  readonly #settings = new Map<Tsconfig | undefined, Settings>();
  readonly #typed = new Map<string, TypedCompiler>();
  readonly #timer = startTimer(() => this.#end(), IDLE_MS).unref();

  static of(project: Project): Session {
    if (current && current.#project !== project) current.#end();
    current ??= new Session(project);
    return current;
  }

  private constructor(project: Project) {
    this.#project = project;
    this.cache = new CodeCache(project.root);
    this.#files = new TypeFiles(project);
    this.foreignNames = new ForeignNames(this.#files, this.cache);
  }

  settingsFor(file: string): Settings {
    const tsconfig = this.#project.tsconfigs.of(file);
    let settings = this.#settings.get(tsconfig);
    if (!settings) this.#settings.set(tsconfig, (settings = settingsOf(this.#project, tsconfig)));
    return settings;
  }

  typedCompilerFor(group: FileGroup): TypedCompiler {
    const key = `${group.format} ${group.isTypeModule} ${group.settings.key}`;
    let compiler = this.#typed.get(key);
    if (!compiler) {
      compiler = new TypedCompiler(group, this.#project.root, this.#files, this.cache);
      this.#typed.set(key, compiler);
    }
    return compiler;
  }

  /** Puts off the end of the session. */
  touch(): void {
    this.#timer.refresh();
  }

  #end(): void {
    this.#timer.close();
    for (const compiler of this.#typed.values()) compiler.close();
    current = undefined;
  }
}
