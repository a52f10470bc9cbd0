// What Next's two bundlers have in common.
import { MortiseError } from "../../../core/diagnostics/index.js";
import { findModuleFile } from "../../../project/discovery/index.js";
import { readSource, relativePath, stampOf, unlessFaulty } from "../../../project/files/index.js";
import { resourcesOf } from "../../runtime/index.js";
import type { BundledProject } from "../build/bundled-project.js";
import { rootsOf, selectModules } from "../build/selection.js";
import type { ApplicationRequest } from "../generate/application.js";
import { fileUrlOf, literal } from "../generate/target.js";

/** Where the code of one of Next's builds runs. */
export type Side = "browser" | "edge" | "node";

const CONDITIONS: Readonly<Record<Side, readonly string[]>> = {
  browser: ["browser"],
  edge: ["edge-light", "worker", "browser"],
  node: ["node"],
};

export function conditionsOf(side: Side, isDev: boolean): string[] {
  return ["import", ...CONDITIONS[side], isDev ? "development" : "production"];
}

/** The pages and routes are all in the module of Next's folder. Each has a copy of the application's file. */
export function requestFor(folder: string, side: Side, followedFiles: readonly string[] = []): ApplicationRequest {
  const stamp = followedFiles.map((file) => stampOf(file, Infinity)).join();
  return { entries: [folder], isClientSide: side !== "node", copies: "shared", place: folder, stamp };
}

/** The code of providers and activators. A shared application outlives a reload, so it has to be told of edits there. */
export function longLivedFiles(bundled: BundledProject, conditions: readonly string[]): string[] {
  const { project, whole } = bundled;
  const named = whole.modules.flatMap(({ reference, descriptor: { provides, activator } }) =>
    [...provides.map(({ path }) => path), activator ?? []]
      .flat()
      .flatMap((path) => findModuleFile(project.tree, reference, path) ?? []),
  );
  return [...bundled.gate(conditions).filesReachedFrom(named)];
}

/** A component that imports only a token must not bring the application, with its activators, to the browser. */
export function needsApplication(file: string, text = unlessFaulty(() => readSource(file))): boolean {
  return text === undefined || /\b(moduleOf|boot)\b|\*\s*(as\s+[\w$]+\s*)?from\s*["']mortise["']/.test(text);
}

/**
 * An expression for a resource's URL, in code that Next builds in `folder`. Next's assets have addresses without an origin,
 * which on a server lead nowhere. There the file is read where it is, or else where a standalone output has its copy.
 */
export function resourceUrlOf(side: Side, folder: string, file: string, asset: string): string {
  if (side !== "node") return `new URL(${asset}.href, location.href)`;
  const isThere = `process.getBuiltinModule("node:fs").existsSync(new URL(${fileUrlOf(file)}))`;
  const copy = `process.getBuiltinModule("node:url").pathToFileURL(${literal(relativePath(folder, file))})`;
  return `${isThere} ? ${fileUrlOf(file)} : ${copy}`;
}

/** Globs from Next's `folder` for the resources, which its tracing of files would not find. */
export function resourceGlobs(bundled: BundledProject, folder: string): string[] {
  let modules;
  try {
    ({ modules } = selectModules(bundled, {
      roots: rootsOf(bundled, [folder]),
      conditions: conditionsOf("node", false),
    }));
  } catch (error) {
    // The build reports it.
    if (error instanceof MortiseError) return [];
    throw error;
  }
  const files = modules.flatMap((module) => [...resourcesOf(bundled.project, module, "**").values()]);
  // A backslash would be taken for a slash.
  return files.map((file) => relativePath(folder, file).replace(/[*?[(){}]/g, "[$&]"));
}
