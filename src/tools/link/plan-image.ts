import { checkProject } from "../check/index.js";
import type { Project } from "../../project/discovery/index.js";
import { assembleImage } from "./assembly/assemble.js";
import { collectContents } from "./contents/collect.js";
import { canOpenLayers } from "./contents/layer-opening.js";
import { Findings } from "./findings.js";
import { inspectDestination, rejectOverlap } from "./output/destination.js";
import { writeImage } from "./output/write-image.js";
import { selectModules } from "./selection/select-modules.js";
import type { SelectionRequest } from "./selection/select-modules.js";
import { summarize } from "./summary.js";
import type { LinkSummary } from "./summary.js";

export interface LinkOptions extends SelectionRequest {
  /** The image's folder, from the current one. */
  readonly out: string;
  /** Whether to take the compilers along. Default: if the program can open layers. */
  readonly compilers?: boolean;
}

export interface ImagePlan {
  /** Writes the whole image or, if that fails or `signal` aborts it, nothing. */
  write(signal?: AbortSignal): Promise<LinkSummary>;
}

/**
 * Decides everything about an image of one module, and writes nothing yet. Throws a `ResolutionError` if the
 * graph is broken or the program would fail on an import.
 */
export function planImage(project: Project, options: LinkOptions): ImagePlan {
  const destination = inspectDestination(project, options.out);
  const findings = new Findings(project);
  const checker = checkProject(project);

  const selection = selectModules(checker, options, findings);
  findings.rejectErrors();
  const contents = collectContents(checker, selection, findings);
  findings.rejectErrors();
  rejectOverlap(destination, project, contents);

  const image = assembleImage(selection, contents, options.compilers ?? canOpenLayers(project, contents));
  return {
    async write(signal) {
      const written = await writeImage(image, destination, signal);
      return summarize({ selection, contents, image, findings, written });
    },
  };
}
