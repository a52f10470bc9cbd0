import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import type { Gate, RequestKind, Resolved } from "../gate.js";
import { resolveSync } from "../resolution.js";

// Node can't be asked to resolve an import for another file, but a hook can pass one on under another parent.
const RELAY = "mortise-relay:";

/** Resolves and judges an import for a file that Node is not loading itself. Gives a URL. */
export function resolveFrom(gate: Gate, specifier: string, importer: string, kind: RequestKind): string {
  const askNode = (asked: string): Resolved => {
    if (kind === "require") return resolvedOf(unhooked(() => createRequire(importer).resolve(asked)));
    const relayed = new URLSearchParams({ specifier: asked, parentURL: pathToFileURL(importer).href });
    // mortise-ignore dynamic-import: it is the program's, and the gate judges it
    const url = import.meta.resolve(`${RELAY}?${relayed}`);
    // Unlike an import, import.meta.resolve doesn't mind a missing file.
    if (!url.startsWith("file:") || isFile(url)) return { url };
    const error = new Error(`Cannot find module '${asked}' imported from ${importer}`);
    throw Object.assign(error, { code: "ERR_MODULE_NOT_FOUND" });
  };
  return resolveSync(gate, { specifier, importer, kind, defers: false }, askNode).url;
}

/** The request behind a relayed specifier. */
export function unwrapRelay(specifier: string): { specifier: string; parentURL: string } | undefined {
  if (!specifier.startsWith(RELAY)) return undefined;
  const { searchParams } = new URL(specifier);
  return { specifier: searchParams.get("specifier")!, parentURL: searchParams.get("parentURL")! };
}

/** What Node's CommonJS resolver has found: a path, or the name of a builtin. */
export function resolvedOf(filename: string): Resolved {
  return { url: isAbsolute(filename) ? pathToFileURL(filename).href : `node:${filename.replace(/^node:/, "")}` };
}

let isUnhooked = false;

/** Whether the require that is being resolved has been judged already, by the gate of a closable layer. */
export function isRelayedRequire(): boolean {
  return isUnhooked;
}

function unhooked<T>(action: () => T): T {
  isUnhooked = true;
  try {
    return action();
  } finally {
    isUnhooked = false;
  }
}

function isFile(url: string): boolean {
  return statSync(new URL(url), { throwIfNoEntry: false })?.isFile() ?? false;
}
