import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { rejectUnknownAttributes } from "./errors.js";
import type { Host } from "./host.js";
import { createNamespace, type Namespace } from "./records/namespace.js";

/** Loads what is left to Node. Its view of node:module has a createRequire that leads back into the layer. */
export class NativeLoader {
  readonly #host: Host;
  readonly #requireFor: (file: string) => NodeJS.Require;
  #moduleView?: Namespace;
  #moduleNamespace?: Namespace;

  constructor(host: Host, requireFor: (file: string) => NodeJS.Require) {
    this.#host = host;
    this.#requireFor = requireFor;
  }

  async import(url: string, attributes: Record<string, string>): Promise<Namespace> {
    const substitute = this.#host.substitute(url);
    if (substitute) return substitute as Namespace;
    const namespace = (await importUrl(url, attributes)) as Namespace;
    if (url !== "node:module") return namespace;
    const view = this.#viewOf(namespace.default as Namespace);
    const values = { ...namespace, default: view, Module: view, createRequire: view.createRequire };
    return (this.#moduleNamespace ??= createNamespace(Object.keys(values), values));
  }

  require(url: string): unknown {
    const substitute = this.#host.substitute(url);
    if (substitute) return substitute;
    const exported = requireUrl(url);
    return url === "node:module" ? this.#viewOf(exported as Namespace) : exported;
  }

  #viewOf(builtin: Namespace): Namespace {
    const createLayerRequire = (from: string | URL): NodeJS.Require => {
      // Node's own rejects a bad argument.
      createRequire(from);
      const path = String(from).startsWith("file:") ? fileURLToPath(from) : String(from);
      return this.#requireFor(/[/\\]$/.test(path) ? `${path}noop.js` : path);
    };
    return (this.#moduleView ??= new Proxy(builtin, {
      get(target, key, view) {
        if (key === "createRequire") return createLayerRequire;
        return key === "Module" ? view : Reflect.get(target, key);
      },
    }));
  }
}

function importUrl(url: string, attributes: Record<string, string>): Promise<object> {
  rejectUnknownAttributes(url, attributes);
  // mortise-ignore dynamic-import: it is the layer's, and has been judged
  return attributes.type ? import(url, { with: { type: "json" } }) : import(url);
}

function requireUrl(url: string): unknown {
  // mortise-ignore dynamic-import: it is the layer's, and has been judged
  return createRequire(import.meta.url)(url.startsWith("file:") ? fileURLToPath(url) : url);
}
