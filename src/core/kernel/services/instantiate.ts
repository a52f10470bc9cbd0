import type { Properties, Provision } from "../../descriptor/index.js";
import { MortiseError } from "../../diagnostics/index.js";
import type { Context } from "../api/module.js";
import { isProviderDefinition } from "../api/service.js";
import type { Service } from "../api/service.js";
import { throwStopFailures, warnOf } from "../failures.js";
import type { Host } from "../host.js";
import type { Cleanup, Lifetime, Scope } from "../lifecycle/scope.js";
import type { Creation } from "./creation.js";

interface ProvidingModule {
  readonly host: Host;
  readonly scope: Scope;
  readonly properties: Properties;
  contextWith(properties: Properties, lifetime: Lifetime): Context;
}

type Disposer = (this: unknown) => unknown;

/** The instances that are due for disposal. One object may be several providers, and is still disposed once. */
const registered = new WeakSet<object>();

/** Makes an instance of what a provider's file exports, and has it disposed when the module stops. */
export async function instantiate(
  { module, provision }: { readonly module: ProvidingModule; readonly provision: Provision },
  exported: unknown,
  isShared: boolean,
  creation: Creation,
): Promise<unknown> {
  const { scope, host } = module;
  const { lifetime } = creation;
  try {
    const context = module.contextWith({ ...module.properties, ...provision.properties }, lifetime);
    const instance = await creation.call(() => make(exported, provision.service, context));
    const key = disposalKeyOf(instance);
    if (key && !registered.has(instance as object)) {
      const action = disposerOf(instance as object, key);
      const disposal = { what: `the disposal of the provider ${provision.id}`, action, lifetime };
      scope.defer(disposal);
      if (!isShared && instance !== exported) releaseOnDisposal(instance as object, key, disposal, lifetime, host);
    }
    if (isProviderDefinition(exported)) await assertMatchesSchema(exported.service, instance);
    return instance;
  } catch (error) {
    warnOf(host, await scope.undo(lifetime));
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
    // Not every browser has these symbols yet.
    (key) => key && typeof Reflect.get(instance as object, key) === "function",
  );
}

function disposerOf(instance: object, key: symbol): () => unknown {
  const dispose = Reflect.get(instance, key) as Disposer;
  registered.add(instance);
  return () => {
    registered.delete(instance);
    return dispose.call(instance);
  };
}

/** Otherwise an instance that is created and disposed for each request would pile up, and be disposed again. */
function releaseOnDisposal(instance: object, key: symbol, disposal: Cleanup, lifetime: Lifetime, host: Host): void {
  const { scope } = lifetime;
  const ownDispose: unknown = Reflect.get(instance, Symbol.dispose);
  function dispose(): unknown {
    // An instance's asyncDispose may do its work by way of this.
    if (!scope.cancel(disposal)) return key === Symbol.dispose ? undefined : (ownDispose as Disposer).call(instance);
    registered.delete(instance);
    try {
      return (ownDispose as Disposer).call(instance);
    } finally {
      void scope.undo(lifetime).then((failures) => warnOf(host, failures));
    }
  }
  async function disposeAsync(): Promise<void> {
    if (!scope.cancel(disposal)) return;
    let failures: Error[];
    try {
      await disposal.action();
    } finally {
      failures = await scope.undo(lifetime);
    }
    throwStopFailures(failures);
  }
  // A frozen instance refuses this, and is then disposed with its module as well.
  const replace = (name: symbol, value: Disposer): boolean =>
    Reflect.defineProperty(instance, name, { value, configurable: true, writable: true });
  if (key === Symbol.asyncDispose) replace(key, disposeAsync);
  if (typeof ownDispose === "function") replace(Symbol.dispose, dispose);
}
