import { MortiseError, quoted } from "../../core/diagnostics/index.js";
import {
  explainChain,
  explainDependents,
  explainService,
  formatChain,
  formatDependents,
  formatService,
} from "../../tools/inspect/index.js";
import { printableJson } from "../../tools/report/index.js";
import { openInspection } from "./open-inspection.js";
import { print } from "../output.js";
import type { RootOptions } from "../root-options.js";

export interface WhyCommandOptions extends RootOptions {
  readonly format: "text" | "json";
}

export function whyCommand(first: string, second: string | undefined, options: WhyCommandOptions): void {
  const inspection = openInspection(options);
  const isService = (name: string): boolean => name.includes("#") && inspection.matching(name).length === 0;
  function answer<Answer>(explanation: Answer, formatText: (explanation: Answer) => string): void {
    print(options.format === "json" ? printableJson(explanation, 2) : formatText(explanation));
  }

  if (second === undefined) {
    if (isService(first)) answer(explainService(inspection, first), formatService);
    else answer(explainDependents(inspection, first), formatDependents);
  } else if (isService(first)) {
    const hint = "name the module first: mortise why <consumer> <service>";
    throw new MortiseError("usage", `${quoted(first)} is a service, and depends on nothing`, { hint });
  } else if (isService(second)) {
    answer(explainService(inspection, second, inspection.find(first)), formatService);
  } else {
    answer(explainChain(inspection, first, second), formatChain);
  }
}
