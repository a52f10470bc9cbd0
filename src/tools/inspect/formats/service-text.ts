import type { ServiceExplanation } from "../models/service.js";
import type { Binding } from "../portable/index.js";
import { paragraphs, providerLines, section, useOf } from "./text-layout.js";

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
