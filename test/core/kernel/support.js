// The kernel by itself, with a host whose files are objects and whose time passes when a test says so.
import { join } from "node:path";
import { build } from "esbuild";
import { repository } from "../../support/project.js";

const { outputFiles, metafile } = await build({
  entryPoints: [join(repository, "src/core/kernel/index.ts")],
  absWorkingDir: repository,
  bundle: true,
  platform: "neutral",
  mainFields: ["module", "main"],
  format: "iife",
  globalName: "kernel",
  write: false,
  metafile: true,
});

/** The files that have code in the bundle. */
export const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs).flatMap(([file, { bytesInOutput }]) =>
  bytesInOutput > 0 ? file : [],
);
/** Run as a function, where Node's own globals are out of reach. */
const nodeGlobals = ["process", "Buffer", "global", "setImmediate", "require"];
export const kernel = new Function(...nodeGlobals, `"use strict"; ${outputFiles[0].text}; return kernel;`)();

/** Lets everything run that waits only for promises. */
export const settle = () => new Promise(setImmediate);

/**
 * An application of `modules`, by name and in start order. Each has `uses` (tokens), `activator` (its exports) and
 * `provides` (by id: what `defineProvider` gives). Every module sees every provider.
 */
export function applicationOf(modules, { context, detach, ...bindings } = {}) {
  const [warnings, loaded, timers] = [[], [], new Set()];
  const entries = Object.entries(modules);
  const provisionsOf = ({ provides = {} }) =>
    Object.entries(provides).map(([id, { service }]) => {
      return { service: service.id, id, path: `./${id}.js`, exportName: "default", priority: 0, properties: { id } };
    });
  const services = {};
  for (const [place, [, module]] of entries.entries()) {
    for (const [index, { service }] of provisionsOf(module).entries()) {
      (services[service] ??= { providers: [], passedOver: [] }).providers.push([place, index]);
    }
  }

  function dataOf([name, module]) {
    const { uses = [], activator, provides = {} } = module;
    const fileOf = (file, exports) => {
      const load = async () => (loaded.push(file), await module.beforeLoad?.(), { exports });
      return [`./${file}.js`, { label: `${name}/${file}.js`, load }];
    };
    const files = Object.entries(provides).map(([id, definition]) => fileOf(id, { default: definition }));
    const descriptor = {
      name,
      uses: uses.map(({ id }) => ({ service: id })),
      provides: provisionsOf(module),
      activator: activator && "./activator.js",
      properties: { name },
    };
    if (activator) files.push(fileOf("activator", activator));
    return {
      descriptor,
      descriptorFile: `${name}/module-info.json`,
      layer: 0,
      files: Object.fromEntries(files),
      services,
    };
  }

  const application = new kernel.TestApplication(
    { root: "/", layers: [{ name: "main", parents: [] }], modules: entries.map(dataOf), ...bindings },
    {
      context,
      detach,
      warn: (text) => warnings.push(text),
      after: (_, callback) => (timers.add(callback), () => timers.delete(callback)),
    },
  );
  /** As if a long time had gone by. */
  async function wait() {
    await settle();
    for (const callback of [...timers]) if (timers.delete(callback)) callback();
    await settle();
  }
  return { application, load: (name, service) => application.module(name).load(service), warnings, loaded, wait };
}
