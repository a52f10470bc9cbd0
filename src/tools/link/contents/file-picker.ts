import { dirname, join, resolve } from "node:path";
import { isCodeFile, isDeclarationFile } from "../../../core/descriptor/index.js";
import { ANY_NAME } from "../../../project/discovery/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { foldersUpFrom, isInside } from "../../../project/files/index.js";
import type { Findings } from "../findings.js";
import { isPublished } from "./contents.js";
import type { Contents, Part } from "./contents.js";
import { exportedPathsOf, startingFilesOf } from "./entry-files.js";
import { isOffLimits, isSecret, testsAmongResources, testsOf, walkFolder } from "./folder-walk.js";
import type { Walked, WalkRules } from "./folder-walk.js";
import { GitIgnored } from "./git-ignored.js";

/** Picks the files of folders. Data goes straight into the contents; code is set aside, to be compiled and traced. */
export class FilePicker {
  readonly loadable = new Set<string>();
  /** Where the links that lead out of the project lead to. */
  readonly escapes = new Set<string>();
  readonly #project: Project;
  readonly #contents: Contents;
  readonly #findings: Findings;
  readonly #ignored: GitIgnored;
  readonly #outputFolders = new Set<string>();

  constructor(project: Project, contents: Contents, findings: Findings) {
    this.#project = project;
    this.#contents = contents;
    this.#findings = findings;
    this.#ignored = new GitIgnored(project.root);
  }

  /** The files of a module, or of one of the project's own packages. */
  pickSources(part: Part): void {
    const { root, reference } = part;
    const written = reference?.descriptor.resources;
    const resources = written === undefined ? undefined : resolve(root, written);
    if (!isPublished(root)) this.#ignored.admit(root);
    this.#pickWithCode(root, this.#rulesFor(root, root, resources));
    for (const file of reference ? startingFilesOf(this.#project, reference, false) : []) {
      this.pickOutputAround(file);
      this.loadable.add(file);
    }
    if (resources !== undefined) this.pickResources(resources, root);

    const exported = exportedPathsOf(this.#project, part);
    for (const folder of exported.folders) this.pickOutputAround(join(folder, ANY_NAME));
    const isTest = testsOf(this.#project, root);
    for (const file of exported.files.filter((each) => !isTest(each) && !isSecret(each))) {
      // Exporting data doesn't make it less private to this machine, unless it is the output of a build.
      if (this.pickOutputAround(file) || isCodeFile(file) || !this.#isIgnored(file)) this.loadable.add(file);
    }
  }

  /** Resources are data, whatever their names. A folder that git ignores as a whole is wanted all the same. */
  pickResources(path: string, owner: string): void {
    const folder = this.#project.tree.realPath(path);
    if (folder === undefined || !this.#project.tree.isFolder(folder)) return;
    const { ignores, isForeign } = this.#rulesFor(folder, owner);
    const isBuilt = ignores && folder !== owner && this.#ignored.has(folder, "folder");
    if (isBuilt) this.#warnOfIgnored(folder, "it holds resources");
    const isTest = testsAmongResources(this.#project, isInside(owner, folder) ? owner : folder);
    const walked = this.#walk(folder, { ignores: isBuilt ? ignores.overruled() : ignores, isForeign, isTest });
    for (const [file, real] of walked.files) this.#contents.copies.set(path + file.slice(folder.length), real);
  }

  /** Whether git ignores this very file, as it does a secret, and not a whole folder of generated ones. */
  isPrivate(file: string): boolean {
    return this.#isIgnored(file) && this.#ignoredFolderAround(file) === undefined;
  }

  /** For a file that the program can't run without, which comes along even if git ignores it. */
  noteLoaded(file: string): void {
    if (!this.#isIgnored(file) || this.#isInOutput(file)) return;
    this.#warnOfIgnored(file, "the program loads it");
  }

  /** For a path that the code in `reader` spells out. */
  pickNamed(path: string, reader: string): void {
    const { tree, root, modules } = this.#project;
    const isPlain =
      tree.realPath(path) === path && isInside(root, path) && !isPublished(path) && !isOffLimits(this.#project, path);
    if (!isPlain || isInside(path, reader) || this.#contents.copies.has(path)) return;
    const isFile = tree.isFile(path);
    const generated = this.#ignoredFolderAround(reader);
    if (isFile && generated !== undefined && isInside(generated, path)) {
      this.loadable.add(path);
    } else if (this.#ignored.has(path, isFile ? "file" : "folder")) {
      if (!this.#isInOutput(path)) this.#findings.omit("git-ignored", path);
    } else if (isFile) {
      this.#contents.copies.set(path, path);
      if (isCodeFile(path)) this.loadable.add(path);
    } else if (modules.ownerOfFolder(path).kind === "none" && !this.#contents.pluginFolders.has(path)) {
      this.#pickWithCode(path, this.#rulesFor(path, path));
    }
  }

  /** Built code may load or read whatever was built with it. Whether `file` lies in an ignored folder of such code. */
  pickOutputAround(file: string): boolean {
    const folder = this.#ignoredFolderAround(file);
    if (folder === undefined) return false;
    if (!this.#outputFolders.has(folder)) {
      this.#outputFolders.add(folder);
      this.#pickWithCode(folder, {
        ...this.#rulesFor(folder, this.#topOf(file)),
        ignores: this.#ignored.in(folder).overruled(),
      });
    }
    return true;
  }

  #ignoredFolderAround(file: string): string | undefined {
    const top = this.#topOf(file);
    return isInside(top, file) && !isPublished(file) ? this.#ignored.folderAround(file, top) : undefined;
  }

  #topOf(file: string): string {
    return this.#contents.partOf(file)?.root ?? this.#project.root;
  }

  #isInOutput(path: string): boolean {
    return foldersUpFrom(path).some((folder) => this.#outputFolders.has(folder));
  }

  #pickWithCode(folder: string, rules: WalkRules): void {
    const { files, links } = this.#walk(folder, rules);
    for (const [file, real] of files) {
      if (isDeclarationFile(file)) continue;
      if (!isCodeFile(file)) this.#contents.copies.set(file, real);
      else if (file === real) this.loadable.add(file);
    }
    // Such a link brings no file along. It only lets an import land where it did.
    for (const [path, target] of links) {
      if (isInside(this.#project.root, target) || isInside(folder, target)) this.#contents.links.set(path, target);
      else this.escapes.add(target);
    }
  }

  #rulesFor(folder: string, owner: string, skipped?: string): WalkRules {
    const { modules } = this.#project;
    const isModule = (path: string): boolean => {
      const found = modules.ownerOfFolder(path);
      return found.kind === "module" && found.reference.root === path;
    };
    const ignores = isPublished(folder) ? undefined : this.#ignored.in(folder);
    return {
      ignores,
      isTest: testsOf(this.#project, owner),
      isForeign: (path) => path === skipped || this.#contents.pluginFolders.has(path) || isModule(path),
    };
  }

  #walk(folder: string, rules: WalkRules): Walked {
    const walked = walkFolder(this.#project, folder, rules);
    if (!isPublished(folder)) for (const [kind, path] of walked.omitted) this.#findings.omit(kind, path);
    return walked;
  }

  #isIgnored(file: string): boolean {
    return !isPublished(dirname(file)) && this.#ignored.has(file, "file");
  }

  #warnOfIgnored(path: string, reason: string): void {
    this.#findings.warnings.add(`${this.#project.label(path)} is in the image although git ignores it: ${reason}`);
  }
}
