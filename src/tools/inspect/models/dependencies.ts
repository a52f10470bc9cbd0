import type { Requirement } from "../../../core/descriptor/index.js";
import type { ResolvedModule, ServiceIndex } from "../../../core/graph/index.js";
import type { EdgeKind } from "../portable/index.js";

/** An edge that descriptors declare. */
export interface Dependency {
  readonly from: ResolvedModule;
  readonly to: ResolvedModule;
  readonly kind: EdgeKind;
  readonly service?: string;
  /** Where the descriptor of `from` declares it. */
  readonly pointer: readonly ["requires" | "uses", number];
}

/** What `from` requires, and then the modules whose providers are bound for it. */
export function dependenciesOf(from: ResolvedModule, services: ServiceIndex): Dependency[] {
  const required = from.edges.flatMap(({ requirement, target }, index): Dependency | [] =>
    target ? { from, to: target, kind: kindOf(requirement), pointer: ["requires", index] } : [],
  );
  const bound = from.descriptor.uses.flatMap(({ service }, index) => {
    const providers = new Set(services.bound(from, service).map(({ module }) => module));
    providers.delete(from);
    return [...providers].map((to): Dependency => ({ from, to, kind: "service", service, pointer: ["uses", index] }));
  });
  return [...required, ...bound];
}

export function kindOf(requirement: Requirement): EdgeKind {
  if (requirement.test) return "test";
  if (requirement.static) return requirement.transitive ? "static-transitive" : "static";
  return requirement.transitive ? "transitive" : "plain";
}
