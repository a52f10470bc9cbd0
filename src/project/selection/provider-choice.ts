import type { ModuleReference, Provision } from "../../core/descriptor/index.js";
import { didYouMean, listed, MortiseError, quoted } from "../../core/diagnostics/index.js";
import type { ProjectGraph } from "../layers/index.js";

/** The providers that `--providers` names, by id or by module. Without it, all of them. */
export class ProviderChoice {
  readonly #names: ReadonlySet<string> | undefined;

  /** Throws `usage` for a name that no provider of the `whole` project has. */
  constructor(names: readonly string[] | undefined, whole: ProjectGraph) {
    this.#names = names && new Set(names);
    const known = new Set(whole.modules.flatMap(({ reference }) => namesOf(reference)));
    const unknown = names?.find((name) => !known.has(name));
    if (unknown === undefined) return;
    const hint =
      didYouMean(unknown, known) ??
      (known.size > 0 ? `name ${listed([...known].sort().slice(0, 12), "or")}` : "the project has no providers");
    throw new MortiseError("usage", `no provider has the id or the module ${quoted(unknown)}`, { hint });
  }

  get isGiven(): boolean {
    return this.#names !== undefined;
  }

  includes({ descriptor }: ModuleReference, { id }: Provision): boolean {
    return !this.#names || this.#names.has(id) || this.#names.has(descriptor.name);
  }

  /** A module that is linked for another reason must not bring providers that weren't chosen. */
  narrow(reference: ModuleReference): ModuleReference {
    const provides = reference.descriptor.provides.filter((provision) => this.includes(reference, provision));
    return { ...reference, descriptor: { ...reference.descriptor, provides } };
  }

  /** The names that none of `linked` answers to. */
  unusedAmong(linked: readonly ModuleReference[]): string[] {
    const used = new Set(linked.flatMap(namesOf));
    return [...(this.#names ?? [])].filter((name) => !used.has(name));
  }
}

function namesOf({ descriptor }: ModuleReference): string[] {
  return descriptor.provides.flatMap(({ id }) => [id, descriptor.name]);
}
