// The names of generated files. Both the adapters and running tests write them.

/** It has no character that a bundler could take for a query or an extension. */
export function virtualSpecifier({ kind, ...details }: { readonly kind: string }): string {
  const text = JSON.stringify(details);
  const escaped = text.replace(/[\W_]/g, (character) => `_${character.charCodeAt(0).toString(36)}_`);
  return `mortise:${kind}${text === "{}" ? "" : `/${escaped}`}`;
}

/** Nothing if it is any other specifier. Rollup's ids of generated files start with "\0". */
export function readVirtualSpecifier<Generated>(specifier: string): Generated | undefined {
  const [, kind, escaped = "{}"] = /^\0?mortise:([a-z]+)(?:\/(\w+))?$/.exec(specifier) ?? [];
  const text = escaped.replace(/_([^_]+)_/g, (_, code: string) => String.fromCharCode(parseInt(code, 36)));
  return kind === undefined ? undefined : ({ kind, ...JSON.parse(text) } as Generated);
}
