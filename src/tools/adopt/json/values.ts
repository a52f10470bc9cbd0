import { isJsonObject } from "../../../project/files/index.js";
import type { JsonObject } from "../../../project/files/index.js";

// Other tools' files are read for what they hold. What has another shape than expected counts as absent.

export function strings(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];
}

export function text(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

/** The object that `keys` lead to from `value`; else an empty one. */
export function objectAt(value: unknown, ...keys: string[]): JsonObject {
  const found = keys.reduce((outer, key) => (isJsonObject(outer) ? outer[key] : undefined), value);
  return isJsonObject(found) ? found : {};
}
