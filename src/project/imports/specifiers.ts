// What the text of a specifier says, before anything is looked up.
import { isAbsolute, resolve } from "node:path";
import type { ImportSite } from "./site.js";

export function isPathSpecifier(specifier: string): boolean {
  return /^(\.\.?([/\\?]|$)|\/|file:)/.test(specifier) || isAbsolute(specifier);
}

/** URLs, and what Bun, Deno and the edge runtimes bring or fetch themselves. */
export function isForeignUrl(specifier: string): boolean {
  return /^(data|https?|blob|bun|jsr|npm|cloudflare|workerd|fastly):/.test(specifier);
}

/** webpack's loaders stand before the file that they load. */
export function withoutLoaders(specifier: string): string {
  const cut = specifier.lastIndexOf("!");
  return cut < 0 || isPathSpecifier(specifier) ? specifier : specifier.slice(cut + 1);
}

export function withoutQuery(specifier: string): string {
  return specifier.replace(/(?!^)[?#].*$/s, "");
}

/** Without `exports`, Node follows "name/../.." out of the package. */
export function leavesPackage(subpath: string): boolean {
  return /[/\\](\.|%2e){2}([/\\]|$)/i.test(subpath);
}

/** "?" and "#" may be part of a name, or start a suffix; "%" may be part of a name, or an escape. */
export function readingsOf(specifier: string): string[] {
  if (!/[?#%]/.test(specifier)) return [specifier];
  const bare = [specifier, specifier.replace(/\?.*$/s, ""), withoutQuery(specifier)];
  try {
    return [...new Set([...bare, decodeURIComponent(bare[2]!)])];
  } catch {
    return bare;
  }
}

/** To a bundler, "/src/a.ts" starts at the application's folder, or at its public/. */
export function servedPaths({ project, folder }: ImportSite, specifier: string): string[] {
  if (!specifier.startsWith("/")) return [];
  const served = project.manifests.nearest(folder)?.folder ?? project.root;
  return [resolve(served, `.${specifier}`), resolve(served, `public${specifier}`)];
}

/** A test for names against patterns in which "*" stands for any text. */
export function namePatterns(patterns: readonly string[]): (name: string) => boolean {
  const sources = patterns.map((pattern) => pattern.replace(/[^\w*]/g, "\\$&").replace(/\*+/g, ".*"));
  const expression = sources.length > 0 ? new RegExp(`^(?:${sources.join("|")})$`, "s") : undefined;
  return (name) => expression?.test(name) ?? false;
}
