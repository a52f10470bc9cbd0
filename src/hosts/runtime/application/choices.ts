import { MortiseError, quoted } from "../../../core/diagnostics/index.js";
import type { Project } from "../../../project/discovery/index.js";
import type { ServiceChoices } from "../../../core/graph/index.js";

/**
 * The project file's `prefer` and `disable`. For a deployment, MORTISE_PREFER replaces `prefer`: "api#Store=disk,memory"
 * names one service's, ";" sets such entries apart, and an entry of ids alone goes first for every service.
 */
export function serviceChoices(project: Project, written = process.env.MORTISE_PREFER ?? ""): ServiceChoices {
  const byService = new Map<string, string[]>();
  const everywhere: string[] = [];
  for (const entry of written.split(";")) {
    const cut = entry.indexOf("=");
    const service = entry.slice(0, Math.max(cut, 0)).trim();
    const ids = entry
      .slice(cut + 1)
      .split(",")
      .flatMap((id) => id.trim() || []);
    if (cut < 0 ? entry.includes("#") : !/.#./.test(service)) {
      throw new MortiseError("usage", `MORTISE_PREFER has an entry that can't be read: ${quoted(entry)}`, {
        hint: 'write it as in "@shop/api#Gateway=card,cash"',
      });
    }
    if (cut < 0) everywhere.push(...ids);
    else byService.set(service, ids);
  }

  return (service) => {
    const configured = project.choicesFor(service);
    return { ...configured, prefer: byService.get(service) ?? [...everywhere, ...(configured?.prefer ?? [])] };
  };
}
