import { splitService } from "../../../core/descriptor/index.js";
import type { ModuleReference, Provision } from "../../../core/descriptor/index.js";
import { didYouMean, MortiseError, quoted } from "../../../core/diagnostics/index.js";
import { isDormant } from "../../../core/graph/index.js";
import type { ProviderCandidate, ResolvedModule } from "../../../core/graph/index.js";
import type { Inspection } from "../inspection.js";
import type { Binding, ProviderStanding } from "../portable/index.js";

export interface ServiceExplanation {
  readonly service: string;
  /** One for each consumer. */
  readonly bindings: readonly Binding[];
  /** The providers that no binding lists: all of them if there is no consumer, and those that no layer resolves. */
  readonly unconsidered: readonly ProviderStanding[];
}

/** For `consumers`, or else for all modules that use the service. Throws `usage` if no module names it. */
export function explainService(
  inspection: Inspection,
  service: string,
  consumers?: readonly ResolvedModule[],
): ServiceExplanation {
  const unresolved = unresolvedModules(inspection);
  const known = [...inspection.modules, ...unresolved].flatMap(({ descriptor: { uses, provides } }) =>
    [...uses, ...provides].map((entry) => entry.service),
  );
  if (!known.includes(service)) throw unknownService(service, known);

  const users = consumers ?? consumersOf(inspection, service);
  const { disable = [] } = inspection.graph.project.choicesFor(service) ?? {};
  const leftOut = ({ provides }: ModuleReference["descriptor"], module: string, reason: string): ProviderStanding[] =>
    provides
      .filter((provision) => provision.service === service)
      .map((provision) => ({
        ...identityOf(provision, module),
        ...(disable.includes(provision.id)
          ? { status: "disabled", reason: `the project file disables ${provision.id}` }
          : { status: "passed-over", reason }),
      }));
  const idle = users.length === 0 ? inspection.modules : [];
  return {
    service,
    bindings: users.map((consumer) => bindingOf(inspection, consumer, service)),
    unconsidered: [
      ...idle.flatMap((module) => leftOut(module.descriptor, inspection.idOf(module), "no module uses the service")),
      ...unresolved.flatMap((each) => leftOut(each.descriptor, each.descriptor.name, whyUnresolved(inspection, each))),
    ],
  };
}

export function consumersOf({ modules }: Inspection, service: string): ResolvedModule[] {
  return modules.filter(({ descriptor }) => descriptor.uses.some((use) => use.service === service));
}

export function bindingOf(inspection: Inspection, consumer: ResolvedModule, service: string): Binding {
  const { services, project } = inspection.graph;
  const use = consumer.descriptor.uses.find((each) => each.service === service);
  const candidates = services.candidates(consumer, service);
  const bound = candidates.filter(({ status }) => status === "bound");
  const preferred = project.choicesFor(service)?.prefer ?? [];

  const standingOf = (candidate: ProviderCandidate): ProviderStanding => ({
    ...identityOf(candidate.provision, inspection.idOf(candidate.module)),
    status: candidate.status === "bound" || candidate.status === "disabled" ? candidate.status : "passed-over",
    reason: candidate.reason ?? reasonForPlace(bound, bound.indexOf(candidate), preferred),
  });
  return {
    service,
    consumer: inspection.idOf(consumer),
    declared: use !== undefined,
    min: use?.min,
    max: use?.max,
    dormant: isDormant(consumer, service),
    providers: [...bound, ...candidates.filter(({ status }) => status !== "bound")].map(standingOf),
  };
}

/** As `with` is written in a descriptor. */
export function implementationOf({ path, exportName }: Provision): string {
  return exportName === "default" ? path : `${path}#${exportName}`;
}

function identityOf(provision: Provision, module: string): Omit<ProviderStanding, "status" | "reason"> {
  return { id: provision.id, module, with: implementationOf(provision), priority: provision.priority };
}

/** Words the order that the service index chose: against the provider before or, for the first, the one after. */
function reasonForPlace(bound: readonly ProviderCandidate[], place: number, preferred: readonly string[]): string {
  if (preferred.includes(bound[place]!.provision.id)) {
    return `the project file prefers it${preferred.length > 1 ? `, in the order ${preferred.join(", ")}` : ""}`;
  }
  if (bound.length === 1) return "the only one bound";
  const [earlier, later] = bound.slice(Math.max(place - 1, 0)) as [ProviderCandidate, ProviderCandidate];
  const relation = place === 0 ? `before ${later.provision.id}` : `after ${earlier.provision.id}`;
  if (preferred.includes(earlier.provision.id)) return `${relation}, which the project file prefers`;

  const [own, other] = place === 0 ? [earlier, later] : [later, earlier];
  if (own.provision.priority !== other.provision.priority) {
    return `${relation} by priority, ${own.provision.priority} against ${other.provision.priority}`;
  }
  if (own.module.configuration.depth !== other.module.configuration.depth) {
    return `${relation}: at equal priority the deeper layer comes first`;
  }
  return own.module === other.module
    ? `${relation} by order of declaration`
    : `${relation} by module name, at equal priority`;
}

/** The project's modules that are in no resolved layer. */
function unresolvedModules({ graph }: Inspection): ModuleReference[] {
  const declared = [
    ...graph.discovery.layers.flatMap(({ modules }) => modules),
    ...graph.discovery.unlayered.map((root) => graph.project.modules.at(root)),
    ...graph.plugins.flatMap(({ reference }) => reference ?? []),
  ];
  return declared.filter((reference) => !graph.moduleAt(reference));
}

function whyUnresolved(inspection: Inspection, { root, file, descriptor: { name } }: ModuleReference): string {
  if (inspection.graph.discovery.unlayered.includes(root)) return `${file} is in no layer`;
  const [namesake] = inspection.named(name);
  return namesake
    ? `${file} is hidden by the ${name} in ${inspection.folderOf(namesake)}`
    : `${file} does not resolve; \`mortise check\` says why`;
}

function unknownService(service: string, known: readonly string[]): MortiseError {
  const namesake = known.find((each) => splitService(each).exportName === splitService(service).exportName);
  const hint =
    didYouMean(service, known) ??
    (namesake ? `did you mean ${quoted(namesake)}?` : 'a service is named "<export specifier>#<export name>"');
  return new MortiseError("usage", `no module uses or provides ${quoted(service)}`, { hint });
}
