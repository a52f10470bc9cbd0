// The files of one package, tsconfig and module mostly import the same things, so they share their answers.
import { PLATFORM_SUFFIXES } from "../../core/descriptor/index.js";
import type { Importer } from "../../core/graph/index.js";
import type { Manifest, Project, Tsconfig } from "../discovery/index.js";
import type { ImportKind, Landing, Landings } from "./landing.js";

/** By kind, and then by specifier. */
export type Answers<T> = Readonly<Record<ImportKind, Map<string, T>>>;

export const newAnswers = <T>(): Answers<T> => ({ import: new Map(), require: new Map(), types: new Map() });

const NATIVE_PACKAGES = ["react-native", "expo"];

/** Answers that are the same for every importer that has these `suffixes`. Many modules ask for the same few files. */
export class Platforms {
  /** What may stand between a name and its extension, such as ".ios". */
  readonly suffixes: readonly string[];
  /** By absolute path. */
  readonly atPaths = new Map<string, readonly Landing[]>();
  readonly #bySubject = new Map<unknown, Map<string, readonly Landing[]>>();

  constructor(suffixes: readonly string[]) {
    this.suffixes = suffixes;
  }

  /** What `find` gives, which may depend on nothing but `subject`, `question` and the `suffixes`. */
  once(subject: unknown, question: string, find: () => readonly Landing[]): readonly Landing[] {
    let answers = this.#bySubject.get(subject);
    if (!answers) this.#bySubject.set(subject, (answers = new Map()));
    let answer = answers.get(question);
    if (!answer) answers.set(question, (answer = find()));
    return answer;
  }
}

/** All that decides what a name means to a file. */
export interface Viewpoint extends Pick<Importer, "module" | "isTest"> {
  readonly including: readonly Tsconfig[];
  /** The one that an editor goes by. */
  readonly tsconfig: Tsconfig | undefined;
  /** The nearest package.json. */
  readonly manifest: Manifest | undefined;
  readonly platforms: Platforms;
  /** What runs, for JavaScript and for TypeScript. */
  readonly running: [Answers<Landing>?, Answers<Landing>?];
  /** What could be reached, for each set of tsconfigs in other folders that include the file. */
  readonly reachable: { readonly outer: readonly Tsconfig[]; readonly answers: Answers<Landings> }[];
}

export class Viewpoints {
  readonly #project: Project;
  readonly #byModule = new Map<Importer["module"], Map<string, Viewpoint[]>>();
  readonly #platforms = new Map<string, Platforms>();

  constructor(project: Project) {
    this.#project = project;
  }

  /** `home` is the nearest of the project's `settingsFolders`. */
  at(home: string, importer: Importer, including: readonly Tsconfig[], tsconfig: Tsconfig | undefined): Viewpoint {
    const { module, isTest } = importer;
    let byHome = this.#byModule.get(module);
    if (!byHome) this.#byModule.set(module, (byHome = new Map()));
    let known = byHome.get(home);
    if (!known) byHome.set(home, (known = []));
    for (const it of known)
      if (it.isTest === isTest && it.tsconfig === tsconfig && areSame(it.including, including)) return it;
    const manifest = this.#project.manifests.nearest(home);
    const platforms = this.#platformsOf(home, [...including, tsconfig]);
    known.push({ module, isTest, including, tsconfig, manifest, platforms, running: [], reachable: [] });
    return known.at(-1)!;
  }

  #platformsOf(home: string, tsconfigs: readonly (Tsconfig | undefined)[]): Platforms {
    const isNative = NATIVE_PACKAGES.some((name) => this.#project.manifests.listing(home, name));
    const all = new Set([
      ...tsconfigs.flatMap((it) => it?.moduleSuffixes ?? []),
      ...(isNative ? PLATFORM_SUFFIXES : []),
    ]);
    const suffixes = [...all].filter(Boolean);
    let platforms = this.#platforms.get(suffixes.join());
    if (!platforms) this.#platforms.set(suffixes.join(), (platforms = new Platforms(suffixes)));
    return platforms;
  }
}

export function runningAnswers({ running }: Viewpoint, isTypeScript: boolean): Answers<Landing> {
  return (running[Number(isTypeScript)] ??= newAnswers());
}

export function reachableAnswers({ reachable }: Viewpoint, outer: readonly Tsconfig[]): Answers<Landings> {
  for (const known of reachable) if (areSame(known.outer, outer)) return known.answers;
  reachable.push({ outer, answers: newAnswers() });
  return reachable.at(-1)!.answers;
}

function areSame(some: readonly Tsconfig[], others: readonly Tsconfig[]): boolean {
  return some === others || (some.length === others.length && some.every((it, index) => it === others[index]));
}
