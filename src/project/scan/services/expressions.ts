import type * as Oxc from "oxc-parser";

/** The expression inside `as`, `satisfies`, `!` and optional chaining. */
export function unwrapped(node: Oxc.Node): Oxc.Node {
  while (/^(TS(As|Satisfies|NonNull|Instantiation)Expression|TSTypeAssertion|ChainExpression)$/.test(node.type)) {
    node = (node as Oxc.TSAsExpression).expression;
  }
  return node;
}

/** "a.b.c" for a chain of plain names, `import.meta` included. */
export function dottedName(expression: Oxc.Node): string | undefined {
  const names: string[] = [];
  let node = unwrapped(expression);
  for (; node.type === "MemberExpression"; node = unwrapped(node.object)) {
    const name = node.computed ? stringValue(node.property) : (node.property as Oxc.IdentifierName).name;
    if (name === undefined || names.unshift(name) > 4) return undefined;
  }
  const first =
    node.type === "Identifier"
      ? node.name
      : node.type === "MetaProperty"
        ? `${node.meta.name}.${node.property.name}`
        : undefined;
  return first && [first, ...names].join(".");
}

/** The value of a string, or of a template with nothing to fill in. */
export function stringValue(expression: Oxc.Node): string | undefined {
  const node = unwrapped(expression);
  if (node.type === "Literal") return typeof node.value === "string" ? node.value : undefined;
  return node.type === "TemplateLiteral" && node.expressions.length === 0
    ? (node.quasis[0]?.value.cooked ?? undefined)
    : undefined;
}

export function within(outer: Oxc.Span, inner: Oxc.Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
