import { inMemoryReference } from "../descriptor/index.js";
import type { ModuleReference, WrittenDescriptor } from "../descriptor/index.js";
import { compareText } from "../diagnostics/index.js";

/** A set of modules that a resolution can draw on, one to a name. */
export class ModuleFinder {
  /** @internal Sorted by name. */
  readonly references: ReadonlyMap<string, ModuleReference>;
  /** @internal The modules that share a name. They are reported with the other errors of a resolution. */
  readonly duplicates: readonly (readonly ModuleReference[])[];

  private constructor(references: Iterable<ModuleReference>) {
    const byName = new Map<string, ModuleReference[]>();
    for (const reference of [...references].sort(compareReferences)) {
      const namesakes = byName.get(reference.descriptor.name);
      if (namesakes) namesakes.push(reference);
      else byName.set(reference.descriptor.name, [reference]);
    }
    this.references = new Map([...byName].map(([name, namesakes]) => [name, namesakes[0]!]));
    this.duplicates = [...byName.values()].filter((namesakes) => namesakes.length > 1);
  }

  /** Takes descriptors as they are written, and reads no files. Throws a `ResolutionError` if one is invalid. */
  static of(descriptors: Iterable<WrittenDescriptor> = []): ModuleFinder {
    return new ModuleFinder(Array.from(descriptors, inMemoryReference));
  }

  /** @internal */
  static ofReferences(references: Iterable<ModuleReference>): ModuleFinder {
    return new ModuleFinder(references);
  }
}

function compareReferences(a: ModuleReference, b: ModuleReference): number {
  return (
    compareText(a.descriptor.name, b.descriptor.name) ||
    Number(a.broken) - Number(b.broken) ||
    compareText(a.file ?? "", b.file ?? "") ||
    compareText(JSON.stringify(a.descriptor), JSON.stringify(b.descriptor))
  );
}
