// Vitest loads this before each test file. "mortise" is then what the plugin makes of it.
import { afterAll, expect } from "vitest";
import type { RunningTests } from "../runtime/testing.js";

// The compiler must not look for it: it has no types before the build.
const { enter, leave } = (await import("mortise" as string)) as RunningTests;

await enter(expect.getState().testPath);
afterAll(leave);
