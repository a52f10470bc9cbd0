// Jest loads this before each test file. It is built as CommonJS, and "mortise" is what the resolver makes of it.
import type { RunningTests } from "../runtime/testing.js";

interface JestGlobals {
  readonly expect: { getState(): { readonly testPath?: string } };
  afterAll(hook: () => Promise<void>): void;
}

// mortise-ignore unresolved-import: Jest supplies it, also where `injectGlobals` is off
const { expect, afterAll } = require("@jest/globals") as JestGlobals;
const { enter, leave } = require("mortise") as RunningTests;

void enter(expect.getState().testPath);
afterAll(() => leave());
