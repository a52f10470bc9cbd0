// Yarn's Plug'n'Play has no node_modules. It keeps packages in archives, patches `fs` to read them, and has an API that
// says where each is: https://yarnpkg.com/advanced/pnpapi. All this is there only in a process that Yarn has set up.
import Module from "node:module";
import { resolve, sep } from "node:path";
import { Inputs } from "./inputs.js";
import { isInPackages } from "./paths.js";

interface Locator {
  readonly name: string | null;
  readonly reference: string | null;
}

interface PnpApi {
  resolveToUnqualified(request: string, issuer: string, options: { considerBuiltins: boolean }): string | null;
  resolveVirtual(path: string): string | null;
  findPackageLocator(path: string): Locator | null;
  getAllLocators(): Locator[];
  getPackageInformation(locator: Locator): { readonly packageLocation: string };
}

function apiFor(path: string): PnpApi | undefined {
  if (!process.versions.pnp) return undefined;
  return (Module as { findPnpApi?(path: string): PnpApi | null }).findPnpApi?.(path) ?? undefined;
}

export interface PluggedPackage {
  readonly folder: string;
  /** It is a peer, which Yarn gives the workspace only under one of its virtual paths. */
  readonly isOutOfSight: boolean;
}

/** Where Yarn has the package `name` for the files in `from`. */
export function pluggedPackage(from: string, name: string): PluggedPackage | undefined {
  const api = apiFor(from + sep);
  if (!api) return undefined;
  const find = (issuer: string, request = name): string | undefined => {
    try {
      const found = api.resolveToUnqualified(request, issuer, { considerBuiltins: false });
      return found === null ? undefined : resolve(found);
    } catch {
      return undefined;
    }
  };
  const map = find(from + sep, "pnpapi");
  if (map !== undefined) Inputs.noteFile(map);

  const direct = find(from + sep);
  if (direct !== undefined) return { folder: withoutVirtualPart(direct), isOutOfSight: false };
  const own = isInPackages(from) ? undefined : api.findPackageLocator(from + sep);
  const instances = own
    ? api.getAllLocators().filter((it) => it.name === own.name && it.reference?.endsWith(`#${own.reference}`))
    : [];
  const peer = instances.map((it) => find(api.getPackageInformation(it).packageLocation)).find(Boolean);
  return peer === undefined ? undefined : { folder: withoutVirtualPart(peer), isOutOfSight: true };
}

/**
 * Yarn gives a package with peers one path for each set of them. A workspace is one module under them all. An installed
 * package keeps its virtual path, by which it finds its peers.
 */
export function withoutVirtualPart(path: string): string {
  if (!process.versions.pnp || !path.includes("__virtual__") || isInPackages(path)) return path;
  return apiFor(path)?.resolveVirtual(path) ?? path;
}
