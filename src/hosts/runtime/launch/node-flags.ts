// The flags of `run` that Node has too. The process is running by now, so they are carried out through Node's API.
import { MortiseError, quoted } from "../../../core/diagnostics/index.js";
import { reasonOf } from "../../../project/files/index.js";

export interface NodeFlags {
  readonly envFile?: readonly string[];
  /** Each is "[host:]port", or a host alone. */
  readonly inspect?: string;
  readonly inspectWait?: string;
}

export function applyNodeFlags({ envFile = [], inspect, inspectWait }: NodeFlags): void {
  // Node has applied their NODE_OPTIONS itself, wherever the flag stands: https://github.com/nodejs/node/issues/54232
  // What is set already stays, so this is how a later file wins.
  for (const file of envFile.toReversed()) loadEnvFile(file);
  const address = inspectWait ?? inspect;
  if (address !== undefined) openInspector(address, { waits: inspectWait !== undefined });
}

function loadEnvFile(file: string): void {
  try {
    process.loadEnvFile(file);
  } catch (cause) {
    const hint = "give --env-file a path from the current folder";
    throw new MortiseError("usage", `${file} can't be read: ${reasonOf(cause)}`, { hint, cause });
  }
}

function openInspector(address: string, { waits }: { waits: boolean }): void {
  const [, host = "127.0.0.1", port = "9229"] = /^(?:(\[.+\]|[^:]*[^:\d][^:]*)(?::|$))?(\d+)?$/.exec(address) ?? [
    "",
    "",
    "",
  ];
  if (port === "" || Number(port) > 65_535) {
    throw new MortiseError("usage", `the inspector can't listen on ${quoted(address)}`, {
      hint: "give a port, as in --inspect=9230, or a host and a port, as in --inspect=localhost:9230",
    });
  }
  // Not imported: few runs need it, and Node can be built without.
  const inspector = process.getBuiltinModule("node:inspector");
  // An editor may have started Node with an inspector already.
  if (inspector.url() === undefined) inspector.open(Number(port), host.replace(/^\[|\]$/g, ""));
  if (waits && inspector.url() !== undefined) inspector.waitForDebugger();
}
