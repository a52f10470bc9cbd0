import * as z from "zod/mini";
import { count, key, object } from "./schema-parts.js";

export const BASELINE_FILE = "mortise.baseline.json";
export const BASELINE_VERSION = 1;

export interface BaselineEntry {
  readonly module: string;
  readonly code: string;
  readonly target: string;
  readonly file: string;
  readonly count: number;
}

export interface BaselineFile {
  readonly $schema?: string;
  readonly version: typeof BASELINE_VERSION;
  readonly entries: readonly BaselineEntry[];
}

const entry = z.lazy(() =>
  object({
    module: z.string().check(z.describe("The module at fault; empty for files in no module.")),
    code: z.string().check(z.describe("The diagnostic's code.")),
    target: z
      .string()
      .check(z.describe("What the module reached for: a module, a file of one, a package or a service.")),
    file: z.string().check(z.describe("Where the findings were. It only helps to tell a new one from the old.")),
    count: count.check(z.describe("How many such findings are accepted.")),
  }),
);

/** @internal */
export const baselineSchema: z.ZodMiniType<BaselineFile> = z.lazy(() =>
  object({
    $schema: key(z.string(), "The JSON Schema of this file."),
    version: z.literal(BASELINE_VERSION).check(z.describe("The version of this format.")),
    entries: z.array(entry).check(z.describe("The findings that `mortise check` accepts for now.")),
  }).check(z.meta({ title: "mortise baseline" })),
);
