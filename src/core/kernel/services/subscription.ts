import type { Provider, ProviderChange } from "../api/loader.js";
import { notifySafely } from "../failures.js";
import type { Host } from "../host.js";
import type { Scope } from "../lifecycle/scope.js";

export interface Subscription<T> {
  readonly service: string;
  /** What the loader sees now. */
  providers(): Provider<T>[];
  listener(change: ProviderChange<T>): void;
}

/**
 * Tells a listener of providers that come and go, until the returned function is called or the module stops. It is
 * for hosts whose bindings can change: `watch` calls back when they may have, and gives the function that ends that.
 */
export function followProviders<T>(
  { host, scope }: { readonly host: Host; readonly scope: Scope },
  { service, providers, listener }: Subscription<T>,
  watch: (watcher: () => void) => () => void,
): () => void {
  let known = providers();
  const unwatch = watch(() => {
    const before = known;
    known = providers();
    const added = known.filter((provider) => !before.includes(provider));
    const removed = before.filter((provider) => !known.includes(provider));
    if (added.length + removed.length > 0) void notifySafely(host, service, () => listener({ added, removed }));
  });
  const cleanup = { what: "a subscription", action: unwatch };
  scope.defer(cleanup);
  return () => {
    scope.cancel(cleanup);
    unwatch();
  };
}
