import { parse } from "../../project/syntax/index.js";

export interface StaticImport {
  readonly specifier: string;
  /** Of the string literal, with its quotes. */
  readonly start: number;
  readonly end: number;
}

/** The import and re-export statements of a file that outlast compiling, in order. `language` overrides its name's. */
export function staticImportsOf(file: string, source: string, language?: "js"): StaticImport[] {
  const { program } = parse(file, source, { sourceType: "unambiguous", ...(language && { lang: language }) });
  return program.body.flatMap((statement) => {
    if (!("source" in statement) || !statement.source) return [];
    const kind = statement.type === "ImportDeclaration" ? statement.importKind : statement.exportKind;
    const { value, start, end } = statement.source;
    return kind === "type" ? [] : [{ specifier: value, start, end }];
  });
}
