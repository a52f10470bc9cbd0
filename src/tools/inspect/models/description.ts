import { PLAIN_KEYS } from "../../../core/descriptor/index.js";
import type { Provision } from "../../../core/descriptor/index.js";
import { compareText } from "../../../core/diagnostics/index.js";
import { isOpenModule } from "../../../core/graph/index.js";
import type { RequirementEdge, ResolvedModule } from "../../../core/graph/index.js";
import type { Inspection } from "../inspection.js";
import type { DescribedProvision, DescribedRequirement, ModuleDescription, ModuleSummary } from "../portable/index.js";
import { EntryOrigins } from "./origins.js";
import { readersOf, readsOf } from "./readings.js";
import { bindingOf, consumersOf, implementationOf } from "./service.js";

export function summarizeModule(inspection: Inspection, module: ResolvedModule): ModuleSummary {
  const tags = inspection.graph.constraints.matcher.tagsOf(module.reference);
  return {
    id: inspection.idOf(module),
    name: module.name,
    version: module.version,
    layer: inspection.layerOf(module),
    folder: inspection.folderOf(module),
    description: module.descriptor.description,
    tags: tags.length > 0 ? tags : undefined,
    open: isOpenModule(module.reference) || undefined,
  };
}

export function describeModule(inspection: Inspection, module: ResolvedModule): ModuleDescription {
  const { descriptor, reference } = module;
  const patch = inspection.graph.project.patchOf(module.name);
  const origins = new EntryOrigins(inspection.graph.project, module.reference);
  return {
    ...summarizeModule(inspection, module),
    file: reference.file,
    valid: !reference.broken,
    origins: { ...reference.origins, builtins: descriptor.builtins ? "descriptor" : "default" },
    declared: Object.fromEntries(PLAIN_KEYS.map((key) => [key, descriptor[key]])),
    constraints: inspection.graph.constraints
      .on(reference)
      .map(({ index, settings }) => ({ index, ...settings, from: [settings.from].flat() })),
    requires: module.edges.map((edge) => ({
      ...edge.requirement,
      resolution: resolutionOf(inspection, module, edge),
      target: edge.target && inspection.idOf(edge.target),
      origin: origins.ofRequirement(edge.requirement.module),
    })),
    packages: listedPackages(inspection, module),
    exports: descriptor.exports.map((entry) => ({ ...entry, origin: origins.ofExport(entry.subpath) })),
    builtins: descriptor.builtins,
    main: descriptor.main,
    activator: descriptor.activator,
    resources: descriptor.resources,
    properties: descriptor.properties,
    patch,
    reads: readsOf(inspection, module),
    readBy: readersOf(inspection, module),
    uses: descriptor.uses.map(({ service }) => ({
      ...bindingOf(inspection, module, service),
      origin: origins.ofUse(service),
    })),
    provides: descriptor.provides.map((provision, index) =>
      describeProvision(inspection, provision, origins.ofProvision(index)),
    ),
    problems: inspection.findings.filter((finding) => finding.module === module).map(({ problem }) => problem),
  };
}

function resolutionOf(
  { graph }: Inspection,
  module: ResolvedModule,
  { requirement, target }: RequirementEdge,
): DescribedRequirement["resolution"] {
  if (target) return "module";
  const { foreignLayer, plainPackage } = graph.layerOf(module).surroundings;
  if (foreignLayer?.(requirement.module) !== undefined) return "unresolved";
  if (plainPackage?.(module.reference, requirement.module)) return "package";
  return requirement.static ? "absent" : "unresolved";
}

/** A package.json lists modules too, but that grants no read of them. */
export function listedPackages({ graph }: Inspection, module: ResolvedModule): ModuleDescription["packages"] {
  const { reference, descriptor } = module;
  const { plainPackage } = graph.layerOf(module).surroundings;
  const required = new Set(descriptor.requires.map((requirement) => requirement.module));
  return [...new Set([...reference.dependencies, ...reference.devDependencies])]
    .filter((name) => !required.has(name) && !graph.referenceNamed(name) && plainPackage?.(reference, name))
    .sort(compareText)
    .map((name) => ({ name, testsOnly: !reference.dependencies.includes(name) }));
}

function describeProvision(
  inspection: Inspection,
  provision: Provision,
  origins: DescribedProvision["origins"],
): DescribedProvision {
  const { service, id, priority, when, properties } = provision;
  const { services, project } = inspection.graph;
  const boundFor = consumersOf(inspection, service)
    .filter((consumer) => services.bound(consumer, service).some((bound) => bound.provision === provision))
    .map((consumer) => inspection.idOf(consumer));
  const disabled = project.choicesFor(service)?.disable?.includes(id) ?? false;
  return { service, with: implementationOf(provision), id, priority, when, properties, origins, disabled, boundFor };
}
