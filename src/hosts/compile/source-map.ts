import remapping from "@jridgewell/remapping";

export interface SourceMap {
  readonly version: 3;
  readonly sources: string[];
  readonly sourcesContent?: string[];
  readonly names: string[];
  readonly mappings: string;
}

/** What a step of compiling says about where its output came from. */
export type Mappings = Pick<SourceMap, "names" | "mappings">;

/** One map for a series of steps, the last step first. */
export function composeMaps(steps: readonly Mappings[], url: string, source: string): SourceMap {
  const maps = steps.map(({ names, mappings }) => ({ version: 3 as const, sources: [url], names, mappings }));
  const { names, mappings } = maps.length === 1 ? maps[0]! : remapping(maps, () => null);
  return { version: 3, sources: [url], sourcesContent: [source], names, mappings: mappings as string };
}

export function withInlineSourceMap({ code, map }: { readonly code: string; readonly map: SourceMap }): string {
  const data = Buffer.from(JSON.stringify(map)).toString("base64");
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${data}\n`;
}
