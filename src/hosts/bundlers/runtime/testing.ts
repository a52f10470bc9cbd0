import { MortiseError, ResolutionError } from "../../../core/diagnostics/index.js";
import type { Diagnostic, ErrorCode } from "../../../core/diagnostics/index.js";
import { TestApplication } from "../../../core/kernel/index.js";
import type {
  Application,
  BootOptions,
  BoundHost,
  FileIdentity,
  LoadedFile,
  Module,
} from "../../../core/kernel/index.js";
import { hostOf, markOf, moduleOwning, withAsyncContext, withSuccessor } from "./bindings.js";
import type { BundleBindings, BundleModule } from "./bindings.js";
import { withResources } from "./resources.js";
import { virtualSpecifier } from "./virtual-specifier.js";

/** What a running test asks the adapter for, by importing a file whose name holds the request. */
export type TestRequest =
  | { readonly kind: "test"; readonly file: string | undefined }
  | {
      readonly kind: "boot";
      readonly root?: string;
      readonly module?: string;
      readonly add?: readonly string[];
      readonly unbound: readonly string[];
      readonly warn?: boolean;
    }
  | { readonly kind: "import"; readonly folder: string; readonly specifier: string };

export interface TestAnswer {
  readonly bindings?: BundleBindings;
  readonly load?: () => Promise<LoadedFile>;
  readonly failure?: { code: ErrorCode; message: string; hint?: string; diagnostics?: Diagnostic[] };
}

export interface RunningTests {
  moduleOf(file: FileIdentity): Module;
  boot(options?: BootOptions): Promise<Application>;
  /** Gives the test file its own application. A runner that has no top-level await answers at once. */
  enter(file: string | undefined): void | Promise<void>;
  /** Closes the applications of the test file. */
  leave(): Promise<void>;
}

/** It outlives the runner's `resetModules`. */
interface TestFile {
  readonly file: string | undefined;
  readonly bindings: BundleBindings;
  /** The file's own application. It is made on first use, and again after `boot` has taken its place. */
  own?: TestApplication;
  /** Latest first. */
  readonly booted: TestApplication[];
}

const BOOT_OPTIONS = ["root", "module", "add", "fakes", "warn", "timeout"];

/** `moduleOf` and `boot` under a test runner. `load` imports a generated file by its specifier. */
export function testing(load: (specifier: string) => TestAnswer | Promise<TestAnswer>): RunningTests {
  const key = Symbol.for("mortise.test");
  const slots = globalThis as Record<symbol, TestFile | undefined>;
  const ask = (request: TestRequest): TestAnswer | Promise<TestAnswer> => load(virtualSpecifier(request));

  const forTests = (): Partial<BoundHost> => ({
    async import(module, specifier) {
      const answer = await ask({ kind: "import", folder: (module as BundleModule).folder, specifier });
      return (await checked(answer).load!()).exports;
    },
    deadline(limit, giveUp) {
      const overdue = (): void =>
        giveUp(Object.assign(new Error(`it took more than ${limit} ms`), { name: "Overdue" }));
      const timer = limit < Infinity ? setTimeout(overdue, limit) : undefined;
      return () => clearTimeout(timer);
    },
  });
  const create = (bindings: BundleBindings): TestApplication =>
    new TestApplication(
      bindings,
      hostOf(bindings, [withResources, withAsyncContext, withSuccessor(current), forTests]),
    );

  function current(): TestApplication | undefined {
    const test = slots[key];
    return test && (test.booted.find(({ isOpen }) => isOpen) ?? (test.own ??= create(test.bindings)));
  }

  return {
    enter(file) {
      if (slots[key] && slots[key].file === file) return undefined;
      const begin = (answer: TestAnswer): void => {
        slots[key] = { file, bindings: checked(answer).bindings!, booted: [] };
      };
      const answer = ask({ kind: "test", file });
      return "then" in answer ? answer.then(begin) : begin(answer);
    },

    async leave() {
      const { booted = [], own } = slots[key] ?? {};
      try {
        for (const application of [...booted, own]) if (application?.isOpen) await application.close();
      } finally {
        delete slots[key];
      }
    },

    moduleOf(identity) {
      const application = current();
      if (application) return moduleOwning(application, markOf(identity) ?? pathOf(identity));
      throw new MortiseError("not-running", "a file asks for its module, but the tests of its test file have ended");
    },

    async boot(options = {}) {
      const unknown = Object.keys(options).find((name) => !BOOT_OPTIONS.includes(name));
      if (unknown) throw new MortiseError("usage", `boot has no option "${unknown}"`);
      const { root, module, add, fakes = [], warn, timeout } = options;
      const unbound = fakes.map((fake) => fake?.service?.id);
      const answer = await ask({ kind: "boot", root: root?.toString(), module, add, unbound, warn });
      const application = create({ ...checked(answer).bindings!, timeout });
      application.fakes.add(...fakes);

      const test = slots[key]!;
      await test.own?.close();
      test.own = undefined;
      test.booted.unshift(application);
      await application.start();
      return application;
    },
  };
}

function checked(answer: TestAnswer): TestAnswer {
  if (!answer.failure) return answer;
  const { code, message, hint, diagnostics } = answer.failure;
  throw diagnostics ? new ResolutionError(diagnostics) : new MortiseError(code, message, { hint });
}

function pathOf(identity: FileIdentity): string {
  const text = String((identity as { url?: string } | undefined)?.url ?? identity);
  const path = text.startsWith("file:") ? decodeURIComponent(new URL(text).pathname) : text;
  return path.replace(/^\/(?=\w:)/, "").replaceAll("\\", "/");
}
