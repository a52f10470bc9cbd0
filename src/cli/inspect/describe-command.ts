import { describeModule, formatModule, formatModuleList, summarizeModule } from "../../tools/inspect/index.js";
import { printableJson } from "../../tools/report/index.js";
import { openInspection } from "./open-inspection.js";
import { print } from "../output.js";
import type { RootOptions } from "../root-options.js";

export interface DescribeCommandOptions extends RootOptions {
  readonly format: "text" | "json";
}

export function describeCommand(names: readonly string[], options: DescribeCommandOptions): void {
  const inspection = openInspection(options);
  const asJson = options.format === "json";
  if (names.length === 0) {
    const modules = inspection.modules.map((module) => summarizeModule(inspection, module));
    print(asJson ? printableJson({ modules }, 2) : formatModuleList(modules));
  } else {
    const modules = inspection.find(...names).map((module) => describeModule(inspection, module));
    print(asJson ? printableJson({ modules }, 2) : modules.map(formatModule).join("\n\n\n"));
  }
}
