import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { rejectFaults } from "../../runtime/index.js";
import type { BundledProject } from "../build/bundled-project.js";
import { rootsOf, selectModules } from "../build/selection.js";
import type { Selection } from "../build/selection.js";
import { BindingsWriter } from "./bindings.js";
import { literal, SCRIPT_URL } from "./target.js";
import type { Generated, Target } from "./target.js";

/** A file of mortise's own. The package is one flat folder, so each of its chunks finds the others beside itself. */
export function ownFile(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url));
}

/** What "mortise" exports beside `moduleOf` and `boot`. */
export const PLAIN_EXPORTS =
  "defineProvider, defineService, MortiseError, ResolutionError, Configuration, ModuleFinder";

export interface ApplicationRequest {
  /** The files or folders whose modules are the roots. */
  readonly entries: readonly string[];
  /** The bundle is one side of a program that has its server in the same modules, so providers may be missing. */
  readonly isClientSide?: boolean;
  /**
   * For a host that evaluates the application's file more than once in a process. "shared": all copies with the same
   * bindings and `stamp` have one application. "replaced": each closes the one before it.
   */
  readonly copies?: "shared" | "replaced";
  readonly stamp?: string;
  /** Sets apart the applications of one project that live side by side in a process. */
  readonly place?: string;
}

/** The application of one bundle. */
export class BundledApplication {
  readonly selection: Selection;
  /** Then the entries have to import the application, even if none of the code asks for a service. */
  readonly hasActivators: boolean;
  readonly #bundled: BundledProject;
  readonly #request: ApplicationRequest;
  readonly #conditions: readonly string[];

  /** Throws a `ResolutionError` if the graph has errors. */
  constructor(bundled: BundledProject, conditions: readonly string[], request: ApplicationRequest) {
    this.#bundled = bundled;
    this.#request = request;
    this.#conditions = conditions;
    const roots = rootsOf(bundled, request.entries);
    this.selection = selectModules(bundled, { roots, conditions, mayBeFew: request.isClientSide });
    this.hasActivators = this.selection.modules.some(({ descriptor }) => descriptor.activator);
    rejectFaults(bundled.project.root, bundled.policy, this.selection.countFaults);
  }

  sourceOf(generated: Generated, target: Target): string {
    return generated.kind === "application" ? this.#source(target) : supportingSource(generated, target);
  }

  #source(target: Target): string {
    const writer = new BindingsWriter(this.#bundled, this.selection, target);
    const bindings = writer.write();
    const { copies, place, stamp } = this.#request;
    const isPublishedPage = this.#conditions.includes("browser") && !this.#conditions.includes("development");
    const parts = [
      ...(writer.hasResources ? ["runtime.withResources"] : []),
      ...(this.#conditions.includes("browser") ? [] : ["runtime.withAsyncContext"]),
      ...(isPublishedPage ? [] : ["runtime.withSuggestions"]),
    ];
    const key = hashOf([this.#bundled.project.root, this.#conditions, place]);
    const sharing = !copies ? [] : copies === "shared" ? [key, hashOf([bindings, stamp])] : [key];
    const given = [bindings, `[${parts.join(", ")}]`, ...sharing.map(literal)];
    const runtime = literal(target.specifierOf({ kind: "runtime" }));
    return [
      `import * as runtime from ${runtime};`,
      ...writer.imports,
      `export { ${PLAIN_EXPORTS} } from ${runtime};`,
      bindings.includes(SCRIPT_URL.base) ? SCRIPT_URL.statement : "",
      `export const slot = runtime.${copies ? "launchAgain" : "launch"}(${given.join(", ")});`,
      this.hasActivators && !copies ? "runtime.startEarly(slot);" : "",
      "export const moduleOf = (file) => runtime.moduleIn(slot, file);",
      "export const boot = (options) => runtime.bootOf(slot, options);",
    ].join("\n");
  }
}

/** The generated files that are the same in every application. */
export function supportingSource(generated: Exclude<Generated, { kind: "application" }>, target: Target): string {
  if (generated.kind === "runtime") return readFileSync(ownFile("bundle-runtime.js"), "utf8");
  return `export * as exports from ${literal(target.specifierOf(generated.file))};`;
}

export function hashOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16);
}
