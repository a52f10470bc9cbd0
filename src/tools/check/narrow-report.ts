import { posix } from "node:path";
import { BASELINE_FILE, DESCRIPTOR_FILE, PROJECT_FILE, splitSpecifier } from "../../core/descriptor/index.js";
import { isError } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { isToolSettings } from "../../project/discovery/index.js";
import { relativePath } from "../../project/files/index.js";
import type { CheckReport } from "./check-project.js";

type Concern = (found: Diagnostic) => boolean;

/** The report with only what concerns the real `paths`: what is wrong in them, and what an edit of theirs can cause. */
export function narrowReport(report: CheckReport, paths: readonly string[]): CheckReport {
  const concerns = paths.flatMap((path) => concernsOf(relativePath(report.root, path) || ".", report));
  const diagnostics = report.diagnostics.filter((found) => concerns.some((concern) => concern(found)));
  const errors = diagnostics.filter(isError).length;
  return { ...report, diagnostics, summary: { ...report.summary, errors, warnings: diagnostics.length - errors } };
}

function concernsOf(path: string, { folders }: CheckReport): Concern[] {
  const [folder, name] = [posix.dirname(path), posix.basename(path)];
  if (path === PROJECT_FILE || path === BASELINE_FILE) return [() => true];

  // A descriptor or package.json decides what its module may import, and what may be imported from it.
  const described = name === DESCRIPTOR_FILE || name === "package.json" ? folder : undefined;
  const modules = folders.filter(([root]) => root === described || isWithin(path, root)).map(([, module]) => module);
  return [
    ({ file = "" }) => isWithin(isToolSettings(name) ? folder : path, file),
    ({ module, target = "", edges = [] }) =>
      [module, splitSpecifier(target).name, ...edges.flat()].some((each) => modules.includes(each ?? "")),
    (found) => isAboutFile(found, path),
  ];
}

/** Whether a finding in a descriptor says that `path` was not checked, or that it is not what the descriptor names. */
function isAboutFile({ code, file = "", target = "" }: Diagnostic, path: string): boolean {
  const root = posix.dirname(file);
  if (!isWithin(root, path)) return false;
  if (code === "invalid-descriptor" || code === "unlayered-module") return true;
  if (code === "unparsable-file") return isWithin(file, path) || isToolSettings(posix.basename(file));
  const stemOf = (named: string): string => named.replace(/(\.\w+)?(#.*)?$/, "");
  return posix.basename(file) === DESCRIPTOR_FILE && stemOf(posix.join(root, target)) === stemOf(path);
}

function isWithin(folder: string, path: string): boolean {
  return folder === "." || `${path}/`.startsWith(`${folder}/`);
}
