export type Namespace = Record<string, unknown>;

/** Behaves as a module namespace object over `values`: live, sorted, sealed and read-only. */
export function createNamespace(names: readonly string[], values: Namespace): Namespace {
  const keys = [...[...names].sort(), Symbol.toStringTag];
  const target: Namespace = Object.create(null, { [Symbol.toStringTag]: { value: "Module" } });
  for (const name of [...names].sort()) {
    Object.defineProperty(target, name, { value: undefined, writable: true, enumerable: true });
  }
  Object.preventExtensions(target);

  const read = (key: string | symbol): unknown =>
    typeof key === "string" && key in target ? (target[key] = values[key]) : Reflect.get(target, key);

  return new Proxy(target, {
    get: (_, key) => read(key),
    getOwnPropertyDescriptor(_, key) {
      read(key);
      return Reflect.getOwnPropertyDescriptor(target, key);
    },
    defineProperty(_, key, wanted) {
      const value = read(key);
      if (wanted.writable === false && typeof key === "string") return false;
      if ("value" in wanted && !Object.is(wanted.value, value)) return false;
      return Reflect.defineProperty(target, key, wanted);
    },
    ownKeys: () => keys,
    set: () => false,
  });
}

/** console.log looks past the proxy, and so shows each export as it was last read. */
export function refreshNamespace(namespace: Namespace): void {
  for (const key of Reflect.ownKeys(namespace)) {
    try {
      Reflect.get(namespace, key);
    } catch {
      // Re-exported from a module of the same cycle that has yet to run.
    }
  }
}
