// Words that the terminal and the explorer share.
import type { Binding, DescribedConstraint, DescribedRequirement, ModuleDescription, Source } from "./description.js";
import type { DrawnNode } from "./drawing.js";

export const ORIGIN_NOTES: Readonly<Record<Source, string>> = {
  descriptor: "",
  "package.json": "from package.json",
  "index file": "from the index file",
  patch: "from the patch in mortise.config.json",
  default: "default",
  none: "",
};

export const RESOLUTION_NOTES: Readonly<Record<DescribedRequirement["resolution"], string>> = {
  module: "",
  package: "plain package",
  absent: "absent",
  unresolved: "not resolved",
};

const NODE_NOTES: Readonly<Record<DrawnNode["kind"], string>> = {
  module: "",
  missing: "not found",
  unresolved: "not resolved",
  unowned: "",
  group: "",
};

/** The range and the flags of a requirement. */
export function modifiersOf(requirement: DescribedRequirement): string[] {
  const flags = (["static", "transitive", "test"] as const).filter((flag) => requirement[flag]);
  return requirement.version === undefined ? flags : [requirement.version, ...flags];
}

/** The bounds of a use, and whether it is dormant. */
export function termsOf({ min, max, dormant }: Binding): string[] {
  return [
    ...(min === undefined ? [] : [`min ${min}`]),
    ...(max === undefined ? [] : [`max ${max}`]),
    ...(dormant ? ["dormant: its static requirement is absent"] : []),
  ];
}

/** What a node says below its name. */
export function detailOf({ name, version, kind, members }: DrawnNode): string {
  if (!members) return version ?? NODE_NOTES[kind];
  if (name === "(not modules)" || members[0]!.startsWith("(")) return "";
  return members.length === 1 ? members[0]! : `${members.length} modules`;
}

export function opennessOf({ open }: { readonly open?: true }): "open" | "closed" {
  return open ? "open" : "closed";
}

/** A module's tags and the other keys that mean just what is written, each with a note on where it comes from. */
export function declaredFacts({ tags, declared }: ModuleDescription): [key: string, value: string, note: string][] {
  const added = tags?.filter((tag) => !((declared.tags ?? []) as readonly string[]).includes(tag)) ?? [];
  const note = added.length === tags?.length ? "" : `${added.join(", ")} `;
  return Object.entries({ ...declared, tags }).flatMap(([key, value]) =>
    value === undefined
      ? []
      : [[key, [value].flat().join(", "), key === "tags" && added.length > 0 ? `${note}from mortise.config.json` : ""]],
  );
}

export const EXCEPTIONS: Readonly<Record<string, string>> = { tests: "test files", types: "type-only imports" };

/** What a constraint says, a line for each part. */
export function clausesOf({ allow, deny, except = [] }: DescribedConstraint): string[] {
  return [
    ...(allow ? [allow.length > 0 ? `may import only ${allow.join(", ")}` : "may import no module"] : []),
    ...(deny?.length ? [`may not import ${deny.join(", ")}`] : []),
    ...(except.length > 0 ? [`except for ${except.map((each) => EXCEPTIONS[each]).join(" and ")}`] : []),
  ];
}
