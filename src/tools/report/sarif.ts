import { CODES } from "../../core/diagnostics/index.js";
import type { Diagnostic, DiagnosticCode } from "../../core/diagnostics/index.js";
import { printableJson } from "./json.js";
import { wholeText } from "./report.js";
import type { Report } from "./report.js";

const MEANINGS: Readonly<Record<DiagnosticCode, string>> = {
  "invalid-descriptor": "A module-info.json can't be read or breaks its schema",
  "module-not-found": "A required module is nowhere to be found",
  "duplicate-module": "One layer has two modules of one name",
  "version-mismatch": "A module's version is outside the required range",
  cycle: "Requirements form a loop",
  "duplicate-read": "A module reads two modules of one name",
  "layer-violation": "A module requires one from a layer that is not above its own",
  "service-not-visible": "A module uses or provides a service that it can't see",
  "provider-count": "A service has too few or too many providers",
  "not-readable": "An import reaches a module, package or builtin that is not read",
  "not-exported": "An import reaches a file that its module does not export",
  forbidden: "An import breaks a constraint of the project",
  "undeclared-use": "A module loads a service that it does not declare",
  "missing-file": "A descriptor names a file that is not there",
  "missing-export": "A provider or service names an export that is not there",
  "provider-mismatch": "A provider does not give the type of its service",
  "unparsable-file": "A file can't be read, so it is not checked",
  "unresolved-import": "An import leads nowhere",
  "unowned-import": "A module imports a file that is in no module",
  "dynamic-import": "An import's specifier is computed",
  "deprecated-import": "An import reaches a deprecated module or export",
  "leaked-type": "The type of an export names something that its importers can't reach",
  "unused-requires": "A requirement is not needed",
  "unlayered-module": "A module is in no layer, so it is not checked",
  "unused-ignore": "An ignore comment covers nothing",
  "unused-setting": "An entry of the project file applies to nothing",
  "stale-baseline": "The baseline accepts a finding that is gone",
};

/** SARIF 2.1.0. `folder` leads from the repository to the project's root, and is empty or ends in "/". */
export function formatSarif({ diagnostics }: Report, folder: string, version: string): string {
  const codes = [...new Set(diagnostics.map(({ code }) => code))].sort();
  const rules = codes.map((id) => ({
    id,
    shortDescription: { text: MEANINGS[id] },
    defaultConfiguration: { level: CODES[id] },
  }));
  const results = diagnostics.map((found) => ({
    ruleId: found.code,
    ruleIndex: codes.indexOf(found.code),
    level: found.severity,
    message: { text: plainText(wholeText(found)) },
    locations: locationsOf(found, folder),
  }));
  const run = { tool: { driver: { name: "mortise", version, rules } }, columnKind: "utf16CodeUnits", results };
  return printableJson({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] }, 2);
}

/** Even in plain text, SARIF reads "[text](target)" as a link and "{0}" as a placeholder. */
function plainText(text: string): string {
  const unlinked = text.includes("](") ? text.replace(/[[\]\\]/g, "\\$&") : text;
  return unlinked.replace(/[{}]/g, "$&$&");
}

function locationsOf({ file, line = 1, column = 1, length = 1 }: Diagnostic, folder: string): object[] {
  if (file === undefined) return [];
  const uri = (folder + file).split("/").map(encodeURIComponent).join("/");
  const region = { startLine: line, startColumn: column, endColumn: column + length };
  return [{ physicalLocation: { artifactLocation: { uri, uriBaseId: "%SRCROOT%" }, region } }];
}
