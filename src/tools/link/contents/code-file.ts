import { IgnoreComments } from "../../check/index.js";
import { compile, needsCompiling } from "../../../hosts/compile/index.js";
import type { Compiled } from "../../../hosts/compile/index.js";
import { diagnostic, PositionIndex } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { FileFault, readSource } from "../../../project/files/index.js";
import { compileOptionsOf } from "../../../hosts/hooks/index.js";
import { importsOf, scanSource } from "../../../project/scan/index.js";
import type { ScannedImport, SourceScan } from "../../../project/scan/index.js";

/** An image runs on every release that mortise does, whichever one has linked it. */
const OLDEST_NODE = "20.19.0";

/** An import that is still there when its file runs. */
export interface RunningImport {
  readonly specifier: string;
  readonly kind: "import" | "require";
  /** An import statement, whose failure the file can't catch. */
  readonly isStatement: boolean;
}

/** A file of code as it will run. Reading one throws a `FileFault`, or the compiler's error. */
export class CodeFile {
  readonly path: string;
  readonly text: string;
  readonly compiled: Compiled | undefined;
  readonly imports: readonly RunningImport[];
  readonly hasComputedImport: boolean;
  readonly scan: SourceScan;
  /** The imports that `check` judges, but for those of types. */
  readonly #written: readonly ScannedImport[];

  constructor(project: Project, path: string) {
    this.path = path;
    this.text = readSource(path, Infinity);
    // By its label, because JSX for development writes the file's name into the code.
    this.compiled = needsCompiling(path)
      ? compile(project.label(path), this.text, { ...compileOptionsOf(project, path), nodeVersion: OLDEST_NODE })
      : undefined;

    this.scan = scanSource(path, this.text);
    const listed = importsOf(this.scan, project.tsconfigs.of(path)?.compilerOptions);
    this.hasComputedImport = listed.some(({ form }) => form === "computed");
    this.#written = listed.filter(({ form }) => form !== "computed" && form !== "types");
    this.imports = (this.compiled ? this.#afterCompiling(this.compiled) : this.#written).map(({ specifier, form }) => ({
      specifier,
      kind: form === "require" ? "require" : "import",
      isStatement: this.#isStatement(specifier),
    }));
  }

  /** Compiling drops the imports that bring only types, and may turn the others into calls of `require`. */
  #afterCompiling({ code, format }: Compiled): ScannedImport[] {
    const { imports } = scanSource(format === "module" ? "compiled.mjs" : "compiled.cjs", code);
    // In an ES module, `import a = require("a")` becomes a call that doesn't look like one.
    const required = format === "module" ? this.#written.filter(({ form }) => form === "require") : [];
    return [...imports.filter(({ form }) => form !== "computed" && form !== "types"), ...required];
  }

  /** What only the compiler has written counts as a statement. */
  #isStatement(specifier: string): boolean {
    const written = this.#written.filter((each) => each.specifier === specifier);
    const isCall = ({ form, statement, start }: ScannedImport): boolean =>
      form === "require" || this.text.slice(statement, start).includes("(");
    return written.length === 0 || !written.every(isCall);
  }

  /** `found` at the place where `specifier` is written, and whether an ignore comment there accepts it. */
  place(found: Diagnostic, specifier: string): { readonly placed: Diagnostic; readonly isAccepted: boolean } {
    const positions = new PositionIndex(this.text);
    const comments = new IgnoreComments(this.text, positions, this.scan.ignores ?? []);
    const written = this.#written.filter((each) => each.specifier === specifier);
    const open = written.find(
      ({ start, statement }) => !comments.covers(found.code, [positions.at(start).line, positions.at(statement).line]),
    );
    const shown = open ?? written[0];
    return {
      placed: shown ? { ...found, ...positions.at(shown.start), length: shown.end - shown.start } : found,
      isAccepted: written.length > 0 && !open,
    };
  }
}

/** What reading a `CodeFile` has thrown, as a diagnostic. Anything else is thrown on. */
export function unreadableCode(project: Project, path: string, error: unknown): Diagnostic {
  if (!(error instanceof FileFault || error instanceof SyntaxError)) throw error;
  const file = project.label(path);
  const { line, column } = error as { line?: number; column?: number };
  return diagnostic("unparsable-file", {
    message:
      error instanceof FileFault
        ? `${file} ${error.message}`
        : `${file} can't be compiled: ${error.message.replace(/^.*?(:\d+:\d+)?: /, "")}`,
    hint: error instanceof FileFault ? error.hint : "mend the syntax",
    file,
    line,
    column,
  });
}
