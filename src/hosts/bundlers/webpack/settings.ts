// What the plugin changes in a configuration.
import type { Compiler, Entry } from "./webpack-api.js";

type Entries = Compiler["options"]["entry"];
type Answer = (error?: unknown, result?: unknown) => void;

/** Puts `request` before the files of each entry. One that depends on another runs after that, and needs none. */
export function entryAfter(request: string, entries: Entries): Entries {
  const after = (entry: Entry): Entry =>
    Object.fromEntries(
      Object.entries(entry).map(([name, each]) => [
        name,
        each.import && !each.dependOn ? { ...each, import: [request, ...each.import] } : each,
      ]),
    );
  return typeof entries === "function" ? async () => after(await entries()) : after(entries);
}

/** A function such as webpack-node-externals would leave mortise and modules to Node, which can't bind them. */
export function externalsBut(isKept: (request: string) => boolean, externals: unknown): unknown {
  if (Array.isArray(externals)) return externals.map((each) => externalsBut(isKept, each));
  if (typeof externals !== "function") return externals;
  // The tools go by the number of parameters. A function without any may be reading `arguments`, and call back.
  if (externals.length === 3) {
    return (context: string, request: string, answer: Answer) =>
      isKept(request) ? answer() : externals(context, request, answer);
  }
  return (data: { readonly request?: string }, answer: Answer) => {
    if (isKept(data.request ?? "")) return answer();
    const result = externals(data, answer);
    return externals.length === 1 ? Promise.resolve(result) : result;
  };
}
