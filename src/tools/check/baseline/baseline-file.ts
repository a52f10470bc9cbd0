import { BASELINE_FILE, BASELINE_VERSION, baselineSchema, validate } from "../../../core/descriptor/index.js";
import type { BaselineEntry, BaselineFile, SchemaFault } from "../../../core/descriptor/index.js";
import { MortiseError } from "../../../core/diagnostics/index.js";
import { readValidated } from "../../../project/discovery/index.js";
import {
  childPath,
  encodeText,
  Inputs,
  isJsonObject,
  LIMITS,
  readText,
  salvageJson,
  unlessFaulty,
  writeAtomically,
} from "../../../project/files/index.js";

/** The accepted findings; none if there is no baseline. Throws `invalid-baseline`. */
export function readBaseline(root: string): readonly BaselineEntry[] {
  const path = childPath(root, BASELINE_FILE);
  if (!Inputs.probe("kind", path)) return [];
  const format = { code: "invalid-baseline", limit: LIMITS.jsonBytes } as const;
  const faultsOf = (value: unknown): SchemaFault[] => laterVersion(value) ?? validate(baselineSchema, value);
  return readValidated<BaselineFile>(path, BASELINE_FILE, format, faultsOf).entries;
}

/** The entries of a baseline that is about to be replaced; none if it is faulty, as in mid-merge. */
export function salvageBaseline(root: string): readonly BaselineEntry[] {
  const value: unknown = salvageJson(childPath(root, BASELINE_FILE), LIMITS.jsonBytes);
  return validate(baselineSchema, value).length === 0 ? (value as BaselineFile).entries : [];
}

function laterVersion(value: unknown): [SchemaFault] | undefined {
  if (!isJsonObject(value) || typeof value.version !== "number" || value.version <= BASELINE_VERSION) return undefined;
  const message = `the baseline has format version ${value.version}, and this mortise knows only ${BASELINE_VERSION}`;
  return [{ message, hint: "update mortise", pointer: ["version"] }];
}

/** One entry a line, so that branches merge. It replaces a faulty baseline, but not one that a later mortise wrote. */
export function writeBaseline(root: string, entries: readonly BaselineEntry[]): void {
  const path = childPath(root, BASELINE_FILE);
  const [refusal] = laterVersion(salvageJson(path, LIMITS.jsonBytes)) ?? [];
  if (refusal) throw new MortiseError("invalid-baseline", `${BASELINE_FILE}: ${refusal.message}`, refusal);

  const lines = entries.map(({ module, code, target, file, count }) => {
    const fields = Object.entries({ module, code, target, file, count }).map(
      ([key, value]) => `"${key}": ${JSON.stringify(value)}`,
    );
    return `\n    { ${fields.join(", ")} }`;
  });
  const text = `{\n  "version": ${BASELINE_VERSION},\n  "entries": [${lines.join(",")}${lines.length > 0 ? "\n  " : ""}]\n}\n`;
  const earlier = unlessFaulty(() => readText(path, LIMITS.jsonBytes));
  writeAtomically(
    path,
    earlier ? encodeText(earlier.text.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text, earlier) : text,
  );
}
