import type { Properties } from "../../descriptor/index.js";
import type { MortiseError } from "../../diagnostics/index.js";
import type { Layer } from "./layer.js";
import type { Module } from "./module.js";

export interface LoadOptions {
  /** Only the providers in this very layer. */
  readonly from?: Layer;
}

/** One entry of a module's `provides`. Its code is loaded by the first `get` or `create`. */
export interface Provider<T> {
  readonly id: string;
  readonly module: Module;
  readonly priority: number;
  readonly properties: Properties;
  /** The instance that all consumers share. */
  get(): Promise<T>;
  /** A fresh instance. Unless the caller disposes of it first, it is disposed when its module stops. */
  create(): Promise<T>;
}

export interface ProviderChange<T> {
  readonly added: readonly Provider<T>[];
  readonly removed: readonly Provider<T>[];
}

/** A live view of the providers that one module sees, in binding order. */
export interface ServiceLoader<T> extends AsyncIterable<T> {
  /** Loads no code. */
  providers(): Provider<T>[];
  /** Rejects with `provider-failed` at the first provider that fails, unless there is an `onError`. */
  all(options?: { readonly onError?: (error: MortiseError, provider: Provider<T>) => void }): Promise<T[]>;
  first(): Promise<T | undefined>;
  /** Rejects with `provider-count` unless there is exactly one provider. */
  one(): Promise<T>;
  /** Rejects with `provider-not-found` if no provider has that id. */
  get(id: string): Promise<T>;
  /** Tells of providers that come and go, until the returned function is called or the module stops. */
  subscribe(listener: (change: ProviderChange<T>) => void): () => void;
}
