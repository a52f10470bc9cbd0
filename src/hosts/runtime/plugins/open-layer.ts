import { DESCRIPTOR_FILE } from "../../../core/descriptor/index.js";
import { MortiseError, quoted } from "../../../core/diagnostics/index.js";
import type { OpenOptions } from "../../../core/kernel/index.js";
import { findModulesBelow, findModulesMatching } from "../../../project/discovery/index.js";
import { resolveLayer } from "../../../project/layers/index.js";
import { adoptRunningModules } from "../layers/fresh-project.js";
import { settingsOf } from "../layers/layer-settings.js";
import type { LiveLayer } from "../layers/live-layer.js";
import { warnOf } from "../node-host.js";
import { badOption, isTextList } from "../options.js";
import { exposeLayers, hostOf, stageLayer } from "./staging.js";

export async function openLayer(opener: LiveLayer, options: OpenOptions): Promise<LiveLayer> {
  const { tree } = opener;
  const others = options?.parents ?? [];
  if (!Array.isArray(others)) throw badOption("parents", others, "a list of layers");
  const parents = [...new Set([opener, ...others.map((parent) => tree.own(parent))])];
  const settings = settingsOf(
    options,
    ["modules", "name", "parents"],
    parents.map((parent) => parent.settings),
  );
  if (!isTextList(options.modules)) throw badOption("modules", options.modules, "a list of folders or globs");
  for (const parent of parents) parent.assertOpen("no layer can be opened below it");

  const project = tree.graph.project.reread();
  const fruitless = options.modules.find(
    (glob) => !glob.startsWith("!") && findModulesMatching(project, [glob]).length === 0,
  );
  if (fruitless !== undefined) {
    throw new MortiseError("no-modules", `${quoted(fruitless)} matches no module`, {
      hint: `give a folder that has a ${DESCRIPTOR_FILE}, from ${project.root}`,
    });
  }
  const modules = findModulesMatching(project, options.modules);
  const nested = modules.flatMap(({ root }) => findModulesBelow(project, root));
  adoptRunningModules(project, tree, parents, [...modules, ...nested]);

  const name = options.name ?? (modules.map(({ descriptor }) => descriptor.name).join("+") || "empty");
  const resolved = resolveLayer(project, { ...hostOf(parents, settings), name, modules, optional: nested });
  const layer = await stageLayer({ tree, project, resolved, settings, isReplaceable: false });
  layer.onClosing = (crash) => crash && warnOf(crash);
  exposeLayers([layer]);
  return layer;
}
