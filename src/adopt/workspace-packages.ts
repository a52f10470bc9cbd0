import { createRequire } from "node:module";
import { resolve } from "node:path";
import type * as Yaml from "yaml";
import { MortiseError } from "../diagnostics/index.js";
import type { Project } from "../discovery/index.js";
import { childPath, FileFault, globMatcher, isJsonObject, readForeignJson, readSource } from "../files/index.js";
import type { JsonObject } from "../files/index.js";

/** The folders of the packages that npm, Yarn, pnpm, Lerna or Rush takes for the workspace. Ignored ones are left out. */
export function workspacePackages(project: Project): string[] {
  const isMember = globMatcher(workspaceGlobs(project).flatMap(withBase));
  return project.folders
    .filter(({ path, listing }) => listing.has("package.json") && isMember(project.label(path)))
    .map(({ path }) => path);
}

/** Package managers match "<glob>/package.json", so "a/**" takes in "a" itself. */
function withBase(glob: string): string[] {
  return glob.endsWith("/**") ? [glob, glob.slice(0, -3)] : [glob];
}

function workspaceGlobs(project: Project): string[] {
  const strings = (value: unknown): string[] =>
    Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];
  const read = (name: string, parse: (file: string) => unknown = readForeignJson): JsonObject => {
    const file = childPath(project.root, name);
    try {
      const value = project.tree.isFile(file) ? parse(file) : undefined;
      return isJsonObject(value) ? value : {};
    } catch (fault) {
      const [reason] = (fault as Error).message.split("\n");
      const message = fault instanceof FileFault ? `${name} ${reason}` : `${name} is not valid YAML: ${reason}`;
      throw new MortiseError("usage", message, { hint: 'mend it, or name the folders: mortise init "packages/*"' });
    }
  };

  const { workspaces } = read("package.json");
  const { projects } = read("rush.json");
  const definitions = [
    strings(read("pnpm-workspace.yaml", readYaml).packages),
    strings(isJsonObject(workspaces) ? workspaces.packages : workspaces),
    strings(read("lerna.json").packages),
    strings(Array.isArray(projects) ? projects.filter(isJsonObject).map(({ projectFolder }) => projectFolder) : []),
  ];
  const globs = definitions.find((each) => each.length > 0) ?? [];
  return globs.map((glob) => (resolve(project.root, glob) === project.root ? "." : glob));
}

function readYaml(file: string): unknown {
  return (createRequire(import.meta.url)("yaml") as typeof Yaml).parse(readSource(file));
}
