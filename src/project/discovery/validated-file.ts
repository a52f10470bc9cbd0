import type { SchemaFault } from "../../core/descriptor/index.js";
import { MortiseError, placeOf, printable } from "../../core/diagnostics/index.js";
import type { ErrorCode } from "../../core/diagnostics/index.js";
import { FileFault, locateInJson, readJson } from "../files/index.js";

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
