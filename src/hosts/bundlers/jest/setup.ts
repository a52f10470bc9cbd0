// Jest loads this before each test file. It is built as CommonJS, and "mortise" is what the resolver makes of it.
/* eslint-disable @typescript-eslint/no-require-imports */
import type { RunningTests } from "../runtime/testing.js";

interface JestGlobals {
  readonly expect: { getState(): { readonly testPath?: string } };
  afterAll(hook: () => Promise<void>): void;
}

// mortise-ignore unresolved-import: Jest supplies it, also where `injectGlobals` is off
const { expect, afterAll } = require("@jest/globals") as JestGlobals;
const { enter, leave } = require("mortise") as RunningTests;

void enter(expect.getState().testPath);

// A hook from here would run before the test file's own `afterAll`, which may still need its services.
const handlers = Reflect.get(globalThis, Symbol.for("EVENT_HANDLERS")) as unknown[] | undefined;
if (handlers) handlers.push(({ name }: { name: string }) => (name === "run_finish" ? leave() : undefined));
else afterAll(() => leave());
