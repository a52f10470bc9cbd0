import { join, resolve } from "node:path";
import { IMAGE_FILE } from "../../core/descriptor/index.js";
import type { ModuleReference } from "../../core/descriptor/index.js";
import { MortiseError } from "../../core/diagnostics/index.js";
import { FileFault, isJsonObject, readSource } from "../files/index.js";
import type { GraphSnapshot } from "../layers/index.js";

const IMAGE_VERSION = 1;

/** What an image knows of itself. On disk, its paths start at the image's folder. */
export interface ImageDescription {
  /** The module to run. */
  readonly module: string;
  readonly graph: GraphSnapshot;
}

export function formatImageFile({ module, graph }: ImageDescription): string {
  return `${JSON.stringify({ version: IMAGE_VERSION, module, graph })}\n`;
}

/** The description of the image in the real folder `folder`, with absolute paths. */
export function readImageFile(folder: string): ImageDescription {
  const file = join(folder, IMAGE_FILE);
  const unusable = (fact: string): MortiseError =>
    new MortiseError("invalid-image", `${file} ${fact}`, { hint: "copy the image whole, or link it again" });

  let stored: unknown;
  try {
    stored = JSON.parse(readSource(file, Infinity));
  } catch (fault) {
    throw unusable(fault instanceof FileFault ? fault.message : "is not JSON");
  }
  if (!isJsonObject(stored) || stored.version !== IMAGE_VERSION) {
    throw unusable(`is not of version ${IMAGE_VERSION}, which is the one that this runtime reads`);
  }
  try {
    const graph = relocate(stored.graph as GraphSnapshot, (path) => resolve(folder, path));
    return { module: String(stored.module), graph };
  } catch {
    throw unusable("is damaged");
  }
}

function relocate(snapshot: GraphSnapshot, move: (path: string) => string): GraphSnapshot {
  const { root, settings, discovery, standIns, conditions, layers } = snapshot;
  const moveModules = (modules: readonly ModuleReference[]): ModuleReference[] =>
    modules.map((reference) => ({ ...reference, root: move(reference.root) }));
  const movePairs = (pairs: Readonly<Record<string, string>>): Record<string, string> =>
    Object.fromEntries(Object.entries(pairs).map(([from, to]) => [move(from), move(to)]));
  return {
    root: move(root),
    settings,
    discovery: {
      layers: discovery.layers.map(({ modules, plugins, ...plan }) => ({
        ...plan,
        modules: moveModules(modules),
        ...(plugins && { plugins: { ...plugins, folder: move(plugins.folder) } }),
      })),
      unlayered: discovery.unlayered.map(move),
      diagnostics: [],
    },
    standIns: { links: movePairs(standIns.links), compiled: movePairs(standIns.compiled) },
    conditions,
    layers: layers.map((layer) => ({ ...layer, modules: moveModules(layer.modules) })),
  };
}
