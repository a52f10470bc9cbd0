import { ResolutionError } from "../../../core/diagnostics/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import { withPositions } from "../../../project/discovery/index.js";
import type { Policy } from "../../hooks/index.js";
import type { ResolvedLayer } from "../../../project/layers/index.js";
import { publish } from "../events.js";

/** Throws a `ResolutionError` if the rules leave an error among the faults of a graph. */
export function rejectFaults(root: string, policy: Policy, faults: readonly Diagnostic[]): void {
  const minded = faults.filter(({ code }) => policy.minds(code));
  const errors = policy.errorsAmong(withPositions(root, minded));
  if (errors.length > 0) throw new ResolutionError(errors);
}

export function publishResolution({ name: layer, configuration, arrivals }: ResolvedLayer): void {
  for (const { name, version } of configuration.modules) {
    publish("resolve", { layer, module: name, version, ...arrivals.get(name) });
  }
}
