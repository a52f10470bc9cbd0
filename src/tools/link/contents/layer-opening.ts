import { isJavaScriptFile } from "../../../core/descriptor/index.js";
import { declaredDependencies } from "../../../project/discovery/index.js";
import type { Project } from "../../../project/discovery/index.js";
import { isInside, readSource, unlessFaulty } from "../../../project/files/index.js";
import type { Contents } from "./contents.js";

// Found by their look, and generously: a false alarm costs only room.
const OPEN = /\bopen\b\s*(?:\?\.)?[(,}]|\.open\.(?:call|apply|bind)\b|\[["'`]open["'`]\]/;
const OF_A_LAYER = /[lL]ayers?\b|\bmodules\b/;
const BOOT = /\bboot\b/;
const MORTISE = /["']mortise["']/;

/** Whether the linked program can open layers, whose code would have to be compiled in the image. */
export function canOpenLayers({ manifests }: Project, contents: Contents): boolean {
  if (contents.pluginFolders.size > 0) return true;
  const users = [...contents.parts.keys()].filter((root) =>
    declaredDependencies(manifests.in(root), "runtime").includes("mortise"),
  );
  const ofPackages = [...contents.copies.keys()].filter(
    (file) => isJavaScriptFile(file) && users.some((root) => isInside(root, file)),
  );
  return [...new Set([...contents.code, ...ofPackages])].some((file) => {
    const text = unlessFaulty(() => readSource(file, Infinity)) ?? "";
    return (
      text.includes("openPlugins") ||
      (OPEN.test(text) && OF_A_LAYER.test(text)) ||
      (BOOT.test(text) && MORTISE.test(text))
    );
  });
}
