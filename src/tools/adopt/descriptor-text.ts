import { posix } from "node:path";
import type { Project } from "../../project/discovery/index.js";
import { relativePath } from "../../project/files/index.js";

const LINE_WIDTH = 80;

/** A new descriptor, laid out as Prettier would, so that a formatter has nothing to change. */
export function descriptorText(
  project: Project,
  folder: string,
  name: string | undefined,
  requires: readonly string[],
): string {
  const fields: string[] = [];
  if (project.manifests.listing(project.root, "mortise")?.manifest.folder === project.root) {
    const schema = posix.join(
      relativePath(folder, project.root),
      "node_modules/mortise/schema/module-info.schema.json",
    );
    fields.push(`"$schema": ${JSON.stringify(folder === project.root ? `./${schema}` : schema)}`);
  }
  if (name !== undefined) fields.push(`"name": ${JSON.stringify(name)}`);
  if (requires.length > 0) {
    const oneLine = `"requires": [${requires.join(", ")}]`;
    const isTable = requires.length > 1 && requires.every((entry) => entry.startsWith("{"));
    fields.push(
      oneLine.length + 2 <= LINE_WIDTH && !isTable ? oneLine : `"requires": [\n    ${requires.join(",\n    ")}\n  ]`,
    );
  }
  return fields.length > 0 ? `{\n  ${fields.join(",\n  ")}\n}\n` : "{}\n";
}
