export interface SourceMap {
  readonly version: 3;
  readonly sources: readonly string[];
  readonly sourcesContent?: readonly string[];
  readonly names: string[];
  readonly mappings: string;
}

/** What a step of compiling says about where its output came from. */
export type Mappings = Pick<SourceMap, "names" | "mappings">;

export function withInlineSourceMap({ code, map }: { readonly code: string; readonly map: SourceMap }): string {
  const data = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${data}\n`;
}
