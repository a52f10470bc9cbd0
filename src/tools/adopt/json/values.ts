import { MortiseError } from "../../../core/diagnostics/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { FileFault, isJsonObject } from "../../../project/files/index.js";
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

/** What `read` gives. A fault in the file becomes an error that names it and says what to do. */
export function readOrRefuse<T>(project: Project, file: string, hint: string, read: (file: string) => T): T {
  try {
    return read(file);
  } catch (fault) {
    if (!(fault instanceof FileFault)) throw fault;
    throw new MortiseError("usage", `${project.label(file)} ${fault.message}`, { hint });
  }
}
