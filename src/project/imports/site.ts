import { isTypeScriptFile, PLATFORM_SUFFIXES } from "../../core/descriptor/index.js";
import type { ModuleReference } from "../../core/descriptor/index.js";
import type { Aliases, Project, Tsconfig } from "../discovery/index.js";
import { parentPath } from "../files/index.js";
import { frameworkAliasesOf } from "./aliases.js";
import type { ImportingFile, Landing } from "./landing.js";

export interface KnownModules {
  /** The project's module of that name, in whatever layer. */
  referenceNamed(name: string): ModuleReference | undefined;
}

const NATIVE_PACKAGES = ["react-native", "expo"];

/** By the package.json files above a folder. */
const platformsBelow = new WeakMap<object, readonly string[]>();

/** Answers that are the same for every importer, by what they depend on. Many modules ask for the same few files. */
export type SharedAnswers = Map<unknown, Map<string, readonly Landing[]>>;

/** The place that imports are made from: a file, and the settings that apply to it. */
export class ImportSite {
  readonly project: Project;
  readonly known: KnownModules;
  readonly importer: ImportingFile;
  readonly folder: string;
  /** The tsconfigs above the file that include it. */
  readonly including: readonly Tsconfig[];
  readonly #shared: SharedAnswers;
  #outer: readonly Tsconfig[] | undefined;
  #platforms: string | undefined;
  #suffixes: readonly string[] | undefined;

  constructor(project: Project, known: KnownModules, importer: ImportingFile, shared: SharedAnswers = new Map()) {
    this.#shared = shared;
    this.project = project;
    this.known = known;
    this.importer = importer;
    this.folder = parentPath(importer.file) ?? importer.file;
    this.including = project.tsconfigs.including(importer.file);
  }

  /** What `find` gives, which may depend on nothing but `subject`, `question` and the `suffixes`. */
  once(subject: unknown, question: string, find: () => readonly Landing[]): readonly Landing[] {
    let answers = this.#shared.get(subject);
    if (!answers) this.#shared.set(subject, (answers = new Map()));
    this.#platforms ??= this.suffixes.join("");
    const key = this.#platforms === "" ? question : `${question}\0${this.#platforms}`;
    let answer = answers.get(key);
    if (!answer) answers.set(key, (answer = find()));
    return answer;
  }

  /** The tsconfigs in other folders that include it. To find them, the whole project is looked at. */
  get outer(): readonly Tsconfig[] {
    return (this.#outer ??= this.project.tsconfigs.reachingOutTo(this.importer.file));
  }

  /** The tsconfigs by which some tool resolves the file's imports. */
  get tsconfigs(): readonly Tsconfig[] {
    return this.including.length > 0 ? this.including : this.outer;
  }

  /** The aliases that count only where nothing else resolves. Files are often compiled without being included. */
  *otherAliases(): Generator<Aliases> {
    yield* this.project.tsconfigs.above(this.folder).filter((each) => !this.including.includes(each));
    yield* frameworkAliasesOf(this.project, this.folder);
    yield* this.outer;
  }

  /** What may stand between a name and its extension, such as ".ios". */
  get suffixes(): readonly string[] {
    if (!this.#suffixes) {
      const { manifests, tsconfigs } = this.project;
      const above = manifests.above(this.folder);
      let platforms = platformsBelow.get(above);
      if (!platforms) {
        const isNative = NATIVE_PACKAGES.some((name) => manifests.listing(this.folder, name));
        platformsBelow.set(above, (platforms = isNative ? PLATFORM_SUFFIXES : []));
      }
      const own = [...this.including, tsconfigs.of(this.importer.file)];
      this.#suffixes = own.some((it) => it?.moduleSuffixes.length)
        ? [...new Set([...own.flatMap((it) => it?.moduleSuffixes ?? []), ...platforms])].filter(Boolean)
        : platforms;
    }
    return this.#suffixes;
  }

  /** Whether tsc builds this file into another folder, where "./a.js" is what it makes of "./a.ts". */
  get isBuiltByTsc(): boolean {
    const { outDir, noEmit, emitDeclarationOnly } = this.including[0]?.compilerOptions ?? {};
    return isTypeScriptFile(this.importer.file) && !!outDir && !noEmit && !emitDeclarationOnly;
  }
}
