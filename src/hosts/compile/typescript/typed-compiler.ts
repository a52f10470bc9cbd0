import { isBuiltin } from "node:module";
import { Inputs, readSource, unlessFaulty, type StoredInputs } from "../../../project/files/index.js";
import { parse } from "../../../project/syntax/index.js";
import { digest, type CodeCache } from "../code-cache.js";
import { metadataImportsOf } from "../needs/metadata-imports.js";
import { unparsableFile } from "../syntax-error.js";
import type { TypeFiles } from "../type-files.js";
import type { Output } from "./emit.js";
import { openProgram7 } from "./program-7.js";
import { openProgram, type FileGroup, type TypedProgram } from "./program.js";

/** All that a program was made from. While none of it has changed, what the program wrote still holds. */
interface Origin {
  readonly inputs: StoredInputs;
  /** What TypeScript was told where it found no types by itself. */
  readonly answers: (readonly [specifier: string, importer: string, file: string | null])[];
}

interface Opened {
  readonly program: TypedProgram;
  /** Absent if its output can't be stored, as when a file changed while it was being read. */
  readonly key: string | undefined;
}

/** Compiles the files of one group with their types. TypeScript is loaded only when the cache fails. */
export class TypedCompiler {
  readonly #group: FileGroup;
  readonly #kind: string;
  readonly #files: TypeFiles;
  readonly #cache: CodeCache;
  /** The file that the cache keeps the program's origin under. */
  readonly #home: string;
  readonly #programKey: string;
  readonly #texts = new Map<string, string>();
  /** Files that the tsconfig doesn't include. */
  readonly #otherRoots = new Set<string>();
  readonly #storedKey: string | undefined;
  #opened: Opened | undefined;

  constructor(group: FileGroup, root: string, files: TypeFiles, cache: CodeCache) {
    const { settings, format, isTypeModule } = group;
    this.#group = group;
    this.#kind = `program ${format} ${isTypeModule}`;
    this.#files = files;
    this.#cache = cache;
    this.#home = settings.tsconfig?.file ?? root;
    this.#programKey = digest(this.#kind + settings.key + files.includedBy(settings.tsconfig).join("\n"));

    const stored = cache.get<{ origin: Origin; roots: string[] }>(this.#home, this.#kind, this.#programKey);
    if (!stored || !this.#holds(stored.origin)) return;
    this.#storedKey = this.#keyOf(stored.origin);
    for (const file of stored.roots) this.#otherRoots.add(file);
  }

  /** `sourceKey` stands for the file's text, and `name` is what an error calls it. */
  compile(file: string, source: string, name: string, sourceKey: string): Output {
    for (const key of [this.#opened?.key, this.#storedKey]) {
      const stored = key && this.#cache.get<Output>(file, "typed", key + sourceKey);
      if (stored) return stored;
    }
    let output = this.#opened?.program.emit(file, source, name);
    if (!output) {
      this.close();
      // Its neighbours are likely to follow, and each would cost a program of its own.
      const isIncluded = this.#files.includedBy(this.#group.settings.tsconfig).includes(file);
      for (const root of isIncluded ? [] : this.#files.around(file)) this.#otherRoots.add(root);
      if (source === unlessFaulty(() => readSource(file, Infinity))) this.#texts.delete(file);
      else this.#texts.set(file, source);
      output = (this.#opened = this.#open()).program.emit(file, source, name);
    }
    if (!output) throw new Error(`${name} changed while it was being compiled: try again`);
    this.#rejectGuesses(file, source, name);
    if (this.#opened!.key) this.#cache.set(file, "typed", this.#opened!.key + sourceKey, output);
    return output;
  }

  close(): void {
    this.#opened?.program.close();
    this.#opened = undefined;
  }

  /** For a type that it can't find, TypeScript writes metadata that is wrong for every alias and enum. */
  #rejectGuesses(file: string, source: string, name: string): void {
    if (this.#group.settings.options.emitDecoratorMetadata !== true) return;
    const lost = metadataImportsOf(parse(file, source, { sourceType: this.#group.format })).find(
      ({ specifier, start }) =>
        !isBuiltin(specifier) &&
        specifier !== "mortise" &&
        !this.#opened!.program.hasTypesFor(file, start) &&
        !this.#files.behind(specifier, file),
    );
    if (!lost) return;
    const cause = `decorator metadata needs the type ${lost.name}, but "${lost.specifier}" can't be found`;
    const remedy = "install or generate it, or build where it is there, with `mortise link` or tsc";
    throw unparsableFile(name, source.slice(0, lost.start), `${cause}: ${remedy}`);
  }

  #open(): Opened {
    const settings = this.#group.settings;
    const answers: Origin["answers"] = [];
    const findTypes = (specifier: string, importer: string): string | undefined => {
      // The answer is stored, and not what it took to find it.
      const file = new Inputs().record(() => this.#files.behind(specifier, importer));
      answers.push([specifier, importer, file ?? null]);
      return file;
    };
    const roots = [...this.#files.includedBy(settings.tsconfig), ...this.#otherRoots];
    const recorder = new Inputs();
    const request = { ...this.#group, roots, texts: this.#texts, findTypes };
    const program = recorder.record(() => openProgram7(request) ?? openProgram(request));

    const inputs = this.#texts.size === 0 ? recorder.store() : undefined;
    if (!inputs) return { program, key: undefined };
    const origin = { inputs, answers };
    this.#cache.set(this.#home, this.#kind, this.#programKey, { origin, roots: [...this.#otherRoots] });
    return { program, key: this.#keyOf(origin) };
  }

  #holds({ inputs, answers }: Origin): boolean {
    const isSame = ([specifier, importer, file]: Origin["answers"][number]): boolean =>
      (this.#files.behind(specifier, importer) ?? null) === file;
    return !Inputs.differFrom(inputs) && answers.every(isSame);
  }

  #keyOf({ inputs: { files, stamps }, answers }: Origin): string {
    return digest(this.#programKey + JSON.stringify([files, stamps, answers]));
  }
}
