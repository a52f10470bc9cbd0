// Whether what a descriptor's "with" names gives the type of its service, put to tsc as assignments.
import { codeExtensionOf, splitService, withoutCodeExtension } from "../../core/descriptor/index.js";
import type { Provision } from "../../core/descriptor/index.js";
import { diagnostic } from "../../core/diagnostics/index.js";
import type { Diagnostic } from "../../core/diagnostics/index.js";
import { inDescriptor, serviceOwner } from "../../core/graph/index.js";
import type { ResolvedModule } from "../../core/graph/index.js";
import { findModuleFile } from "../../project/discovery/index.js";
import { readSource } from "../../project/files/index.js";
import type { ImportLocator } from "../../project/imports/index.js";
import type { Checker } from "../check/index.js";
import type { TscResult } from "./tsc.js";

/** One entry of "provides", with the files behind it. */
export interface Provider {
  readonly module: ResolvedModule;
  readonly index: number;
  readonly provision: Provision;
  readonly file: string;
  readonly serviceFile: string;
}

/** `Instance` follows the kernel's ways of making one. */
const PRELUDE = [
  "type Export<M, Name> = Name extends keyof M ? M[Name] : Name extends 'default' ? M : any;",
  "type Wanted<Token> = Token extends { readonly id: string; readonly type?: infer T } ? T : unknown;",
  "type Instance<E> = 0 extends 1 & E ? any : Awaited<E extends { service: { id: string }; create: (context: never) => infer R } ? R : E extends abstract new (...args: never) => infer I ? I : E>;",
  // TypeScript lets a method take less than it is declared to, but not a property that holds a function.
  "type AsProperty<F> = F extends (...args: infer Args) => unknown ? (...args: Args) => unknown : unknown;",
  "type Callers<T> = T extends readonly unknown[] | ((...args: never) => unknown) ? unknown : T extends object ? { [Key in keyof T]: AsProperty<T[Key]> } : unknown;",
  "type Context = Omit<import('mortise').Context, 'properties'> & { properties: any };",
  "type Constructor<E> = E extends abstract new (...args: never) => unknown ? abstract new (context: Context) => unknown : unknown;",
];

/** Lines that name the two exports, and then the assignments. */
const LINES = { naming: 2, all: 5 };

/** The providers of the project's own modules. Those whose files are missing have been reported by `check`. */
export function providersIn(checker: Checker, locator: ImportLocator): Provider[] {
  return checker.ownModules.flatMap((module) =>
    module.descriptor.provides.flatMap((provision, index) => {
      const file = findModuleFile(checker.graph.project.tree, module.reference, provision.path);
      const serviceFile = file && serviceFileOf(checker, locator, module, file, provision.service);
      return file && serviceFile && codeExtensionOf(file) && codeExtensionOf(serviceFile)
        ? { module, index, provision, file, serviceFile }
        : [];
    }),
  );
}

function serviceFileOf(
  checker: Checker,
  locator: ImportLocator,
  module: ResolvedModule,
  file: string,
  service: string,
): string | undefined {
  if (serviceOwner(module, service) === module) {
    // A module need not export a service that only it uses.
    const definition = new RegExp(`\\bconst\\s+${splitService(service).exportName.replace(/\W/g, "\\$&")}\\b`);
    const defines = (text: string): boolean => text.includes(service) && definition.test(text);
    const own = checker
      .filesOf(module)
      .find(({ importer, scan }) => scan.mentionsServices && !importer.isTest && defines(readSource(importer.file)));
    if (own) return own.importer.file;
  }
  return locator.locate({ file, module, isTest: false }, service.slice(0, service.lastIndexOf("#")), "types").file;
}

/** Lines of TypeScript that have an error for each provider that doesn't fit. */
export function questionsAbout(providers: readonly Provider[]): string[] {
  const exportOf = (file: string, name: string): string => {
    const path = `${withoutCodeExtension(file).replaceAll("\\", "/")}.${/\.([cm])[jt]s$/.exec(file)?.[1] ?? ""}js`;
    return `Export<typeof import(${JSON.stringify(path)}), ${JSON.stringify(name)}>`;
  };
  const lines = providers.flatMap(({ provision, file, serviceFile }, n) => [
    `declare const given${n}: ${exportOf(file, provision.exportName)};`,
    `declare const token${n}: ${exportOf(serviceFile, splitService(provision.service).exportName)};`,
    `const fits${n}: Wanted<typeof token${n}> = null! as Instance<typeof given${n}>;`,
    `const takesAll${n}: Callers<Wanted<typeof token${n}>> = null! as Instance<typeof given${n}>;`,
    `const isMade${n}: Constructor<typeof given${n}> = given${n};`,
  ]);
  return [...PRELUDE, ...lines];
}

export function mismatchesAmong(providers: readonly Provider[], result: TscResult): Diagnostic[] {
  return providers.flatMap(({ module, index, provision: { service, path, exportName } }, n) => {
    const first = PRELUDE.length + n * LINES.all + LINES.naming;
    const [misfit, narrowed, unmade] = [0, 1, 2].map((offset) => result.answerTo(first + offset));
    const error = misfit ?? narrowed ?? unmade;
    if (!error) return [];
    const provider = exportName === "default" ? path : `${path}#${exportName}`;
    // The first line of a later question names only the helper's types.
    const details = error === misfit || error.lines.length === 1 ? error.lines : error.lines.slice(1);
    return diagnostic("provider-mismatch", {
      message: `${module.name} provides ${service} with ${provider}, which ${error === unmade ? "can't be constructed from a context" : "doesn't have the service's type"}`,
      hint:
        error === unmade
          ? "a provider's class is given one argument, its context: take that, or make the instance with defineProvider"
          : 'change the provider to fit the service, or name another export in "with"',
      details,
      ...inDescriptor(module.reference, ["provides", index, "with"], `${service} ${provider}`),
    });
  });
}
