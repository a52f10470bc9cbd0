// What is wrong with a file of the project, as a diagnostic or an error that names the place.
import { resolve } from "node:path";
import type { SchemaFault } from "../../core/descriptor/index.js";
import { diagnostic, MortiseError, placeOf, printable } from "../../core/diagnostics/index.js";
import type { Diagnostic, DiagnosticCode, ErrorCode } from "../../core/diagnostics/index.js";
import { FileFault, LIMITS, locateInJson, readJson, unlessFaulty } from "../files/index.js";

/** The diagnostic for a file that couldn't be read. Anything but a `FileFault` is a defect of ours, and is thrown on. */
export function fileDiagnostic(code: DiagnosticCode, file: string, fault: unknown): Diagnostic {
  if (!(fault instanceof FileFault)) throw fault;
  return diagnostic(code, { message: `${file} ${fault.message}`, hint: fault.hint, file, ...fault.position });
}

/** Gives each diagnostic that points into a JSON file its line and column. */
export function withPositions(root: string, diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const locators = new Map<string, ReturnType<typeof locateInJson>>();
  return diagnostics.map((found) => {
    if (!found.file || found.line !== undefined) return found;
    if (!found.pointer) return { ...found, line: 1, column: 1 };
    let locate = locators.get(found.file);
    if (!locate) locators.set(found.file, (locate = locateInJson(soundText(resolve(root, found.file)))));
    return { ...found, ...locate(found.pointer) };
  });
}

function soundText(file: string): string {
  return unlessFaulty(() => readJson(file, LIMITS.jsonBytes).text) ?? "";
}

/** Reads a file that a command can't work without, and throws one error that lists all that is wrong with it. */
export function readValidated<T>(
  path: string,
  file: string,
  { code, limit }: { readonly code: ErrorCode; readonly limit: number },
  faultsOf: (value: unknown) => readonly SchemaFault[],
): T {
  let problems: { place: string; message: string; hint: string }[];
  try {
    const { text, value } = readJson(path, limit);
    const faults = faultsOf(value);
    if (faults.length === 0) return value as T;
    const locate = locateInJson(text);
    problems = faults.map((fault) => ({ ...fault, place: placeOf({ file, ...locate(fault.pointer) }) }));
  } catch (fault) {
    if (!(fault instanceof FileFault)) throw fault;
    problems = [
      { place: placeOf({ file, ...fault.position }), message: `the file ${fault.message}`, hint: fault.hint },
    ];
  }
  const described = problems.map(
    ({ place, message, hint }) => `${printable(`${place}: ${message}`)}\n  hint: ${printable(hint)}`,
  );
  throw new MortiseError(code, described.join("\n"));
}
