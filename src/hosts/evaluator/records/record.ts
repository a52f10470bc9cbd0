import { createNamespace, refreshNamespace, type Namespace } from "./namespace.js";

/** Where an export leads: `record.values[name]`. Two exports of one variable have the same `record` and `variable`. */
export interface Binding {
  readonly record: ModuleRecord;
  readonly name: string;
  readonly variable: string;
}

export type Resolution = Binding | "ambiguous" | undefined;

/** The export names already asked of each module, which ends the search in a cycle. */
export type Asked = Map<ModuleRecord, Set<string>>;

/** "waiting" is for asynchronous dependencies, or for the module's own top-level await. */
export type Status = "unlinked" | "linked" | "running" | "waiting" | "evaluated" | "failed";

/** A node of the import graph. */
export abstract class ModuleRecord {
  status: Status = "unlinked";
  error: unknown;
  /** The modules that lie on a cycle with this one, itself among them. */
  cycle: readonly ModuleRecord[] = [this];
  /** The current value of each export. Named imports read this, which is faster than the namespace. */
  values: Namespace = Object.create(null);
  readonly isAsync: boolean = false;
  /** Settles when `execute` may be called. */
  ready?: Promise<unknown>;
  #namespace?: Namespace;

  constructor(readonly url: string) {}

  get namespace(): Namespace {
    return (this.#namespace ??= createNamespace(this.namespaceNames(), this.values));
  }

  /** Whether its code is on the call stack. */
  get isRunning(): boolean {
    return this.status === "running";
  }

  /** Resolves and fetches what it imports, in order. */
  dependencies(): readonly ModuleRecord[] {
    return [];
  }

  /** Throws if it imports a name that isn't exported. */
  checkImports(): void {}

  /** Makes its exports readable, without running any of its code. */
  instantiate(): void {}

  abstract exportNames(visited?: Set<ModuleRecord>): readonly string[];

  resolveExport(name: string, asked?: Asked): Resolution;
  resolveExport(name: string): Resolution {
    return this.exportNames().includes(name) ? { record: this, name, variable: name } : undefined;
  }

  /** Runs its code. The result is a promise if it `isAsync`. */
  abstract execute(): unknown;

  markEvaluated(): void {
    this.status = "evaluated";
    if (this.#namespace) refreshNamespace(this.#namespace);
  }

  protected namespaceNames(): string[] {
    return this.exportNames().filter((name) => typeof this.resolveExport(name) === "object");
  }
}
