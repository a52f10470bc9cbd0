import { PROJECT_FILE, projectSchema, validate } from "../descriptor/index.js";
import type { ProjectSettings } from "../descriptor/index.js";
import { MortiseError } from "../diagnostics/index.js";
import { childPath, LIMITS } from "../files/index.js";
import type { FileTree } from "../files/index.js";
import { readValidated } from "./validated-file.js";

const NEAR_MISS = /^\.?mortise([-_.]?(config|rc))?\.(json[c5]?(\.txt|\.json)?|ya?ml)$|^mortise\.config\.[cm]?[jt]s$/i;

/** The project file's settings; none if there is no such file. Throws `invalid-project`. */
export function readProjectFile(tree: FileTree, root: string): ProjectSettings {
  const listing = tree.list(root);
  if (listing.has(PROJECT_FILE)) {
    const format = { code: "invalid-project", limit: LIMITS.descriptorBytes } as const;
    return readValidated(childPath(root, PROJECT_FILE), PROJECT_FILE, format, (value) =>
      validate(projectSchema, value),
    );
  }
  const nearMiss = [...listing.keys()].sort().find((name) => NEAR_MISS.test(name));
  if (nearMiss === undefined) return {};
  throw new MortiseError(
    "invalid-project",
    `${nearMiss} looks like the project file, but is not read under that name`,
    {
      hint: `name it ${PROJECT_FILE}; it is JSON, with comments if you like`,
    },
  );
}
