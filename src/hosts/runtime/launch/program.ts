import { MortiseError, ResolutionError } from "../../../core/diagnostics/index.js";
import type { ProjectGraph } from "../../../project/layers/index.js";
import { Policy, printWarning } from "../../hooks/index.js";
import { LiveApplication } from "../application/live-application.js";
import { subscribe } from "../events.js";
import { includeChildren } from "./children.js";
import { describeFailure } from "./describe-failure.js";
import type { Launch } from "./launch.js";
import { ProcessEnd } from "./process-end.js";
import { includeThreads } from "./threads.js";

/** An application that is the whole of its process or thread: it ends with it, and takes in what the program starts. */
export class Program {
  /** This thread's, if it has run no activators. */
  static withoutActivators: Program | undefined;

  readonly application: LiveApplication;
  readonly #end: ProcessEnd;

  /** Puts imports under the access rule. Throws a `ResolutionError` if the graph has errors. */
  constructor(launch: Launch, graph: ProjectGraph) {
    if (launch.trace) printEvents();
    // An image holds its TypeScript compiled, so no hook would switch them on.
    if (launch.isImage) process.setSourceMapsEnabled(true);
    const policy = Policy.of(graph.project.settings.rules, launch.warn);
    this.application = new LiveApplication(graph, { policy, embedded: false });
    this.#end = new ProcessEnd(this.application, launch.graceMs);
    includeThreads(launch, graph);
    includeChildren(launch);
  }

  /** Runs the activators, and says whether the program should go on. A module that fails ends the process. */
  async start({ closesOnSignals }: { closesOnSignals: boolean }): Promise<boolean> {
    Program.withoutActivators = undefined;
    if (closesOnSignals) this.#end.closeOnSignals();
    try {
      await this.application.start();
    } catch (error) {
      if (this.#end.hasBegun) return false;
      if ((error as Partial<MortiseError>).code !== "start-failed") throw error;
      // What the failed activator had opened may be all that keeps the process alive.
      exitWith(error);
    }
    this.#end.closeWhenIdle();
    return true;
  }

  /** For a thread or child process, whose parent has run the activators. Its own instances still close at the end. */
  startWithoutActivators(): void {
    Program.withoutActivators = this;
    this.#end.closeWhenIdle();
  }
}

/** Ends a process that could not start. Rethrows what is no error of ours. */
export function exitWith(error: unknown): never {
  if (!(error instanceof MortiseError)) throw error;
  printWarning(describeFailure(error));
  process.exit(error instanceof ResolutionError || error.code === "start-failed" ? 1 : 2);
}

/** Prints the events of every application on stderr, one a line, with the milliseconds since the process began. */
function printEvents(): void {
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
