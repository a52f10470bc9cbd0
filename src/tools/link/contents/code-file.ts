import { basename } from "node:path";
import { IgnoreComments } from "../../check/index.js";
import { compile, needsCompiling } from "../../../hosts/compile/index.js";
import type { Compiled } from "../../../hosts/compile/index.js";
import { diagnostic, PositionIndex } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { FileFault, readSource } from "../../../project/files/index.js";
import { compileOptionsOf } from "../../../hosts/hooks/index.js";
import { scanSource } from "../../../project/scan/index.js";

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

  constructor(project: Project, path: string) {
    this.path = path;
    this.text = readSource(path, Infinity);
    // By its label, because JSX for development writes the file's name into the code.
    this.compiled = needsCompiling(path)
      ? compile(project.label(path), this.text, { ...compileOptionsOf(project, path), nodeVersion: OLDEST_NODE })
      : undefined;

    // Compiling drops the imports of types and adds that of the JSX runtime. Its CommonJS hides what it requires.
    const isModule = this.compiled?.format === "module";
    const running = isModule ? this.compiled!.code : this.text;
    const scanned = scanSource(isModule ? `${basename(path)}.mjs` : path, running).imports;
    const survives = (specifier: string): boolean =>
      !this.compiled || isModule || [`"${specifier}"`, `'${specifier}'`].some((it) => this.compiled!.code.includes(it));

    this.hasComputedImport = scanned.some(({ form }) => form === "computed");
    const written = scanned.flatMap(({ specifier, form, statement, start }): RunningImport | [] => {
      if (form === "computed" || form === "types" || !survives(specifier)) return [];
      const isStatement = form !== "require" && !running.slice(statement, start).includes("(");
      const isRequired = form === "require" || (isStatement && this.compiled?.format === "commonjs");
      return { specifier, kind: isRequired ? "require" : "import", isStatement };
    });
    this.imports = [...written, ...(this.compiled && !isModule ? jsxRuntimeOf(this.compiled.code) : [])];
  }

  /** `found` at the place where `specifier` is written, and whether an ignore comment there accepts it. */
  place(found: Diagnostic, specifier: string): { readonly placed: Diagnostic; readonly isAccepted: boolean } {
    const { imports, ignores = [] } = scanSource(this.path, this.text);
    const positions = new PositionIndex(this.text);
    const comments = new IgnoreComments(this.text, positions, ignores);
    const written = imports.filter((each) => each.specifier === specifier && each.form !== "types");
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

function jsxRuntimeOf(code: string): RunningImport[] {
  const specifier = /["']([^"'\s]+\/jsx(?:-dev)?-runtime)["']/.exec(code)?.[1];
  return specifier === undefined ? [] : [{ specifier, kind: "require", isStatement: true }];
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
