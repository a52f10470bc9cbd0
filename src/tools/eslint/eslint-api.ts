// The part of ESLint's API that the plugin uses, so that its types need no other package.

/** The line is 1-based, the column 0-based. */
export interface SourcePosition {
  line: number;
  column: number;
}

export interface SourceCode {
  readonly ast: unknown;
  /** Only the languages of binary files have none. */
  readonly text?: string;
}

export interface RuleContext {
  readonly cwd: string;
  readonly filename: string;
  /** Differs from `filename` for a block that a processor took out of a file. */
  readonly physicalFilename: string;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly sourceCode: SourceCode;
  report(descriptor: {
    messageId: string;
    data: Record<string, string>;
    loc: { start: SourcePosition; end: SourcePosition };
  }): void;
}

export interface Rule {
  meta: { type: "problem"; docs: { description: string }; messages: Record<string, string>; schema: [] };
  create(context: RuleContext): { Program(): void };
}

export interface Plugin {
  meta: { name: string; namespace: string; version: string };
  rules: Record<"errors" | "warnings", Rule>;
  configs: {
    recommended: { name: string; plugins: { mortise: Plugin }; rules: Record<string, "error" | "warn"> };
  };
}
