import { isTypeScriptFile } from "../../core/descriptor/index.js";
import type { ModuleReference } from "../../core/descriptor/index.js";
import type { Aliases, Project, Tsconfig } from "../discovery/index.js";
import { parentPath } from "../files/index.js";
import { frameworkAliasesOf } from "./aliases.js";
import type { ImportingFile } from "./landing.js";
import type { Viewpoint, Viewpoints } from "./viewpoints.js";

export interface KnownModules {
  /** The project's module of that name, in whatever layer. */
  referenceNamed(name: string): ModuleReference | undefined;
}

/** The place that imports are made from: a file, and the settings that apply to it. */
export class ImportSite {
  readonly project: Project;
  readonly known: KnownModules;
  readonly importer: ImportingFile;
  readonly folder: string;
  /** The tsconfigs above the file that include it. */
  readonly including: readonly Tsconfig[];
  readonly viewpoint: Viewpoint;
  #outer: readonly Tsconfig[] | undefined;

  constructor(project: Project, known: KnownModules, importer: ImportingFile, viewpoints: Viewpoints) {
    this.project = project;
    this.known = known;
    this.importer = importer;
    this.folder = importer.folder ?? parentPath(importer.file) ?? importer.file;
    const home = project.settingsFolders.nearest(this.folder);
    const { including, chosen } = project.tsconfigs.forFile(importer.file, home);
    this.including = including;
    this.viewpoint = viewpoints.at(home, importer, including, chosen);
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

  /** Whether tsc builds this file into another folder, where "./a.js" is what it makes of "./a.ts". */
  get isBuiltByTsc(): boolean {
    const { outDir, noEmit, emitDeclarationOnly } = this.including[0]?.compilerOptions ?? {};
    return isTypeScriptFile(this.importer.file) && !!outDir && !noEmit && !emitDeclarationOnly;
  }
}
