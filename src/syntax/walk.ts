import type { Node, VisitorObject } from "oxc-parser";
import { parser } from "./oxc.js";

/** Stands in for oxc-parser's Visitor, which keeps every callback for good, and with it the text of the file. */
export function walk(root: Node, visitor: VisitorObject): void {
  const { visitorKeys } = parser();
  const callbacks = visitor as Record<string, ((node: Node) => void) | undefined>;

  function visit(node: Node | Node[] | null | undefined): void {
    if (!node) return;
    if (Array.isArray(node)) return node.forEach(visit);
    callbacks[node.type]?.(node);
    for (const key of visitorKeys[node.type] ?? []) visit(Reflect.get(node, key));
    callbacks[`${node.type}:exit`]?.(node);
  }

  visit(root);
}
