import { MortiseError } from "../../../core/diagnostics/index.js";
import { disposalKeyOf, layerClosed } from "../../../core/kernel/index.js";
import type { RunningProvider } from "../../../core/kernel/index.js";
import type { LiveLayer } from "../layers/live-layer.js";
import type { ServiceCalls } from "./protocol.js";
import { pack, packFields, unpack } from "./wire.js";

type Method = (...args: unknown[]) => unknown;

/** Lets the other thread call this one's providers. `layerOf` finds a layer by the host's id. */
export function serveInstances(layerOf: (id: number) => LiveLayer | undefined): ServiceCalls {
  const served = new Map<number, { readonly instance: object; readonly provider: RunningProvider }>();
  let handleCount = 0;

  return {
    async obtain({ layer, module, index }, wanted) {
      const provider = layerOf(layer)?.module(module).providers[index];
      if (!provider)
        throw new MortiseError("layer-closed", `the layer of ${module} is closed, so its providers are gone`);
      // The other side words the failure for its own consumer.
      const instance = await provider.obtain(wanted).catch((error: MortiseError) => {
        throw error.code === "provider-failed" ? error.cause : error;
      });
      if (isOnlyData(instance)) return { copy: pack(instance, `the provider ${provider.id}`) };

      const object = instance as object;
      served.set(++handleCount, { instance: object, provider });
      return {
        handle: handleCount,
        isCallable: typeof instance === "function",
        isDisposable: wanted === "fresh" && disposalKeyOf(instance) !== undefined,
        methods: methodsOf(object),
        fields: packFields(object),
      };
    },

    async invoke(handle, method, args) {
      const { instance, provider } = served.get(handle)!;
      const { scope, home } = provider.module;
      if (scope.isClosed) throw layerClosed(home.name, `its provider ${provider.id} can't be called`);
      const target = (method === undefined ? instance : Reflect.get(instance, method)) as Method;
      return pack(await target.apply(instance, unpack(args)), `the result of ${method ?? provider.id}()`);
    },

    async dispose(handle) {
      const { instance } = served.get(handle)!;
      await (Reflect.get(instance, disposalKeyOf(instance)!) as Method).call(instance);
    },

    release: (handle) => void served.delete(handle),
  };
}

/** A subclass is not: its methods would be lost. */
function isOnlyData(value: unknown): boolean {
  if (Object(value) !== value || ArrayBuffer.isView(value)) return true;
  return [Array, Map, Set, Date, RegExp, ArrayBuffer].some(
    ({ prototype }) => prototype === Object.getPrototypeOf(value),
  );
}

/** Own and inherited, short of what every object and function has. No getter is run. */
function methodsOf(instance: object): string[] {
  const names = new Set<string>();
  let holder: object | null = instance;
  for (
    ;
    holder && holder !== Object.prototype && holder !== Function.prototype;
    holder = Object.getPrototypeOf(holder)
  ) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (typeof value === "function" && name !== "constructor") names.add(name);
    }
  }
  return [...names];
}
