import { didYouMean, MortiseError } from "../../../core/diagnostics/index.js";
import type {
  Bindings,
  BoundApplication,
  BoundHost,
  BoundModuleData,
  FileIdentity,
  Module,
} from "../../../core/kernel/index.js";

/** What the generator writes: the kernel's bindings, and what takes the place of the disk. */
export interface BundleBindings extends Bindings {
  readonly modules: readonly BundleModule[];
  /** The names of modules that were left out, by their folders. */
  readonly absent: Readonly<Record<string, string>>;
}

export interface BundleModule extends BoundModuleData {
  readonly folder: string;
  /** Its own resources, by name. */
  readonly resources: Readonly<Record<string, () => string | URL>>;
  /** Where it looks for resources, in order: places in `modules`. */
  readonly resourcesIn: readonly number[];
}

/** One ability of a host. A bundle imports only those that it needs. */
export type HostPart = (bindings: BundleBindings) => Partial<BoundHost>;

export function hostOf(bindings: BundleBindings, parts: readonly HostPart[]): BoundHost {
  const least: BoundHost = { warn: (text) => console.warn("%s", text), resource: () => undefined, resources: () => [] };
  return Object.assign(least, ...parts.map((part) => part(bindings))) as BoundHost;
}

/** For servers. The builtin is asked for by name, so that no bundler tries to include it. */
export const withAsyncContext: HostPart = () => {
  const { process } = globalThis as Partial<typeof globalThis>;
  const Storage = process?.getBuiltinModule?.("node:async_hooks")?.AsyncLocalStorage;
  return Storage ? { context: new Storage(), detach: Storage.snapshot() } : {};
};

/** Errors then say which name may have been meant. */
export const withSuggestions: HostPart = () => ({ suggest: didYouMean });

/** Once an application is closed, its modules speak for those of the one that `next` gives. */
export function withSuccessor(next: () => BoundApplication | undefined): HostPart {
  return () => ({
    successor(module) {
      const application = next();
      return application?.isOpen
        ? application.modules[placeOf(application, (module as BundleModule).folder)]
        : undefined;
    },
  });
}

function placeOf({ bindings }: BoundApplication, folder: string): number {
  return (bindings as BundleBindings).modules.findIndex((module) => module.folder === folder);
}

/** The module whose folder is the nearest above `file`. Both are spelled with "/". */
export function moduleOwning(application: BoundApplication, file: string): Module {
  const { absent } = application.bindings as BundleBindings;
  const steps = file.split("/");
  let name: string | undefined;
  while (!name && steps.pop() !== undefined && !/^(\.\.|node_modules)$/.test(steps.at(-1) ?? "")) {
    const folder = steps.join("/") || ".";
    const module = application.modules[placeOf(application, folder)];
    if (module) return module;
    name = Object.hasOwn(absent, folder) ? absent[folder] : undefined;
  }
  const message = `${file} asks for its module, but ${name ?? "that"} is not among the running modules`;
  throw new MortiseError("module-not-found", message, { hint: 'require it, or name it in the option "add"' });
}

/** The mark that the build gave to a file. */
export function markOf(identity: FileIdentity): string | undefined {
  return (identity as { mortise?: string } | undefined)?.mortise;
}
