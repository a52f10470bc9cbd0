// Words that the terminal and the explorer share.
import type { Binding, DescribedRequirement, Source } from "./description.js";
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

export const NODE_NOTES: Readonly<Record<DrawnNode["kind"], string>> = {
  module: "",
  missing: "not found",
  unresolved: "not resolved",
  unowned: "",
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
