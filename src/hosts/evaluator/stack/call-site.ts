import { Positions } from "./positions.js";

type CallSite = NodeJS.CallSite;

const corrected = new WeakSet<CallSite>();

/** The call site with its true position, if it lies in evaluated code. */
export function correct(site: CallSite): CallSite {
  if (corrected.has(site)) return site;
  const positions = Positions.of(site.getScriptNameOrSourceURL?.());
  if (!positions) return site;
  const generated = [site.getLineNumber() ?? 1, site.getColumnNumber() ?? 1] as const;
  const { file, line, column } = positions.original(...generated);
  const text = String(site).replace(`${positions.scriptUrl}:${generated.join(":")}`, () => `${file}:${line}:${column}`);
  return override(site, {
    getFileName: () => file,
    getScriptNameOrSourceURL: () => file,
    getLineNumber: () => line,
    getColumnNumber: () => column,
    toString: () => text,
  });
}

/** Node would look the file up among its own source maps, and map a true position a second time. */
export function hideFromSourceMaps(site: CallSite): CallSite {
  return corrected.has(site) ? override(site, { getFileName: () => undefined }) : site;
}

// The methods go on a prototype, which is where libraries that clone call sites look for them.
function override(site: CallSite, methods: Record<string, () => unknown>): CallSite {
  const prototype: Record<string, unknown> = {};
  for (const name of Object.getOwnPropertyNames(Object.getPrototypeOf(site))) {
    if (name !== "constructor") prototype[name] = Reflect.get(site, name).bind(site);
  }
  const copy: CallSite = Object.create(Object.assign(prototype, methods));
  corrected.add(copy);
  return copy;
}
