import type { CompileOptions } from "../compile/index.js";

/** What the evaluator asks of its layer. `Owner` is what the layer says a file belongs to. */
export interface Host<Owner = unknown> {
  /**
   * Resolves an import from the file at the path `importer`, and throws if access is refused. `evaluator` owns the
   * file: this one, or an ancestor layer's. Without it the URL is left to Node. A builtin's URL begins with "node:".
   */
  resolve(specifier: string, importer: string, kind: "import" | "require"): { url: string; evaluator?: Owner };
  readText(file: string): string;
  settingsOf(file: string): CompileOptions;
  /** The exports that this layer gets instead of those of a module that is left to Node. */
  substitute(url: string): object | undefined;
  /** Sees a file's import.meta before the file runs. */
  onMeta(meta: object, file: string): void;
}
