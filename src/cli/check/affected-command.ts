import { printable } from "../../core/diagnostics/index.js";
import { Project } from "../../project/discovery/index.js";
import { affectedModules, changesSince, namedChanges } from "../../tools/affected/index.js";
import { checkProject, ScanCache } from "../../tools/check/index.js";
import { printableJson } from "../../tools/report/index.js";
import { print } from "../output.js";
import { terminalProgress } from "../progress.js";
import type { RootOptions } from "../root-options.js";
import { pathArguments } from "./path-arguments.js";

export interface AffectedCommandOptions extends RootOptions {
  readonly since?: string;
  readonly format: "text" | "json";
}

export function affectedCommand(files: readonly string[], options: AffectedCommandOptions): void {
  const project = Project.open(options);
  const { root } = project;
  const named = pathArguments(root, files);
  const since = options.since ?? (files.length === 0 ? "HEAD" : undefined);
  const known = since === undefined ? namedChanges(root, []) : changesSince(root, since);

  const checker = checkProject(project, { cache: new ScanCache(root), onProgress: terminalProgress() });
  const modules = affectedModules(checker, { ...known, paths: [...named, ...known.paths] });
  const names = new Set(modules.map(({ name }) => printable(name)));
  print(options.format === "json" ? printableJson({ modules }, 2) : [...names].join("\n"));
}
