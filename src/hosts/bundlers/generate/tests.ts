import { join } from "node:path";
import { DESCRIPTOR_FILE } from "../../../core/descriptor/index.js";
import { MortiseError, ResolutionError } from "../../../core/diagnostics/index.js";
import { realFolder, withPositions } from "../../../project/discovery/index.js";
import { pathOption } from "../../runtime/index.js";
import { BundledProject } from "../build/bundled-project.js";
import { rootsOf, selectModules } from "../build/selection.js";
import type { TestRequest } from "../runtime/testing.js";
import { BindingsWriter, loaderOf } from "./bindings.js";
import { literal } from "./target.js";
import type { Target } from "./target.js";

/** The file from which `module.import` imports. */
export function importerOf(request: Extract<TestRequest, { kind: "import" }>): string {
  return join(request.folder, DESCRIPTOR_FILE);
}

/**
 * An expression for the answer to a running test's request. A failure is part of the answer, since runners reword
 * what a resolver throws. `found` is what the runner makes of the specifier of an "import".
 */
export function answerTo(request: TestRequest, bundled: () => BundledProject, target: Target, found?: string): string {
  try {
    if (request.kind === "import") return `{load:${importFor(request, bundled(), target, found)}}`;
    return `{bindings:${bindingsFor(request, bundled(), target)}}`;
  } catch (error) {
    if (!(error instanceof MortiseError)) throw error;
    const { code, message, hint, diagnostics } = error as Partial<ResolutionError> & MortiseError;
    return literal({ failure: { code, message: message.replace(/\n {2}hint: [^]*$/, ""), hint, diagnostics } });
  }
}

function bindingsFor(request: Exclude<TestRequest, { kind: "import" }>, given: BundledProject, target: Target): string {
  const { conditions } = target;
  const bundled = request.kind === "boot" ? asBooted(given, request) : given;
  const selection =
    request.kind === "boot"
      ? selectModules(bundled, { ...request, conditions, roots: bootRoots(request) })
      : selectModules(bundled, { conditions, roots: testRoots(bundled, request.file) });
  const { project, policy } = bundled;
  const faults = policy.errorsAmong(withPositions(project.root, selection.countFaults));
  return new BindingsWriter(bundled, selection, target).write({ hasRealPaths: true, faults });
}

/** The test's module, and those that only its tests require, since the test may import them. */
function testRoots(bundled: BundledProject, file: string | undefined): string[] {
  const roots = file === undefined ? [] : rootsOf(bundled, [file]);
  const owner = bundled.whole.modules.findLast(({ name }) => name === roots[0]);
  const forTests = owner?.edges.flatMap(({ requirement, target }) => (requirement.test && target ? target.name : []));
  return [...roots, ...(forTests ?? [])];
}

type BootRequest = Extract<TestRequest, { kind: "boot" }>;

function bootRoots({ module, add = [] }: BootRequest): string[] {
  return module === undefined ? [] : [module, ...add];
}

function asBooted(bundled: BundledProject, { root, warn }: BootRequest): BundledProject {
  const { project, options } = bundled;
  if (root !== undefined && realFolder(pathOption("root", root)) !== project.root) {
    throw new MortiseError("usage", `this test runner is set up for the project in ${project.root}, not ${root}`, {
      hint: 'give that root to mortise in the runner\'s configuration, as the option "root"',
    });
  }
  return warn && !options.warn ? new BundledProject({ ...options, warn }, project.root) : bundled;
}

function importFor(
  request: Extract<TestRequest, { kind: "import" }>,
  bundled: BundledProject,
  target: Target,
  found: string | undefined,
): string {
  const { specifier } = request;
  const gate = bundled.gate(target.conditions);
  const imported = { importer: importerOf(request), specifier };
  const chosen = found ?? gate.find(imported);
  const refusal = gate.judge({ ...imported, chosen, isComputed: true });
  if (refusal) throw new ResolutionError([refusal]);
  return loaderOf(chosen ?? specifier, target);
}
