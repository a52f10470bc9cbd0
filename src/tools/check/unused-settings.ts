import { resolve } from "node:path";
import {
  BUILTINS,
  isModuleName,
  parseSelector,
  patternTest,
  PROJECT_FILE,
  splitSpecifier,
} from "../../core/descriptor/index.js";
import type { ModuleReference, Selector } from "../../core/descriptor/index.js";
import { diagnostic, didYouMean, quoted } from "../../core/diagnostics/index.js";
import type { Diagnostic, JsonPointer } from "../../core/diagnostics/index.js";
import { coversSpecifier, inDescriptor } from "../../core/graph/index.js";
import { declaredDependencies } from "../../project/discovery/index.js";
import type { ProjectGraph } from "../../project/layers/index.js";

/** Entries of the project file that apply to nothing. A slip in one would otherwise pass in silence. */
export function settingFaults(graph: ProjectGraph): Diagnostic[] {
  if (graph.modules.some(({ reference }) => reference.broken)) return [];
  return [...patchFaults(graph), ...serviceFaults(graph), ...selectorFaults(graph)];
}

const REMOVE = "remove it, unless it is for a module that the program opens later";

function unused(name: string, what: string, candidates: Iterable<string>, pointer: JsonPointer): Diagnostic {
  return diagnostic("unused-setting", {
    message: `the project file names ${quoted(name)} in "${pointer[0]}", but there is no such ${what}`,
    hint: didYouMean(name, candidates) ?? REMOVE,
    file: PROJECT_FILE,
    pointer,
    module: "",
    target: name,
  });
}

function patchFaults(graph: ProjectGraph): Diagnostic[] {
  const { settings, tree, root } = graph.project;
  return Object.entries(settings.patch ?? {}).flatMap(([module, { resources }]) => {
    if (!graph.referenceNamed(module))
      return unused(
        module,
        "module",
        graph.modules.map(({ name }) => name),
        ["patch", module, ""],
      );
    if (resources === undefined || tree.isFolder(resolve(root, resources))) return [];
    return diagnostic("missing-file", {
      message: `the patch of ${module} names ${resources} in "resources", but there is no such folder`,
      hint: "create it, or correct the path; it starts at the project's root",
      file: PROJECT_FILE,
      pointer: ["patch", module, "resources"],
      module,
      target: resources,
    });
  });
}

function serviceFaults({ project, modules, discovery }: ProjectGraph): Diagnostic[] {
  if (!project.settings.services) return [];
  const descriptors = [...modules, ...discovery.unlayered.map((root) => project.modules.at(root))].map(
    ({ descriptor }) => descriptor,
  );
  const provisions = descriptors.flatMap(({ provides }) => provides);
  const services = new Set([...provisions, ...descriptors.flatMap(({ uses }) => uses)].map(({ service }) => service));

  return Object.entries(project.settings.services).flatMap(([service, choices]) => {
    if (!services.has(service)) return unused(service, "service", services, ["services", service, ""]);
    const ids = provisions.filter((provision) => provision.service === service).map(({ id }) => id);
    return (["prefer", "disable"] as const).flatMap((key) =>
      (choices[key] ?? []).flatMap((id, index) =>
        ids.includes(id) ? [] : unused(id, `provider of ${service}`, ids, ["services", service, key, index]),
      ),
    );
  });
}

/** A list of selectors, and where it is written. */
interface SelectorList {
  readonly texts: string | readonly string[];
  readonly pointer: JsonPointer;
  /** For an export's `to`. Absent in the project file. */
  readonly owner?: ModuleReference;
}

function selectorListsOf({ project: { settings }, discovery }: ProjectGraph): SelectorList[] {
  const { tags = {}, constraints = [], patch = {} } = settings;
  const patched = Object.entries(patch).flatMap(([module, { exports = {} }]) =>
    Object.entries(exports).flatMap(([subpath, entry]) =>
      typeof entry === "object" && entry.to
        ? { texts: entry.to, pointer: ["patch", module, "exports", subpath, "to"] }
        : [],
    ),
  );
  const own = discovery.layers
    .flatMap(({ modules }) => modules)
    .flatMap((owner) =>
      owner.descriptor.exports.flatMap(({ subpath, to }) => {
        if (!to) return [];
        // What a patch adds comes last, and is judged where it is written.
        const added = patched.find(({ pointer }) => pointer[1] === owner.descriptor.name && pointer[3] === subpath);
        return { texts: to.filter((text) => !added?.texts.includes(text)), pointer: ["exports", subpath, "to"], owner };
      }),
    );
  return [
    ...Object.entries(tags).map(([tag, texts]) => ({ texts, pointer: ["tags", tag] })),
    ...constraints.flatMap((constraint, index) =>
      (["from", "allow", "deny"] as const).map((key) => ({
        texts: constraint[key] ?? [],
        pointer: ["constraints", index, key],
      })),
    ),
    ...patched,
    ...own,
  ];
}

function selectorFaults(graph: ProjectGraph): Diagnostic[] {
  const lists = selectorListsOf(graph);
  if (lists.length === 0) return [];
  const { project, discovery, plugins } = graph;
  const modules = [
    ...graph.modules.map(({ reference }) => reference),
    ...discovery.unlayered.map((root) => project.modules.at(root)),
    ...plugins.flatMap(({ reference }) => reference ?? []),
  ];
  const known = new Map<string, Objection | undefined>();
  const objectTo = (selector: Selector): Objection | undefined => {
    if (!known.has(selector.text)) known.set(selector.text, objectToUnmatched(graph, modules, selector));
    return known.get(selector.text);
  };

  return lists.flatMap(({ texts, pointer, owner }) =>
    [texts].flat().flatMap((text, index, all) => {
      const selector = parseSelector(text);
      const isFirst = selector.negated && all.slice(0, index).every((before) => before.startsWith("!"));
      const objection = isFirst ? TAKES_NOTHING : objectTo(selector);
      if (!objection) return [];
      // Names of what isn't here yet are common in two places: a package that is banned, and a friend that is a plugin.
      const isForesight =
        selector.kind === "npm" ? pointer.at(-1) === "deny" : pointer.at(-1) === "to" && isModuleName(text);
      if (isForesight && !objection.hint) return [];
      const at = typeof texts === "string" ? pointer : [...pointer, index];
      return diagnostic("unused-setting", {
        message: `the selector ${quoted(text)} in "${pointer[0]}" ${objection.fact}`,
        hint: objection.hint ?? (selector.kind === "npm" || selector.kind === "node" ? "remove it" : REMOVE),
        ...(owner ? inDescriptor(owner, at, text) : { file: PROJECT_FILE, pointer: at, module: "", target: text }),
      });
    }),
  );
}

interface Objection {
  readonly fact: string;
  readonly hint: string | undefined;
}

const TAKES_NOTHING: Objection = {
  fact: "has no selector before it to take matches away from",
  hint: 'put one before it, such as "*" for all modules',
};

function objectToUnmatched(
  graph: ProjectGraph,
  modules: readonly ModuleReference[],
  selector: Selector,
): Objection | undefined {
  const { kind, pattern } = selector;
  const { matcher } = graph.constraints;
  const prefixed = (hint: string | undefined): string | undefined =>
    hint?.replace('"', `"${selector.negated ? "!" : ""}${kind}:`);
  if (kind === "node") {
    if (BUILTINS.some((name) => coversSpecifier(selector, name))) return undefined;
    return { fact: "matches no builtin", hint: prefixed(didYouMean(pattern, BUILTINS)) };
  }
  if (kind === "npm") {
    const { name } = splitSpecifier(pattern);
    const packages = packagesOf(graph, modules);
    if (packages.some(patternTest(name))) return undefined;
    if (graph.referenceNamed(name)) {
      return { fact: "matches no plain package", hint: `${name} is a module: write ${quoted(name)}` };
    }
    const builtin = BUILTINS.includes(pattern) ? `did you mean ${quoted(`node:${pattern}`)}?` : undefined;
    return { fact: "matches no package that the project lists", hint: builtin ?? prefixed(didYouMean(name, packages)) };
  }
  if (modules.some((module) => matcher.matches(selector, module, module))) return undefined;
  const isForPlugins = graph.pluginLayers.some(
    ({ plugins }) => kind === "folder" && pattern.startsWith(`./${graph.project.label(plugins!.folder)}/`),
  );
  if (isForPlugins) return undefined;
  const isPackage = kind === "name" && packagesOf(graph, modules).some(selector.test);
  const foreign = isPackage ? "npm" : kind === "name" && BUILTINS.includes(pattern) ? "node" : undefined;
  const isTag = modules.some((module) => matcher.tagsOf(module).includes(pattern));
  const hint = isTag ? undefined : foreign && `did you mean ${quoted(`${foreign}:${pattern}`)}?`;
  return { fact: "matches no module", hint: hint ?? matcher.hintFor(selector, modules) };
}

/** The plain packages that the root or a module lists. */
function packagesOf(graph: ProjectGraph, modules: readonly ModuleReference[]): string[] {
  const { manifests, root } = graph.project;
  const listed = modules.flatMap(({ dependencies, devDependencies, descriptor }) => [
    ...dependencies,
    ...devDependencies,
    ...descriptor.requires.map(({ module }) => module),
  ]);
  const names = new Set([...declaredDependencies(manifests.in(root), "all"), ...listed]);
  return [...names].filter((name) => !graph.referenceNamed(name));
}
