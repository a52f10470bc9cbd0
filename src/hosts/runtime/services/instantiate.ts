import { MortiseError } from "../../../core/diagnostics/index.js";
import type { Context } from "../api/module.js";
import { isProviderDefinition } from "../api/service.js";
import type { Service } from "../api/service.js";
import { throwStopFailures, warnOf } from "../failures.js";
import type { Cleanup, Scope } from "../lifecycle/scope.js";
import type { LiveProvider } from "./live-provider.js";

type Disposer = (this: unknown) => unknown;

/** The instances that are due for disposal. One object may be several providers, and is still disposed once. */
const registered = new WeakSet<object>();

/** Makes an instance of what a provider's file exports, and has it disposed when the module stops. */
export async function instantiate(provider: LiveProvider, exported: unknown, isShared: boolean): Promise<unknown> {
  const { module, provision } = provider;
  const { scope } = module;
  const cleanups: Cleanup[] = [];
  const defer = (cleanup: Cleanup): void => {
    cleanups.push(cleanup);
    scope.defer(cleanup);
  };

  try {
    const context = module.contextWith({ ...module.properties, ...provision.properties }, defer);
    const instance = await make(exported, provision.service, context);
    const key = disposalKeyOf(instance);
    if (key && !registered.has(instance as object)) {
      const disposal = disposalOf(instance as object, key, `the disposal of the provider ${provision.id}`);
      defer(disposal);
      if (!isShared && instance !== exported) releaseOnDisposal(instance as object, key, scope, disposal, cleanups);
    }
    if (isProviderDefinition(exported)) await assertMatchesSchema(exported.service, instance);
    return instance;
  } catch (error) {
    warnOf(...(await scope.undo(cleanups)));
    throw error;
  }
}

/** Only the verdict counts: a schema's output may be a copy, which would have lost its methods' `this`. */
export async function assertMatchesSchema({ schema }: Service<unknown>, instance: unknown): Promise<void> {
  const issues = (await schema?.["~standard"].validate(instance))?.issues;
  if (!issues) return;
  const described = issues.map(({ message, path = [] }) => {
    const place = path.map((step) => String(typeof step === "object" ? step.key : step)).join(".");
    return place ? `${place}: ${message}` : message;
  });
  throw Object.assign(new TypeError(`it doesn't match the service's schema: ${described.join("; ")}`), { issues });
}

function make(exported: unknown, service: string, context: Context): unknown {
  if (isClass(exported)) return new exported(context);
  if (!isProviderDefinition(exported)) return exported;
  if (exported.service.id === service) return exported.create(context);
  throw new MortiseError("usage", `it is defined as a provider of ${exported.service.id}`, {
    hint: "name the same service in defineProvider and in the descriptor",
  });
}

/** A plain function's `prototype` can be assigned, and a class's can't. */
function isClass(value: unknown): value is new (context: Context) => unknown {
  return typeof value === "function" && Object.getOwnPropertyDescriptor(value, "prototype")?.writable === false;
}

export function disposalKeyOf(instance: unknown): symbol | undefined {
  if (Object(instance) !== instance) return undefined;
  return [Symbol.asyncDispose, Symbol.dispose].find(
    (key) => typeof Reflect.get(instance as object, key) === "function",
  );
}

function disposalOf(instance: object, key: symbol, what: string): Cleanup {
  const dispose = Reflect.get(instance, key) as Disposer;
  registered.add(instance);
  const action = (): unknown => {
    registered.delete(instance);
    return dispose.call(instance);
  };
  return { what, action };
}

/** Otherwise an instance that is created and disposed for each request would pile up, and be disposed again. */
function releaseOnDisposal(instance: object, key: symbol, scope: Scope, disposal: Cleanup, cleanups: Cleanup[]): void {
  const ownDispose: unknown = Reflect.get(instance, Symbol.dispose);
  function dispose(): unknown {
    // An instance's asyncDispose may do its work by way of this.
    if (!scope.cancel(disposal)) return key === Symbol.dispose ? undefined : (ownDispose as Disposer).call(instance);
    registered.delete(instance);
    try {
      return (ownDispose as Disposer).call(instance);
    } finally {
      void scope.undo(cleanups).then((failures) => warnOf(...failures));
    }
  }
  async function disposeAsync(): Promise<void> {
    if (!scope.cancel(disposal)) return;
    let failures: Error[];
    try {
      await disposal.action();
    } finally {
      failures = await scope.undo(cleanups);
    }
    throwStopFailures(failures);
  }
  // A frozen instance refuses this, and is then disposed with its module as well.
  const replace = (name: symbol, value: Disposer): boolean =>
    Reflect.defineProperty(instance, name, { value, configurable: true, writable: true });
  if (key === Symbol.asyncDispose) replace(key, disposeAsync);
  if (typeof ownDispose === "function") replace(Symbol.dispose, dispose);
}
