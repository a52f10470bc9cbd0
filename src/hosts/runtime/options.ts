// Checks of what a program passes in. Not every caller has types.
import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import { didYouMean, listed, MortiseError, quoted } from "../../core/diagnostics/index.js";

export function rejectUnknownOptions(options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) throw badOption("the options", options, "an object");
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new MortiseError("usage", `there is no option ${quoted(unknown)}`, {
    hint: didYouMean(unknown, known) ?? `the options are ${listed(known)}`,
  });
}

export function pathOption(name: string, value: string | URL): string {
  if (String(value).startsWith("file:")) return fileURLToPath(value);
  if (typeof value === "string") return value;
  throw badOption(name, value, "a path or a file: URL");
}

export function isTextList(value: unknown): value is readonly string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string" && item !== "");
}

export function badOption(name: string, value: unknown, wanted: string): MortiseError {
  return new MortiseError("usage", `${name} must be ${wanted}, not ${inspect(value, { depth: 0 })}`);
}

/** The first choice is the default. */
export function oneOf<Choice extends string>(
  name: string,
  value: Choice | undefined,
  choices: [Choice, Choice],
): Choice {
  if (value === undefined || choices.includes(value)) return value ?? choices[0];
  throw badOption(name, value, listed(choices.map(quoted), "or"));
}

export function positive(name: string, value: number | undefined): number | undefined {
  if (value === undefined || (typeof value === "number" && value > 0)) return value;
  throw badOption(name, value, "a number above 0");
}
