/** "inline-types" is `import { type A }`, which leaves an import behind under `verbatimModuleSyntax`. */
export type ImportForm = "import" | "require" | "types" | "inline-types" | "computed";

/** The ways to reach a file without writing an import of it. */
export type ReferenceKind =
  /** The runtime that JSX compiles to, by a tsconfig or a pragma. */
  | "jsx"
  /** The same, where nothing says how JSX is compiled. React is assumed, as `run` does. */
  | "assumed-jsx"
  /** `vi.mock`, `jest.requireActual` and their kin. */
  | "mock"
  /** `window.require` and other spellings that only some hosts have. */
  | "host-require"
  /** `process.getBuiltinModule` */
  | "builtin"
  /** `new URL("…", import.meta.url)` */
  | "url"
  /** `import.meta.glob`; the specifier is a pattern. */
  | "glob"
  /** `require.context`; the specifier is a folder. */
  | "context"
  /** A computed specifier that starts with fixed text. Each computed part of it is a "*". */
  | "fixed-start"
  /** `/// <reference path>` */
  | "reference-path"
  /** `/// <reference types>` */
  | "reference-types"
  /** `declare module "…"` in a file that is a module. */
  | "augmentation"
  /** `@import`, `@use` and `@forward` of a style sheet. */
  | "style"
  /** Angular's `templateUrl` and `styleUrls`, and the `src` of a component's template or style. */
  | "component-part"
  /** An import in MDX or in a component's template. */
  | "markup";

export interface ScannedImport {
  /** For a computed import: the start of the expression, as written. */
  readonly specifier: string;
  readonly form: ImportForm;
  /** Offsets of the specifier, with its quotes. */
  readonly start: number;
  readonly end: number;
  /** Offset of the statement or call, which may start lines earlier. */
  readonly statement: number;
  /** Absent for an import that is written as one. */
  readonly via?: ReferenceKind;
  /** Of a "glob": the patterns that take matches away, without their "!". */
  readonly except?: readonly string[];
  /** Of a "context": whether it looks into subfolders, and the regular expression for its files, as written. */
  readonly context?: { readonly isDeep: boolean; readonly filter?: string };
}

/** The first JSX tag of a file, and the file's pragmas. */
export interface ScannedJsx {
  readonly start: number;
  readonly end: number;
  /** `@jsxImportSource` */
  readonly importSource?: string;
  /** `@jsxRuntime` */
  readonly runtime?: "classic" | "automatic";
}

/** `// mortise-ignore <codes>: <reason>` */
export interface IgnoreComment {
  readonly codes: readonly string[];
  readonly reason: string;
  readonly start: number;
  readonly end: number;
}

export interface SyntaxFault {
  readonly message: string;
  readonly offset: number;
}

/** All that a check needs of one file's text. It depends on nothing else, so it can be cached. */
export interface SourceScan {
  /** Those that are written. `importsOf` adds the one that JSX compiles to. */
  readonly imports: readonly ScannedImport[];
  /** Each has a `via`. One that lands in no other module is never a finding. */
  readonly references?: readonly ScannedImport[];
  readonly jsx?: ScannedJsx;
  /** The names, or patterns with a "*", that `declare module` brings into being. An augmentation declares none. */
  readonly declaredModules?: readonly string[];
  readonly ignores?: readonly IgnoreComment[];
  /** It may define or load a service, so its bindings are worth reading. */
  readonly mentionsServices?: boolean;
  /** Its imports, or some of them, could not be read. */
  readonly fault?: SyntaxFault;
}
