import { fileURLToPath, pathToFileURL } from "node:url";
import { Evaluator } from "../../evaluator/index.js";
import type { EvaluatorHost } from "../../evaluator/index.js";
import { readSource } from "../../../project/files/index.js";
import { compileOptionsOf, Gate, resolveFrom, RUNNING_COPY } from "../../hooks/index.js";
import type { ModuleView } from "../../hooks/index.js";
import { bindMeta, moduleOfWithin } from "../application/module-of.js";
import type { LiveLayer } from "./live-layer.js";
import { attributesFor, importNatively } from "./module-code.js";
import type { ModuleCode } from "./module-code.js";

// mortise-ignore dynamic-import: the public API as a whole exists only in the bundle
const library: object = await import(RUNNING_COPY);

/** Loads a closable layer's own files so that they can be collected. `pinned` holds texts that were read earlier. */
export function collectableCode(layer: LiveLayer, pinned: ReadonlyMap<string, string> = new Map()): ModuleCode {
  const { project, tree, settings } = layer;
  const view: ModuleView = {
    moduleAt: ({ root }) => layer.moduleAt(root)?.resolved,
    referenceNamed: (name) => layer.configuration.findModule(name)?.reference ?? tree.graph.referenceNamed(name),
  };
  const gate = new Gate({ project, view, policy: tree.policy, builtinCap: settings.builtins });
  // One folder may be open twice, and then a path doesn't say which module it is in. So each layer has its `moduleOf`.
  const ownLibrary = Object.freeze({ ...library, moduleOf: moduleOfWithin((file) => layer.moduleOwning(file)) });

  const host: EvaluatorHost = {
    resolve(specifier, importer, kind) {
      const url = resolveFrom(gate, specifier, importer, kind);
      const owner = url.startsWith("file:") ? layer.moduleOwning(fileURLToPath(url)) : undefined;
      return { url, evaluator: owner?.home.code.evaluator };
    },
    readText: (file) => pinned.get(file) ?? readSource(file),
    settingsOf: (file) => compileOptionsOf(project, file),
    onMeta: (meta, file) => bindMeta(meta, layer.moduleOwning(file)),
    substitute: (url) => (url === RUNNING_COPY ? ownLibrary : undefined),
  };
  const evaluator = new Evaluator(host);

  return {
    evaluator,
    importFile(file) {
      const url = pathToFileURL(file).href;
      return evaluator.importWrapped(url, attributesFor(url));
    },
    async importFrom(specifier, importer) {
      const { url, evaluator: owner } = host.resolve(specifier, importer, "import");
      return owner ? owner.import(url, attributesFor(url)) : importNatively(url);
    },
    close: () => evaluator.close(),
  };
}
