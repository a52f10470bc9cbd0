import { PROJECT_FILE, projectSchema, validate } from "../../core/descriptor/index.js";
import type { ProjectSettings, SchemaFault } from "../../core/descriptor/index.js";
import { MortiseError } from "../../core/diagnostics/index.js";
import type { JsonPointer } from "../../core/diagnostics/index.js";
import { childPath, LIMITS, objectToGlob } from "../files/index.js";
import type { FileTree } from "../files/index.js";
import { readValidated } from "./file-faults.js";

const NEAR_MISS = /^\.?mortise([-_.]?(config|rc))?\.(json[c5]?(\.txt|\.json)?|ya?ml)$|^mortise\.config\.[cm]?[jt]s$/i;

/** The project file's settings; none if there is no such file. Throws `invalid-project`. */
export function readProjectFile(tree: FileTree, root: string): ProjectSettings {
  const listing = tree.list(root);
  if (listing.has(PROJECT_FILE)) {
    const format = { code: "invalid-project", limit: LIMITS.descriptorBytes } as const;
    return readValidated(childPath(root, PROJECT_FILE), PROJECT_FILE, format, faultsOf);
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

function faultsOf(value: unknown): SchemaFault[] {
  const faults = validate(projectSchema, value);
  if (faults.length > 0) return faults;
  const { layers = [], tests, ignore } = value as ProjectSettings;
  return [
    ...layers.flatMap(({ modules }, index) => globFaults(modules, ["layers", index, "modules"])),
    ...globFaults(tests, ["tests"]),
    ...globFaults(ignore, ["ignore"]),
  ];
}

function globFaults(globs: readonly string[] = [], list: JsonPointer): SchemaFault[] {
  return globs.flatMap((glob, index) => {
    const objection = objectToGlob(glob);
    return objection ? { ...objection, pointer: [...list, index] } : [];
  });
}
