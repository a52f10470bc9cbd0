import type { Lookup, ModuleReference } from "../../core/descriptor/index.js";
import { quoted } from "../../core/diagnostics/index.js";
import type { Project } from "../discovery/index.js";
import { Configuration, ModuleFinder } from "../../core/graph/index.js";
import type { Resolution, Surroundings } from "../../core/graph/index.js";
import { installedModule, requiredInstalledModules } from "./installed-modules.js";

export interface LayerRequest {
  readonly name: string;
  readonly parents: readonly Configuration[];
  readonly lookup: Lookup;
  /** The layer's own modules. The installed modules that they require are looked for. */
  readonly modules: readonly ModuleReference[];
  /** Default: its own modules and all that they name, `static` and `test` requirements too. */
  readonly roots?: readonly string[];
  /** Modules that join only if they are required, bound or among `extraRoots`. */
  readonly optional?: readonly ModuleReference[];
  readonly extraRoots?: readonly string[];
  /** Services whose providers are not bound. */
  readonly unbound?: readonly string[];
  /** The host's export conditions, for a provider's `when`. Default: the first parent's, else all hold. */
  readonly conditions?: readonly string[];
  /** The layer that has this module for its own, if that is another. */
  readonly homeOf?: (reference: ModuleReference) => string | undefined;
  readonly foreignLayer?: Surroundings["foreignLayer"];
  readonly hintFor?: Surroundings["hintFor"];
}

/** Its diagnostics include those of invalid descriptors. They are as found: without positions, and before `rules`. */
export interface ResolvedLayer extends Resolution {
  readonly name: string;
  readonly surroundings: Surroundings;
}

export const nameOf = ({ descriptor }: ModuleReference): string => descriptor.name;

/** Resolves one layer, with binding. It never throws for a faulty graph. */
export function resolveLayer(project: Project, request: LayerRequest): ResolvedLayer {
  const { name, parents, lookup, modules, homeOf } = request;
  const inherited = (module: string): ModuleReference | undefined =>
    parents.map((parent) => parent.findModule(module)).find(Boolean)?.reference;

  const ownNames = new Set(modules.map(nameOf));
  const optional = (request.optional ?? []).filter((each) => !ownNames.has(nameOf(each)) && !inherited(nameOf(each)));
  const optionalRoots = new Set(optional.map(({ root }) => root));
  const installed = requiredInstalledModules(
    project,
    [...modules, ...optional],
    (module) => ownNames.has(module) || (lookup === "parent-first" && inherited(module) !== undefined),
    (found) => homeOf?.(found) !== undefined || inherited(nameOf(found))?.root === found.root,
  );
  const requiredNames = new Set(installed.filter(({ root }) => !optionalRoots.has(root)).map(nameOf));
  // A version that a module asks for by name wins over the one that the root happens to have.
  const offered = [
    ...new Set([...modules, ...installed, ...optional.filter((each) => !requiredNames.has(nameOf(each)))]),
  ];

  const offeredNames = new Set(offered.map(nameOf));
  const named = modules.flatMap(({ descriptor }) => descriptor.requires.map(({ module }) => module));
  const roots = request.roots ?? [...ownNames, ...named.filter((module) => offeredNames.has(module))];
  const finder = ModuleFinder.ofReferences(offered);
  const surroundings: Surroundings = {
    layer: name,
    plainPackage: (requirer, module) => plainPackage(project, requirer, module),
    foreignLayer: request.foreignLayer,
    hintFor: (module) => request.hintFor?.(module) ?? renamedHint(project, modules, module),
  };
  const resolution = Configuration.attempt(
    {
      [lookup === "child-first" ? "before" : "after"]: finder,
      parents,
      roots: [...roots, ...(request.extraRoots ?? [])],
      bind: true,
      unbound: request.unbound,
      settings: project.settings,
      conditions: request.conditions,
    },
    surroundings,
  );

  const examined = new Set([...modules, ...resolution.configuration.modules.map(({ reference }) => reference)]);
  const invalid = [...examined].flatMap((reference) => project.modules.faultsOf(reference));
  return { ...resolution, name, surroundings, diagnostics: [...invalid, ...resolution.diagnostics] };
}

/** A name that is no module is a plain package if it is installed, or if any package.json above lists it. */
function plainPackage(project: Project, { root }: ModuleReference, name: string): { version?: string } | undefined {
  if (name === "mortise") return {};
  const folder = project.manifests.installed(root, name);
  if (folder === undefined) {
    return project.manifests.listing(root, name) || project.manifests.isLocked(root, name) ? {} : undefined;
  }
  if (project.modules.hasDescriptor(folder)) return undefined;
  const version = project.manifests.in(folder)?.fields.version;
  return typeof version === "string" ? { version } : {};
}

function renamedHint(project: Project, modules: readonly ModuleReference[], name: string): string | undefined {
  const found = installedModule(project, modules[0]?.root ?? project.root, name);
  if (!found || found.descriptor.name === name) return undefined;
  return `the package ${name} is the module ${found.descriptor.name}: require ${quoted(found.descriptor.name)}`;
}
