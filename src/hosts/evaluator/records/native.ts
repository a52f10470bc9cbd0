import { types } from "node:util";
import type { NativeLoader } from "../native-loader.js";
import { createNamespace, type Namespace } from "./namespace.js";
import { ModuleRecord, type Resolution } from "./record.js";

/** A module that Node loads. Its exports are known only once it has run. */
export class NativeRecord extends ModuleRecord {
  /** Set where its names are needed for linking, or where loading it early can't be noticed. */
  loadsEarly: boolean;
  readonly #loader: NativeLoader;
  readonly #attributes: Record<string, string>;
  #listeners?: (() => void)[] = [];
  #loading?: Promise<void>;

  constructor(url: string, attributes: Record<string, string>, loader: NativeLoader) {
    super(url);
    this.#loader = loader;
    this.#attributes = attributes;
    this.loadsEarly = url.startsWith("node:");
    this.values = new Proxy(this.values, {
      get(_, name) {
        throw new ReferenceError(`Cannot access '${String(name)}' of ${url} before initialization`);
      },
    });
  }

  get isLoaded(): boolean {
    return !this.#listeners;
  }

  override get namespace(): Namespace {
    return this.values;
  }

  whenLoaded(listener: () => void): void {
    this.#listeners?.push(listener);
  }

  load(): Promise<void> {
    if (this.isLoaded) return Promise.resolve();
    return (this.#loading ??= this.#loader.import(this.url, this.#attributes).then((loaded) => this.#adopt(loaded)));
  }

  loadSync(): void {
    if (this.isLoaded) return;
    const exported = this.#loader.require(this.url);
    if (types.isModuleNamespaceObject(exported)) return this.#adopt(exported as Namespace);
    const values: Namespace = Object.create(null);
    const names = Object(exported) === exported && !this.#attributes.type ? Object.keys(exported as object) : [];
    for (const name of names) {
      if (name !== "default") Object.defineProperty(values, name, { get: () => (exported as Namespace)[name] });
    }
    values.default = exported;
    this.#adopt(createNamespace(Object.getOwnPropertyNames(values), values));
  }

  exportNames(): string[] {
    return Reflect.ownKeys(this.values).filter((key) => typeof key === "string");
  }

  /** Until it is loaded every name is taken on trust. Importers check again before they run. */
  override resolveExport(name: string): Resolution {
    return !this.isLoaded || name in this.values ? { record: this, name, variable: name } : undefined;
  }

  execute(): void {
    this.loadSync();
  }

  #adopt(namespace: Namespace): void {
    const listeners = this.#listeners;
    if (!listeners) return;
    this.#listeners = undefined;
    this.values = namespace;
    for (const listener of listeners) listener();
  }
}
