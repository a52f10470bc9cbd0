import { objectToSelector } from "../../../core/descriptor/index.js";
import type { ConstraintSettings } from "../../../core/descriptor/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { childPath, isJsonObject } from "../../../project/files/index.js";
import { strings } from "../json/values.js";
import { readEslintData } from "./eslint-data.js";

export interface NxConstraints {
  /** The ESLint settings that they come from. */
  readonly file: string;
  readonly constraints: readonly ConstraintSettings[];
  /** The tags that the constraints need beside the projects' own. */
  readonly tags: Readonly<Record<string, readonly string[]>>;
  /** How many entries are computed, or say what selectors can't. */
  readonly skipped: number;
}

const SETTINGS_FILE = /^(\.eslintrc(\.base)?(\.(json|ya?ml|c?js))?|eslint(\.base)?\.config\.[cm]?[jt]s)$/;

/** The `depConstraints` of Nx's ESLint rule, as constraints. `known` are the projects' tags. */
export function nxConstraints(project: Project, known: readonly string[]): NxConstraints | undefined {
  // Where there is a flat file, ESLint reads no other.
  const names = [...project.tree.list(project.root).keys()].filter((name) => SETTINGS_FILE.test(name));
  for (const file of names.sort().reverse()) {
    const lists = readEslintData(childPath(project.root, file), /enforce-module-boundaries/, "depConstraints");
    const [first, ...others] = lists;
    if (!first) continue;
    const tags: Record<string, string[]> = {};
    const converted = first.map((entry) => convert(entry, known, tags, `From depConstraints in ${file}.`));
    // Other lists are for some files only, which a constraint can't say.
    const differing = others.filter((list) => JSON.stringify(list) !== JSON.stringify(first)).flat();
    const skipped = converted.filter((each) => !each).length + differing.length;
    return { file, constraints: converted.flatMap((each) => each ?? []), tags, skipped };
  }
  return undefined;
}

/** Nx's meaning: https://github.com/nrwl/nx/blob/master/packages/eslint-plugin/src/utils/runtime-lint-utils.ts */
function convert(
  entry: unknown,
  known: readonly string[],
  tags: Record<string, string[]>,
  reason: string,
): ConstraintSettings[] | undefined {
  if (!isJsonObject(entry)) return undefined;
  const listOf = (key: string, selectorOf: (text: string) => string): string[] | undefined =>
    entry[key] === undefined ? undefined : strings([entry[key]].flat()).map(selectorOf);
  const ofTag = (tag: string): string => (tag === "*" ? tag : `tag:${starred(tag)}`);
  const ofPackage = (name: string): string => `npm:${starred(name)}`;
  const [source, ...alsoNeeded] = listOf("allSourceTags", ofTag) ?? listOf("sourceTag", ofTag) ?? [];
  const only = listOf("onlyDependOnLibsWithTags", ofTag);
  const packages = listOf("allowedExternalImports", ofPackage);
  const deny = [
    ...(listOf("notDependOnLibsWithTags", ofTag) ?? []),
    // An empty list allows only the projects that have no tag.
    ...(only?.length === 0 ? known.map(ofTag) : []),
    ...(packages?.length === 0 ? ["npm:*"] : (listOf("bannedExternalImports", ofPackage) ?? [])),
  ];
  const allow = [...(only?.length ? only : ["*"]), ...(packages ?? [])];

  const isSelector = (text: string): boolean =>
    !/^\w+:\/.*\/$|[|()[\]^$]/.test(text) && !objectToSelector(text, "targets");
  if (source === undefined || ![source, ...alsoNeeded, ...allow, ...deny].every(isSelector)) return undefined;
  const allowsAll = allow.includes("*") && !packages?.length;
  if (allowsAll && deny.length === 0) return [];

  // A list of selectors means any of them, so "all of them" is said by taking away the modules that lack one.
  const lacking = alsoNeeded.map((selector) => {
    const tag = `without:${selector.replace(/^tag:/, "").replaceAll("*", "any")}`;
    tags[tag] = ["*", `!${selector}`];
    return `!tag:${tag}`;
  });
  const from = lacking.length > 0 ? [source, ...lacking] : source;
  return [{ from, ...(!allowsAll && { allow }), ...(deny.length > 0 && { deny }), reason }];
}

function starred(pattern: string): string {
  return pattern.trim().replace(/\.\*|\*+/g, "*");
}
