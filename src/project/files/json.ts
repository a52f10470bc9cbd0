import { visit } from "jsonc-parser";
import { positionAt, quoted } from "../../core/diagnostics/index.js";
import { FileFault } from "./file-fault.js";
import { syntaxFault } from "./json-faults.js";
import { LIMITS } from "./limits.js";
import { readSource, readText } from "./text.js";
import type { TextFile } from "./text.js";

export type JsonObject = Readonly<Record<string, unknown>>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

interface ParseOptions {
  /** npm and TypeScript let the last of two equal keys win; in our own formats that would hide a mistake. */
  readonly duplicateKeys: "refuse" | "last-wins";
  readonly syntaxErrors: "refuse" | "skip";
}

function build(text: string, options: ParseOptions): unknown {
  const top: unknown[] = [];
  const open: (unknown[] | object)[] = [top];
  let key = "";

  function add(value: unknown): void {
    const parent = open.at(-1)!;
    if (Array.isArray(parent)) parent.push(value);
    // An assignment to "__proto__" would set the prototype.
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
  }
  function begin(container: object, offset: number): void {
    if (open.length > LIMITS.jsonDepth) {
      const message = `is nested deeper than the limit of ${LIMITS.jsonDepth} levels`;
      throw new FileFault(message, "flatten it", positionAt(text, offset));
    }
    add(container);
    open.push(container);
  }

  visit(
    text,
    {
      onObjectBegin: (offset) => begin({}, offset),
      onArrayBegin: (offset) => begin([], offset),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onLiteralValue: add,
      onObjectProperty(name, offset) {
        if (options.duplicateKeys === "refuse" && Object.hasOwn(open.at(-1)!, name)) {
          const message = `has a duplicate key: ${quoted(name)} stands twice in one object`;
          throw new FileFault(message, "merge the two, or remove one", positionAt(text, offset));
        }
        key = name;
      },
      onError(code, offset, length) {
        if (options.syntaxErrors === "refuse") throw syntaxFault(text, code, offset, length);
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return top[0];
}

/** Most files have no comments, and the built-in parser is far quicker. Nothing if it could have hidden a fault. */
function plainJson(text: string): unknown {
  if (text.includes("//") || (text.match(/[[{]/g)?.length ?? 0) > LIMITS.jsonDepth) return undefined;
  try {
    const value: unknown = JSON.parse(text);
    // A duplicate key is one that the text has and the value doesn't.
    return countKeys(value) === (text.match(/"\s*:/g)?.length ?? 0) ? value : undefined;
  } catch {
    return undefined;
  }
}

function countKeys(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  const inner = Object.values(value);
  return inner.reduce((sum: number, each) => sum + countKeys(each), Array.isArray(value) ? 0 : inner.length);
}

/** Parses JSON with comments and trailing commas. Throws a `FileFault`. */
export function parseJson(text: string): unknown {
  const value = plainJson(text) ?? build(text, { duplicateKeys: "refuse", syntaxErrors: "refuse" });
  if (value === undefined) throw new FileFault("is empty", "write at least {}", { line: 1, column: 1 });
  return value;
}

/** Reads a file of one of mortise's own formats. Throws a `FileFault`. */
export function readJson(file: string, limit: number): TextFile & { readonly value: unknown } {
  const read = readText(file, limit);
  return { ...read, value: parseJson(read.text) };
}

/** Reads a package.json or a tsconfig, as leniently as their own tools do. Throws a `FileFault`. */
export function readForeignJson(file: string): JsonObject {
  const text = readSource(file, LIMITS.jsonBytes);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    value = build(text, { duplicateKeys: "last-wins", syntaxErrors: "refuse" }) ?? {};
  }
  if (isJsonObject(value)) return value;
  throw new FileFault("holds no JSON object", "start it with { and end it with }", { line: 1, column: 1 });
}

/** Whatever can still be made out in a faulty file. */
export function salvageJson(file: string, limit: number): JsonObject {
  try {
    const value = build(readSource(file, limit), { duplicateKeys: "last-wins", syntaxErrors: "skip" });
    return isJsonObject(value) ? value : {};
  } catch {
    return {};
  }
}
