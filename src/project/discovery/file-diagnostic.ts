import { diagnostic } from "../../core/diagnostics/index.js";
import type { Diagnostic, DiagnosticCode } from "../../core/diagnostics/index.js";
import { FileFault } from "../files/index.js";

/** The diagnostic for a file that couldn't be read. Anything but a `FileFault` is a defect of ours, and is thrown on. */
export function fileDiagnostic(code: DiagnosticCode, file: string, fault: unknown): Diagnostic {
  if (!(fault instanceof FileFault)) throw fault;
  return diagnostic(code, { message: `${file} ${fault.message}`, hint: fault.hint, file, ...fault.position });
}
