// All of mortise that a bundle carries. It is built as one file that imports nothing.
import { MortiseError } from "../../../core/diagnostics/index.js";
import { BoundApplication } from "../../../core/kernel/index.js";
import type { Application, BootOptions, FileIdentity, Module } from "../../../core/kernel/index.js";
import { hostOf, markOf, moduleOwning, withSuccessor } from "./bindings.js";
import type { BundleBindings, HostPart } from "./bindings.js";

export { MortiseError, ResolutionError } from "../../../core/diagnostics/index.js";
export { defineProvider, defineService } from "../../../core/kernel/index.js";
export { withAsyncContext, withSuggestions } from "./bindings.js";
export { withResources } from "./resources.js";
export { testing } from "./testing.js";

/** Where an application is kept. */
interface Slot {
  application: BoundApplication;
  version?: string;
}

/** Makes the bundle's application. The first request for a service starts it, unless `startEarly` has. */
export function launch(bindings: BundleBindings, parts: readonly HostPart[]): Slot {
  return { application: new BoundApplication(bindings, hostOf(bindings, parts)) };
}

/** If the start fails and no one waits for it, the rejection is unhandled, which ends a program. */
export function startEarly({ application }: Slot): void {
  // workerd allows no timers and no I/O outside of a request.
  const { navigator } = globalThis as { navigator?: { userAgent?: string } };
  if (navigator?.userAgent !== "Cloudflare-Workers") void application.start();
}

/**
 * Makes and starts it, for a host that evaluates the application's file again and again. All copies with one `key` and `version`
 * have one application. A copy with another version, or with none, closes it and takes its place.
 */
export function launchAgain(bindings: BundleBindings, parts: readonly HostPart[], key: string, version?: string): Slot {
  const slots = globalThis as Record<symbol, Slot | undefined>;
  const slot = (slots[Symbol.for(`mortise.application ${key}`)] ??= {} as Slot);
  if (version !== undefined && version === slot.version) return slot;

  const before = slot.application as BoundApplication | undefined;
  const application = new BoundApplication(
    bindings,
    hostOf(bindings, [...parts, withSuccessor(() => slot.application)]),
  );
  Object.assign(slot, { application, version });
  // A server has to outlive an application that fails.
  void Promise.resolve(before?.close())
    .catch(console.error)
    .then(() => (application.isOpen ? application.start() : undefined))
    .catch(console.error);
  return slot;
}

/** A bundle's `moduleOf`. `caller` stands for the file where `identity` has no mark. */
export function moduleIn({ application }: Slot, identity: FileIdentity, caller?: string): Module {
  const file = markOf(identity) ?? caller;
  if (file) return moduleOwning(application, file);
  throw new MortiseError("usage", "in a bundle, moduleOf needs import.meta itself");
}

/** A bundle's `boot`. It has only the one application. */
export async function bootOf({ application }: Slot, { module, fakes }: BootOptions = {}): Promise<Application> {
  if (fakes?.length) {
    throw new MortiseError("usage", "a bundle takes no fakes", {
      hint: 'choose its providers with the option "providers"',
    });
  }
  if (module !== undefined) application.module(module);
  await application.start();
  return application;
}

function needsResolver(): never {
  throw new MortiseError(
    "usage",
    "Configuration and ModuleFinder need the resolver, which mortise's plugins leave out",
    {
      hint: "use them in code that is built without the plugin",
    },
  );
}

export const Configuration = { resolve: needsResolver };
export const ModuleFinder = { of: needsResolver };
