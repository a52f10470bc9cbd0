import { createRequire } from "node:module";
import { resolve } from "node:path";
import type * as Yaml from "yaml";
import { MortiseError } from "../../../core/diagnostics/index.js";
import type { Project } from "../../../project/discovery/index.js";
import {
  childPath,
  FileFault,
  globMatcher,
  isInside,
  isJsonObject,
  readForeignJson,
  readSource,
  relativePath,
} from "../../../project/files/index.js";
import type { JsonObject } from "../../../project/files/index.js";
import { strings } from "../json/values.js";

const LERNA_DEFAULT = ["packages/*"];

/**
 * The folders of the packages that npm, Yarn, pnpm, Lerna or Rush takes for the workspace at `root`, with those of the
 * workspaces among them. Ignored ones are left out.
 */
export function workspacePackages(project: Project, root: string = project.root): string[] {
  const globs = workspaceGlobs(project, root);
  if (globs.length === 0) return [];
  const isMember = globMatcher(globs.flatMap(withBase));
  const members = project.folders
    .filter(({ path, listing }) => listing.has("package.json") && isInside(root, path))
    .map(({ path }) => path)
    .filter((path) => isMember(relativePath(root, path) || "."));
  // A faulty package.json of a member is reported by the check.
  const mayNest = (member: string): boolean => member !== root && !project.manifests.in(member)?.fault;
  return [...new Set([...members, ...members.filter(mayNest).flatMap((member) => workspacePackages(project, member))])];
}

/** Package managers match "<glob>/package.json", so "a/**" takes in "a" itself. */
function withBase(glob: string): string[] {
  return glob.endsWith("/**") ? [glob, glob.slice(0, -3)] : [glob];
}

function workspaceGlobs(project: Project, root: string): string[] {
  const read = (name: string, parse: (file: string) => unknown = readForeignJson): JsonObject => {
    const file = childPath(root, name);
    try {
      const value = project.tree.isFile(file) ? parse(file) : undefined;
      return isJsonObject(value) ? value : {};
    } catch (fault) {
      const [reason] = (fault as Error).message.split("\n");
      const message = `${project.label(file)} ${fault instanceof FileFault ? "" : "is not valid YAML: "}${reason}`;
      throw new MortiseError("usage", message, { hint: 'mend it, or name the folders: mortise init "packages/*"' });
    }
  };

  const { workspaces } = read("package.json");
  const { projects } = read("rush.json");
  const definitions = [
    strings(read("pnpm-workspace.yaml", readYaml).packages),
    asNpmReads(strings(isJsonObject(workspaces) ? workspaces.packages : workspaces)),
    project.tree.isFile(childPath(root, "lerna.json")) ? strings(read("lerna.json").packages ?? LERNA_DEFAULT) : [],
    strings(Array.isArray(projects) ? projects.filter(isJsonObject).map(({ projectFolder }) => projectFolder) : []),
  ];
  const globs = definitions.find((each) => each.length > 0) ?? [];
  return globs.map((glob) => (resolve(root, glob) === root ? "." : glob));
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

export function readYaml(file: string): unknown {
  // YAML takes a lone CR for a line break, but the library doesn't.
  const text = readSource(file).replace(/\r\n?/g, "\n");
  const document = (createRequire(import.meta.url)("yaml") as typeof Yaml).parseDocument(text);
  // An exclusion without its quotes is an unknown tag. The library only warns of that, and reads an empty entry.
  const fault = document.errors[0] ?? document.warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
  if (fault) throw fault;
  return document.toJS();
}
