import type { ModuleReference } from "../descriptor/index.js";

/** What an import lands on. */
export type ImportTarget = ModuleTarget | PackageTarget | BuiltinTarget | UnownedTarget;

interface Target {
  /** The import is of types only: nothing of it is left when the file runs. */
  readonly typesOnly?: boolean;
}

export interface ModuleTarget extends Target {
  readonly kind: "module";
  readonly reference: ModuleReference;
  /** The file, as "./…" from the module's root. Absent if an import by name leads to none, as before a build. */
  readonly path?: string;
  /** For an import by the module's name: what follows the name, as "." or "./…". */
  readonly subpath?: string;
  /**
   * For a test file: what it imports, itself or through further test files of its module. It is asked only if the
   * module's own shipped code imports the file.
   */
  readonly testImports?: () => Iterable<TestImport>;
}

export interface PackageTarget extends Target {
  readonly kind: "package";
  readonly name: string;
  /** What follows the name, as "." or "./…". */
  readonly subpath?: string;
}

export interface BuiltinTarget extends Target {
  readonly kind: "builtin";
  /** Without "node:". */
  readonly name: string;
}

export interface UnownedTarget extends Target {
  readonly kind: "unowned";
  /** From the project's root. */
  readonly path: string;
}

export interface TestImport {
  /** The test file that has the import, from the project's root. */
  readonly file: string;
  readonly target: ImportTarget;
}
