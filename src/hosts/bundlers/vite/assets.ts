import { isStyleFile } from "../../../core/descriptor/index.js";
import type { Diagnostic } from "../../../core/diagnostics/index.js";
import type { BundleGate } from "../build/gate.js";
import { fileOf } from "../rollup/imports.js";
import type { PluginContext } from "../rollup/plugin-api.js";
import type { ViteContext } from "./vite-api.js";

/** Vite follows the imports of styles, and for a page `new URL()`, by itself. They pass no plugin and are in no graph. */
export function judgeAssets(context: PluginContext, gate: BundleGate, id: string, mayHaveUrls: boolean): Diagnostic[] {
  if (!mayHaveUrls && !/css|sass|less|type=style/.test(id)) return [];
  const file = id.startsWith("\0") || /[?&]raw\b/.test(id) ? undefined : fileOf(id);
  if (file === undefined) return [];
  if (isStyleFile(file) || /[?&]type=style\b/.test(id)) return gate.references.judgeStyles(file).found;
  const isPage = (context as ViteContext).environment.config.consumer === "client";
  return mayHaveUrls && isPage ? gate.references.judgeAll(file, "url") : [];
}
