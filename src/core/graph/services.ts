import { matchSubpath, splitService } from "../descriptor/index.js";
import { diagnostic, didYouMean, listed, quoted } from "../diagnostics/index.js";
import type { Diagnostic } from "../diagnostics/index.js";
import { describeBreach } from "./constraints.js";
import { isOpenTo } from "./exports.js";
import { descriptorOf, inDescriptor } from "./faults.js";
import type { Surroundings } from "./requirement-faults.js";
import type { ResolvedModule } from "./resolved-module.js";

/** The module that owns `service` as `module` sees it: itself, or one that it reads. */
export function serviceOwner(module: ResolvedModule, service: string): ResolvedModule | undefined {
  const { name } = splitService(service);
  return name === module.name ? module : module.readEdge(name)?.target;
}

/** Whether `service` belongs to a `static` requirement that is absent. */
export function isDormant(module: ResolvedModule, service: string): boolean {
  return !serviceOwner(module, service) && module.readEdge(splitService(service).name)?.requirement.static === true;
}

export function serviceFaults(module: ResolvedModule, surroundings: Surroundings): Diagnostic[] {
  return (["uses", "provides"] as const).flatMap((verb) =>
    module.descriptor[verb].flatMap(({ service }, index) => {
      const obstacle = obstacleTo(module, service, surroundings);
      if (!obstacle) return [];
      return diagnostic("service-not-visible", {
        message: `${module.name} ${verb} ${service}, but ${obstacle.reason}`,
        hint: obstacle.hint,
        ...inDescriptor(module.reference, [verb, index, "service"], service),
      });
    }),
  );
}

function obstacleTo(
  module: ResolvedModule,
  service: string,
  surroundings: Surroundings,
): { reason: string; hint: string } | undefined {
  const { name, subpath } = splitService(service);
  const owner = serviceOwner(module, service);
  if (owner === module || module.reference.broken || owner?.reference.broken || isDormant(module, service))
    return undefined;

  if (!owner) {
    if (module.readEdge(name)) {
      // A requirement that wasn't found has been reported already.
      if (surroundings.foreignLayer?.(name) || !surroundings.plainPackage?.(module.reference, name)) return undefined;
      return { reason: `${name} is a plain package`, hint: "only a module can own a service: define it in one" };
    }
    const inSight = module.configuration.findModule(name);
    const breach =
      inSight &&
      module.configuration.constraints.breachOf(module.reference, { kind: "module", reference: inSight.reference });
    if (breach) {
      return {
        reason: `does not read ${name}, which is forbidden by ${describeBreach(breach)}`,
        hint: `move the service into a module that ${module.name} may import`,
      };
    }
    const misspelt = inSight
      ? undefined
      : didYouMean(
          name,
          [...module.reads].map((read) => read.name),
        );
    return {
      reason: `does not read ${name}`,
      hint: misspelt ?? `add ${quoted(name)} to requires in ${descriptorOf(module.reference)}`,
    };
  }

  const entry = matchSubpath(owner.descriptor.exports, subpath)?.entry;
  if (entry && isOpenTo(entry, owner.reference, module)) return undefined;
  const where = descriptorOf(owner.reference);
  if (entry?.to && entry.targets.length > 0) {
    return {
      reason: `${name} exports ${quoted(subpath)} only to ${listed(entry.to) || "no one"}`,
      hint: `add ${quoted(module.name)} to "to" of that export in ${where}`,
    };
  }
  return {
    reason: `${name} does not export ${quoted(subpath)}`,
    hint: `add ${quoted(subpath)} to exports in ${where}`,
  };
}
