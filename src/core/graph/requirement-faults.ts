import satisfies from "semver/functions/satisfies.js";
import type { ModuleReference, Requirement } from "../descriptor/index.js";
import { diagnostic, didYouMean, quoted } from "../diagnostics/index.js";
import type { Diagnostic } from "../diagnostics/index.js";
import type { Configuration } from "./configuration.js";
import { descriptorOf, inDescriptor } from "./faults.js";
import type { ResolvedModule } from "./resolved-module.js";
import type { Arrival, Selection } from "./resolver.js";

/** @internal What the resolver may ask about names that none of its finders has. */
export interface Surroundings {
  /** The name of the layer being resolved. */
  readonly layer?: string;
  /** The plain package that `name` is for this module, if it is one. */
  readonly plainPackage?: (requirer: ModuleReference, name: string) => { readonly version?: string } | undefined;
  /** The layer, no ancestor of this one, that has a module of this name. */
  readonly foreignLayer?: (name: string) => string | undefined;
  /** A remedy better than the general one for a module that wasn't found. */
  readonly hintFor?: (name: string) => string | undefined;
}

export function requirementFaults(
  configuration: Configuration,
  selection: Selection,
  surroundings: Surroundings,
): Diagnostic[] {
  const knownNames = (): string[] => [
    ...selection.offered.keys(),
    ...configuration.ancestors.flatMap(({ modules }) => modules.map(({ name }) => name)),
  ];
  const faults = selection.missingRoots.map((root) =>
    diagnostic("module-not-found", {
      message: `the root module ${root} was not found`,
      hint: surroundings.hintFor?.(root) ?? didYouMean(root, knownNames()) ?? "name a module that has a descriptor",
      target: root,
    }),
  );

  for (const module of configuration.modules.filter(({ reference }) => !reference.broken)) {
    for (const [index, { requirement, target }] of module.edges.entries()) {
      let fault: Diagnostic | undefined;
      if (target) {
        if (!target.reference.broken) fault = versionFault(module, index, target.version);
      } else if (!requirement.test && !selection.offered.has(requirement.module)) {
        const chain = (): string => chainTo(module.name, selection.arrivals);
        fault = missingRequirement(module, index, surroundings, knownNames, chain);
      }
      if (fault) faults.push(fault);
    }
  }
  return faults;
}

/** @internal What is wrong, if anything, with a requirement that points at no module. */
export function missingRequirement(
  module: ResolvedModule,
  index: number,
  surroundings: Surroundings,
  knownNames: () => Iterable<string>,
  chain: () => string = () => "",
): Diagnostic | undefined {
  const requirement = module.descriptor.requires[index]!;
  const name = requirement.module;
  const place = inDescriptor(module.reference, ["requires", index], name);

  const foreignLayer = surroundings.foreignLayer?.(name);
  if (foreignLayer !== undefined) {
    const [own, other] = [quoted(surroundings.layer ?? ""), quoted(foreignLayer)];
    return diagnostic("layer-violation", {
      message: `${module.name}, in layer ${own}, requires ${name}, which is in layer ${other}, no ancestor of ${own}`,
      hint: `move ${name} to ${own} or above, or let ${name} provide a service that ${module.name} uses`,
      ...place,
    });
  }

  const plain = surroundings.plainPackage?.(module.reference, name);
  if (plain) return plain.version === undefined ? undefined : versionFault(module, index, plain.version);
  if (requirement.static) return undefined;

  const general = `if it is a package, install it or list it in package.json; else remove it from ${descriptorOf(module.reference)}`;
  const { configuration } = module;
  const isAllowed = (other: string): boolean => {
    const reference = configuration.findModule(other)?.reference;
    return (
      !reference ||
      !configuration.constraints.breachOf(module.reference, { kind: "module", reference }, requirement.test)
    );
  };
  return diagnostic("module-not-found", {
    message: `${module.name} requires ${name}, which was not found${chain()}`,
    hint: surroundings.hintFor?.(name) ?? didYouMean(name, [...knownNames()].filter(isAllowed)) ?? general,
    ...place,
  });
}

function versionFault(module: ResolvedModule, index: number, found: string | undefined): Diagnostic | undefined {
  const { module: name, version: range }: Requirement = module.descriptor.requires[index]!;
  if (range === undefined || range === "*" || (found !== undefined && satisfies(found, range))) return undefined;
  const where = descriptorOf(module.reference);
  return diagnostic("version-mismatch", {
    message: `${module.name} requires ${name} ${range}, but ${name} ${found === undefined ? "has no version" : `is ${found}`}`,
    hint:
      found === undefined
        ? `give ${name} a "version", or remove the range from ${where}`
        : `use a version of ${name} that satisfies ${range}, or change the range to "^${found}" in ${where}`,
    ...inDescriptor(module.reference, ["requires", index, "version"], name),
  });
}

const LONGEST_CHAIN = 40;

function chainTo(name: string, arrivals: ReadonlyMap<string, Arrival | undefined>): string {
  const steps: string[] = [];
  // A provider may be bound for a parent's module, whose namesake here could lead round in a circle.
  const seen = new Set<string>();
  for (let arrival = arrivals.get(name); arrival && !seen.has(name); arrival = arrivals.get(name)) {
    seen.add(name);
    steps.push(arrival.service ? `${name} (provides ${arrival.service})` : name);
    name = arrival.from;
  }
  if (steps.length === 0) return "";
  steps.push(name);
  const skipped = steps.length - LONGEST_CHAIN;
  if (skipped > 1) steps.splice(LONGEST_CHAIN / 2, skipped, `… ${skipped} more …`);
  return ` (from the root: ${steps.reverse().join(" -> ")})`;
}
