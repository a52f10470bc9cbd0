import { counted, placeOf } from "../../../core/diagnostics/index.js";
import type { ChainExplanation, DependentsExplanation, Step } from "../models/chain.js";
import type { ImportSite } from "../models/evidence.js";
import type { Refusal } from "../models/refusals.js";
import type { Binding } from "../portable/index.js";
import type { ServiceExplanation } from "../models/service.js";
import { EDGE_MEANINGS, EXCEPTIONS } from "../portable/index.js";
import { paragraphs, providerLines, section, table, useOf } from "./text-layout.js";

const MOST_IMPORTS = 10;
const MOST_REFUSALS = 10;

export function formatChain({ from, to, chain, imports, reversed, refusals = [] }: ChainExplanation): string {
  const refused = refusalLines(refusals);
  if (!chain) {
    return paragraphs([
      [`${from} does not depend on ${to}: no chain of requirements or services leads there.`],
      section(`Yet ${from} imports it:`, importLines(imports)),
      reversed ? [`${to} depends on ${from}, though: \`mortise why ${to} ${from}\` shows how.`] : [],
      refused,
    ]);
  }
  if (chain.length === 0) return paragraphs([[`${from} and ${to} are the same module.`], refused]);
  return paragraphs([
    [[from, ...chain.map((step) => step.to)].join(" -> ")],
    ...chain.map(stepLines),
    section(`${from} also imports ${to} itself:`, importLines(imports)),
    refused,
  ]);
}

function refusalLines(refusals: readonly Refusal[]): string[] {
  const lines = refusals.slice(0, MOST_REFUSALS).flatMap(({ from, to, reason, except = [] }, index) => {
    const isNext = refusals[index - 1]?.from !== from || refusals[index - 1]?.to !== to;
    const exceptions = except.map((each) => EXCEPTIONS[each]).join(" and ");
    return [
      ...(isNext ? [`${from} may not import ${to}:`] : []),
      `  ${reason}`,
      ...(exceptions ? [`    except for ${exceptions}`] : []),
    ];
  });
  const more = refusals.length - MOST_REFUSALS;
  return [...lines, ...(more > 0 ? [`and ${more} more; --format json lists them all`] : [])];
}

export function formatDependents({ module, dependents }: DependentsExplanation): string {
  return paragraphs(dependents.length > 0 ? dependents.map(stepLines) : [[`No module depends on ${module}.`]]);
}

function stepLines(step: Step): string[] {
  const imports = step.imports.length > 0 ? importLines(step.imports) : ["no import was found behind this step"];
  return section(sentenceFor(step), [...(step.declared ? [`declared in ${placeOf(step.declared)}`] : []), ...imports]);
}

function sentenceFor({ from, to, kind, service }: Step): string {
  if (kind === "service") return `${from} uses ${service}, which ${to} provides`;
  if (kind === "builtin") return `${from} imports ${to}`;
  return `${from} ${kind === "package" ? "lists the package" : EDGE_MEANINGS[kind]} ${to}`;
}

function importLines(imports: readonly ImportSite[]): string[] {
  const rows = imports
    .slice(0, MOST_IMPORTS)
    .map((site) => [placeOf(site), `imports ${site.typeOnly ? "types from " : ""}${JSON.stringify(site.specifier)}`]);
  const more = imports.length - rows.length;
  return [...table(rows), ...(more > 0 ? [`and ${counted(more, "more import")}; --format json lists them all`] : [])];
}

export function formatService({ service, bindings, unconsidered }: ServiceExplanation): string {
  return paragraphs([
    bindings.length === 0 ? [`No module uses ${service}.`] : [],
    ...bindings.map(bindingLines),
    section("Not considered:", providerLines(unconsidered)),
  ]);
}

function bindingLines(binding: Binding): string[] {
  const { consumer, service, declared, providers } = binding;
  const title = declared
    ? `${consumer} uses ${useOf(binding)}:`
    : `${consumer} does not declare that it uses ${service}. If it did:`;
  return section(title, providers.length > 0 ? providerLines(providers) : ["(no providers)"]);
}
