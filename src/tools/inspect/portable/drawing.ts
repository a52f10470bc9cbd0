import type { Problem } from "./description.js";

export const EDGE_MEANINGS = {
  plain: "requires",
  transitive: "requires transitive",
  static: "requires static",
  "static-transitive": "requires static transitive",
  test: "requires for tests",
  service: "uses a service of",
  import: "imports without access",
} as const;

export type EdgeKind = keyof typeof EDGE_MEANINGS;

export interface DrawnNode {
  readonly id: string;
  /** Beside modules, a broken graph has names that are "missing", modules left "unresolved", and "unowned" files. */
  readonly kind: "module" | "missing" | "unresolved" | "unowned" | "group";
  readonly name: string;
  readonly version?: string;
  readonly layer?: string;
  readonly folder?: string;
  readonly description?: string;
  readonly tags?: readonly string[];
  readonly open?: true;
  /** For a group: the ids of the nodes that it stands for. */
  readonly members?: readonly string[];
  readonly problems: readonly Problem[];
}

/** From the one that depends to the one depended on. A service edge leads from the consumer to the provider. */
export interface DrawnEdge {
  readonly from: string;
  readonly to: string;
  readonly kind: EdgeKind;
  readonly service?: string;
  /** For an edge of a group: how many edges between modules it stands for. */
  readonly count?: number;
  readonly problems: readonly Problem[];
}

export interface DrawnLayer {
  readonly name: string;
  readonly parents: readonly string[];
  /** For a plugin's layer: the configured layer whose folder it is in. */
  readonly partOf?: string;
}

export interface Drawing {
  /** Parents first. */
  readonly layers: readonly DrawnLayer[];
  /** In build order. */
  readonly nodes: readonly DrawnNode[];
  readonly edges: readonly DrawnEdge[];
  /** The ids that the drawing is an excerpt around. */
  readonly focus?: readonly string[];
}

/** Whether something here makes `check` fail. */
export function hasError({ problems }: { readonly problems: readonly Problem[] }): boolean {
  return problems.some(({ severity, baselined }) => severity === "error" && !baselined);
}

/** Whether an import behind the edge breaks a constraint, even one that the baseline accepts. */
export function isForbidden({ problems }: DrawnEdge): boolean {
  return problems.some(({ code }) => code === "forbidden");
}

export function shortServiceName(service: string): string {
  return service.slice(service.lastIndexOf("#") + 1);
}

/** Whether the edge counts for build order. */
export function isRequirement({ kind }: DrawnEdge): boolean {
  return kind !== "service" && kind !== "import" && kind !== "test";
}
