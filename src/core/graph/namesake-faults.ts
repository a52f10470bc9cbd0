import { diagnostic } from "../diagnostics/index.js";
import type { Diagnostic } from "../diagnostics/index.js";
import type { Configuration } from "./configuration.js";
import { copyOf, inDescriptor } from "./faults.js";
import type { ModuleFinder } from "./module-finder.js";
import type { ResolvedModule } from "./resolved-module.js";

export function duplicateModuleFaults(finder: ModuleFinder): Diagnostic[] {
  return finder.duplicates.flatMap(([first, ...others]) =>
    others
      .filter(({ broken }) => !broken)
      .map((other) =>
        diagnostic("duplicate-module", {
          message: `one layer has two modules named ${other.descriptor.name}: ${copyOf(first!)} and ${copyOf(other)}`,
          hint: "rename or remove one, or put them in separate layers",
          ...inDescriptor(other, ["name"], other.descriptor.name),
        }),
      ),
  );
}

export function duplicateReadFaults(configuration: Configuration): Diagnostic[] {
  const inSight = [configuration, ...configuration.ancestors].flatMap(({ modules }) => modules);
  // Without namesakes there is nothing to find, and no read set needs computing.
  if (new Set(inSight.map(({ name }) => name)).size === inSight.length) return [];

  return configuration.modules.flatMap((module) => {
    const seen = new Map([[module.name, module]]);
    return [...module.reads].flatMap((read) => {
      const namesake = seen.get(read.name);
      seen.set(read.name, read);
      return namesake ? duplicateRead(module, namesake, read) : [];
    });
  });
}

function duplicateRead(module: ResolvedModule, first: ResolvedModule, second: ResolvedModule): Diagnostic {
  const describe = (read: ResolvedModule): string => {
    const passer = [...module.reads].find(({ edges }) =>
      edges.some((edge) => edge.requirement.transitive && edge.target === read),
    );
    const direct = module.edges.some(({ target }) => target === read);
    return `${copyOf(read.reference)}${passer && !direct ? ` through ${passer.name}` : ""}`;
  };
  return diagnostic("duplicate-read", {
    message:
      first === module
        ? `${module.name} reads another module of its own name: ${describe(second)}`
        : `${module.name} reads two modules named ${second.name}: ${describe(first)} and ${describe(second)}`,
    hint: `let the layers share one ${second.name}, or remove the "transitive" that passes the second on`,
    ...inDescriptor(module.reference, ["requires"], second.name),
  });
}
