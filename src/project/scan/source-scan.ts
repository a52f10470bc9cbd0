/** "inline-types" is `import { type A }`, which leaves an import behind under `verbatimModuleSyntax`. */
export type ImportForm = "import" | "require" | "types" | "inline-types" | "computed";

export interface ScannedImport {
  /** For a computed import: the start of the expression, as written. */
  readonly specifier: string;
  readonly form: ImportForm;
  /** Offsets of the specifier, with its quotes. */
  readonly start: number;
  readonly end: number;
  /** Offset of the statement or call, which may start lines earlier. */
  readonly statement: number;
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
  readonly imports: readonly ScannedImport[];
  readonly ignores?: readonly IgnoreComment[];
  /** It may define or load a service, so its bindings are worth reading. */
  readonly mentionsServices?: boolean;
  /** Its imports, or some of them, could not be read. */
  readonly fault?: SyntaxFault;
}
