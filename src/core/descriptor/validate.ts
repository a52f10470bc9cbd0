import type * as z from "zod/mini";
import { didYouMean, listed, quoted } from "../diagnostics/index.js";
import type { JsonPointer } from "../diagnostics/index.js";

/** What a check of our own says about a value. */
export interface Objection {
  readonly message: string;
  readonly hint: string;
  /** Where below the checked value the fault lies. */
  readonly at?: JsonPointer;
}

export interface SchemaFault {
  readonly message: string;
  readonly hint: string;
  readonly pointer: JsonPointer;
}

// zod passes over a key of this name, but here it is a name like any other.
const PROTO = "__proto__";
const PROTO_ALIAS = "__proto__~";

const MOST_FAULTS = 50;

/** @internal Everything wrong with `value`. With no faults, the value itself has the schema's type. */
export function validate(schema: z.ZodMiniType, value: unknown): SchemaFault[] {
  const result = schema.safeParse(renameProtoKeys(value), { reportInput: true });
  if (result.success) return [];
  const restore = (text: string): string => text.replaceAll(PROTO_ALIAS, PROTO);
  return result.error.issues
    .slice(0, MOST_FAULTS)
    .flatMap((issue) => faultsOf(issue, []))
    .slice(0, MOST_FAULTS)
    .map(({ message, hint, pointer }) => ({
      message: restore(message),
      hint,
      pointer: pointer.map((step) => (step === PROTO_ALIAS ? PROTO : step)),
    }));
}

/** No schema looks deeper than this. */
const DEEPEST_KEY = 5;

function renameProtoKeys(value: unknown, depth = 0): unknown {
  if (typeof value !== "object" || value === null || depth > DEEPEST_KEY) return value;
  if (Array.isArray(value)) return value.map((item) => renameProtoKeys(item, depth + 1));
  const renamed: Record<string, unknown> = {};
  for (const [name, item] of Object.entries(value)) {
    renamed[name === PROTO ? PROTO_ALIAS : name] = renameProtoKeys(item, depth + 1);
  }
  return renamed;
}

function faultsOf(issue: z.core.$ZodIssue, above: JsonPointer): SchemaFault[] {
  const pointer = [...above, ...(issue.path as JsonPointer)];
  switch (issue.code) {
    case "custom":
      return [{ message: `${labelOf(pointer)}: ${issue.message}`, hint: String(issue.params?.hint), pointer }];
    case "unrecognized_keys":
      return issue.keys.slice(0, MOST_FAULTS).map((name) => unknownKey(name, issue.message.split(" "), pointer));
    case "invalid_key":
      return issue.issues
        .flatMap((inner) => faultsOf(inner, pointer))
        .map((fault) => ({ ...fault, pointer: [...pointer, ""] }));
    case "invalid_type":
      return [wrongType([issue.expected], issue.input, pointer)];
    case "invalid_union": {
      const ofRightType = issue.errors.find((branch) => !branch.some(isAboutType));
      if (ofRightType) return ofRightType.flatMap((inner) => faultsOf(inner, pointer));
      const expected = issue.errors.flat().filter(isAboutType);
      return [
        wrongType(
          expected.map((inner) => inner.expected),
          issue.input,
          pointer,
        ),
      ];
    }
    case "invalid_value": {
      const choices = listed(
        issue.values.map((choice) => JSON.stringify(choice)),
        "or",
      );
      const hint = didYouMean(String(issue.input), issue.values.map(String)) ?? `write ${choices}`;
      return [{ message: `${labelOf(pointer)} must be ${choices}, not ${describeValue(issue.input)}`, hint, pointer }];
    }
    default:
      return [{ message: `${labelOf(pointer)}: ${issue.message}`, hint: "see the file's JSON Schema", pointer }];
  }
}

function isAboutType(issue: z.core.$ZodIssue): issue is z.core.$ZodIssueInvalidType {
  return issue.code === "invalid_type" && issue.path.length === 0;
}

function unknownKey(name: string, known: readonly string[], pointer: JsonPointer): SchemaFault {
  return {
    message: `unknown key ${quoted(name)}${pointer.length > 0 ? ` in ${labelOf(pointer)}` : ""}`,
    hint: didYouMean(name, known) ?? `the keys here are ${listed(known.map(quoted))}`,
    pointer: [...pointer, name, ""],
  };
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: "a string",
  number: "a number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
  record: "an object",
};

function wrongType(expected: readonly string[], input: unknown, pointer: JsonPointer): SchemaFault {
  const wanted = listed(
    expected.map((type) => TYPE_NAMES[type] ?? type),
    "or",
  );
  if (input === undefined) return { message: `${labelOf(pointer)} is missing`, hint: `add it, as ${wanted}`, pointer };
  const message = `${labelOf(pointer)} must be ${wanted}, not ${describeValue(input)}`;
  return { message, hint: remedyFor(expected, input, pointer) ?? `write ${wanted}`, pointer };
}

function remedyFor(expected: readonly string[], input: unknown, pointer: JsonPointer): string | undefined {
  if (typeof input === "number" && pointer.at(-1) === "version")
    return 'put it in quotes, with three parts, as in "1.2.0"';
  if (pointer.at(-1) === "deprecated") return 'say what to do instead, as in "use @shop/basket", or remove the key';
  if (typeof input !== "string") return undefined;
  if (expected.includes("array")) return `put it in brackets: [${quoted(input)}]`;
  if (pointer.at(-1) === "exports") return `give it a subpath: { ".": ${quoted(input)} }`;
  return expected.includes("number") || expected.includes("boolean") ? "write it without quotes" : undefined;
}

function describeValue(value: unknown): string {
  if (typeof value === "string") return `the string ${quoted(value)}`;
  if (typeof value === "number") return `the number ${value}`;
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

function labelOf(pointer: JsonPointer): string {
  const steps = pointer.filter((step) => step !== "");
  if (steps.length === 0) return "the top level";
  const spell = (step: string | number): string =>
    typeof step === "number" ? `[${step}]` : /^[\w$]+$/.test(step) ? `.${step}` : `[${quoted(step)}]`;
  return steps.map(spell).join("").replace(/^\./, "");
}
