import { printWarning } from "../../hooks/index.js";
import { subscribe } from "../events.js";

/** Prints the events of every application on stderr, one a line, with the milliseconds since the process began. */
export function printEvents(): void {
  const print = (layer: string, text: string): void =>
    printWarning(`mortise ${Math.round(process.uptime() * 1000)}ms [${layer}] ${text}`);

  subscribe("resolve", ({ layer, module, version, from, service }) => {
    const reason = service ? `provides ${service} to ${from}` : from ? `required by ${from}` : "a root";
    print(layer, `resolved ${module}${version ? ` ${version}` : ""}: ${reason}`);
  });
  subscribe("bind", ({ layer, module, service, providers, passedOver }) => {
    print(
      layer,
      [`bound ${service} for ${module}: ${providers.join(", ") || "no provider"}`, ...passedOver].join("; "),
    );
  });
  subscribe("lifecycle", ({ type, layer, module, service, provider, error }) => {
    const subject = service ? `the provider ${provider} of ${service}` : (module ?? "the layer");
    print(layer, `${type} ${subject}${error ? `: ${error.message.split("\n")[0]}` : ""}`);
  });
}
