import { toFunctionBody, FUNCTION_BODY_NAMES, CREATE_REQUIRE } from "../../compile/index.js";
import type { FunctionBody, ModuleRequest } from "../../compile/index.js";
import type { CommonJsLoader } from "../commonjs-loader.js";
import { linkError } from "../errors.js";
import type { Source } from "../fetch.js";
import { createDynamicImport, createImportMeta, type Router } from "../imports.js";
import { runScript, type Script } from "../script.js";
import type { Namespace } from "./namespace.js";
import { NativeRecord } from "./native.js";
import { ModuleRecord, type Asked, type Binding, type Resolution } from "./record.js";

type Setter = (namespace: Namespace) => void;
type Body = Generator | AsyncGenerator;

const BIND = "__mortise_bind__";

/**
 * An ES module, as a generator that pauses once: after hoisting, which lets a cycle call its functions early, and
 * before its first statement.
 */
export class EsModuleRecord extends ModuleRecord {
  override readonly isAsync: boolean;
  readonly #file: string;
  readonly #router: Router;
  readonly #commonJs: CommonJsLoader;
  readonly #shape: Pick<FunctionBody, "requests" | "exports" | "starExports">;
  readonly #script: Script;
  #dependencies?: Map<ModuleRequest, ModuleRecord>;
  #body?: Body;

  constructor(url: string, source: Source, router: Router, commonJs: CommonJsLoader) {
    super(url);
    const { code, maps, isAsync, ...shape } = toFunctionBody(source.file, source.code, pause);
    const [last, ...earlier] = maps.map(({ mappings }) => ({ mappings }));
    this.isAsync = isAsync;
    this.#file = source.file;
    this.#router = router;
    this.#commonJs = commonJs;
    this.#shape = shape;
    this.#script = {
      name: url,
      code: `"use strict"; return ${isAsync ? "async " : ""}function* () {\n${code}\n};`,
      // The semicolon stands for the line that was added above.
      maps: [{ mappings: `;${last!.mappings}` }, ...earlier, ...(source.map ? [source.map] : [])],
    };
  }

  override dependencies(): ModuleRecord[] {
    this.#dependencies ??= new Map(this.#shape.requests.map((request) => [request, this.#resolve(request)]));
    return [...this.#dependencies.values()];
  }

  exportNames(visited = new Set<ModuleRecord>()): string[] {
    if (visited.has(this)) return [];
    visited.add(this);
    const inherited = this.#shape.starExports.flatMap((request) => this.#target(request).exportNames(visited));
    return [...new Set([...this.#shape.exports.keys(), ...inherited.filter((name) => name !== "default")])];
  }

  override resolveExport(name: string, asked: Asked = new Map()): Resolution {
    const names = asked.get(this) ?? new Set();
    if (names.has(name)) return undefined;
    asked.set(this, names.add(name));

    const origin = this.#shape.exports.get(name);
    if (origin && "local" in origin) return { record: this, name, variable: origin.local };
    if (origin?.name !== undefined) return this.#target(origin.request).resolveExport(origin.name, asked);
    if (origin) return { record: this, name, variable: name };
    if (name === "default") return undefined;

    let found: Binding | undefined;
    for (const request of this.#shape.starExports) {
      const resolution = this.#target(request).resolveExport(name, asked);
      if (resolution === "ambiguous" || (found && resolution && !isSameBinding(found, resolution))) return "ambiguous";
      found ??= resolution;
    }
    return found;
  }

  override checkImports(): void {
    for (const request of this.#shape.requests) {
      const target = this.#target(request);
      for (const name of request.names) {
        const resolution = target.resolveExport(name);
        if (typeof resolution !== "object") throw linkError(describeMissing(request, name, resolution), this.url);
      }
    }
  }

  override instantiate(): void {
    const file = this.#file;
    let setters: Setter[] = [];
    const start = runScript(this.#script, {
      [FUNCTION_BODY_NAMES.exports]: this.values,
      // Imports and `export *` are bound below, from the graph.
      [FUNCTION_BODY_NAMES.import]: () => undefined,
      [FUNCTION_BODY_NAMES.exportAll]: () => undefined,
      [FUNCTION_BODY_NAMES.dynamicImport]: createDynamicImport(file, this.#router),
      [FUNCTION_BODY_NAMES.meta]: createImportMeta(this.url, file, this.#router.host),
      [CREATE_REQUIRE]: () => this.#commonJs.requireFor(file),
      [BIND]: (given: Setter[]) => (setters = given),
    }) as () => Body;
    this.#body = start();
    this.ready = Promise.resolve(this.#body.next());

    for (const [index, request] of this.#shape.requests.entries()) {
      const target = this.#target(request);
      const bind = (): void => setters[index]!(request.takesNamespace ? target.namespace : target.values);
      bind();
      if (target instanceof NativeRecord) target.whenLoaded(bind);
    }
    for (const name of this.exportNames()) {
      const binding = this.#shape.exports.has(name) ? undefined : this.resolveExport(name);
      if (typeof binding !== "object") continue;
      Object.defineProperty(this.values, name, { get: () => binding.record.values[binding.name] });
    }
  }

  execute(): unknown {
    this.checkImports();
    return this.#body!.next();
  }

  #resolve(request: ModuleRequest): ModuleRecord {
    const record = this.#router.dependency(request, this.#file);
    if (record instanceof NativeRecord && this.#shape.starExports.includes(request)) record.loadsEarly = true;
    return record;
  }

  #target(request: ModuleRequest): ModuleRecord {
    return this.#dependencies!.get(request)!;
  }
}

function pause(variables: string[]): string {
  return `${BIND}([${variables.map((variable) => `(value) => ${variable} = value`).join(", ")}]); yield;`;
}

function isSameBinding(one: Binding, other: Binding): boolean {
  if (one.record === other.record) return one.variable === other.variable;
  // Node doesn't tell where its modules' exports come from, so the values have to.
  const areLoaded = [one, other].every(({ record }) => record instanceof NativeRecord && record.isLoaded);
  return areLoaded && Object.is(one.record.values[one.name], other.record.values[other.name]);
}

function describeMissing({ specifier }: ModuleRequest, name: string, found: Resolution): string {
  const module = `The requested module '${specifier}'`;
  if (found === "ambiguous") return `${module} contains conflicting star exports for name '${name}'`;
  return `${module} does not provide an export named '${name}'`;
}
