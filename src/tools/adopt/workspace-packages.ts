import { createRequire } from "node:module";
import { resolve } from "node:path";
import type * as Yaml from "yaml";
import { MortiseError } from "../../core/diagnostics/index.js";
import type { Project } from "../../project/discovery/index.js";
import {
  childPath,
  FileFault,
  globMatcher,
  isJsonObject,
  readForeignJson,
  readSource,
} from "../../project/files/index.js";
import type { JsonObject } from "../../project/files/index.js";

const LERNA_DEFAULT = ["packages/*"];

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
    asNpmReads(strings(isJsonObject(workspaces) ? workspaces.packages : workspaces)),
    project.tree.isFile(childPath(project.root, "lerna.json"))
      ? strings(read("lerna.json").packages ?? LERNA_DEFAULT)
      : [],
    strings(Array.isArray(projects) ? projects.filter(isJsonObject).map(({ projectFolder }) => projectFolder) : []),
  ];
  const globs = definitions.find((each) => each.length > 0) ?? [];
  return globs.map((glob) => (resolve(project.root, glob) === project.root ? "." : glob));
}

/** npm takes the backslashes that it writes on Windows, and drops an exclusion that a later entry goes against. */
function asNpmReads(written: readonly string[]): string[] {
  const globs = written.map((glob) => glob.replaceAll("\\", "/"));
  const isOverruled = (glob: string, index: number): boolean => {
    const excludes = globMatcher([glob.slice(1)]);
    return globs.slice(index + 1).some((later) => !later.startsWith("!") && excludes(later.replace(/^\.?\//, "")));
  };
  return globs.filter((glob, index) => !(glob.startsWith("!") && isOverruled(glob, index)));
}

function readYaml(file: string): unknown {
  // YAML takes a lone CR for a line break, but the library doesn't.
  const text = readSource(file).replace(/\r\n?/g, "\n");
  const document = (createRequire(import.meta.url)("yaml") as typeof Yaml).parseDocument(text);
  // An exclusion without its quotes is an unknown tag. The library only warns of that, and reads an empty entry.
  const fault = document.errors[0] ?? document.warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
  if (fault) throw fault;
  return document.toJS();
}
