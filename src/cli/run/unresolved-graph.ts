import type { ResolutionError } from "../../core/diagnostics/index.js";
import { formatText } from "../../tools/report/index.js";
import { EXIT } from "../exit.js";
import { textOptions } from "../text-options.js";

/** Ends a command whose graph doesn't resolve, with the code frames that the error's own message lacks. */
export function reportUnresolvedGraph(root: string, { diagnostics }: ResolutionError): void {
  process.stderr.write(`${formatText(diagnostics, textOptions(root, process.stderr))}\n`);
  process.exitCode = EXIT.findings;
}
