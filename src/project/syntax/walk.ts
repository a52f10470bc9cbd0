import type { Node, VisitorObject } from "oxc-parser";
import { parser } from "./oxc.js";

/** Visits every node in source order, parents first. It keeps its own stack: a long expression is a deep tree. */
export function visitEach(root: Node, enter: (node: Node) => void, leave?: (node: Node) => void): void {
  const { visitorKeys } = parser();
  // A node in a list of its own has been entered, and waits to be left.
  const pending: (Node | [Node] | null | undefined)[] = [root];
  while (pending.length > 0) {
    const node = pending.pop();
    if (!node) continue;
    if (Array.isArray(node)) {
      leave?.(node[0]);
      continue;
    }
    enter(node);
    if (leave) pending.push([node]);
    const keys = visitorKeys[node.type] ?? [];
    for (let key = keys.length - 1; key >= 0; key--) {
      const child = Reflect.get(node, keys[key]!) as Node | (Node | null)[] | null | undefined;
      if (Array.isArray(child)) for (let index = child.length - 1; index >= 0; index--) pending.push(child[index]);
      else pending.push(child);
    }
  }
}

/** Replaces oxc-parser's Visitor, which keeps every callback for good, and with it the text of the file. */
export function walk(root: Node, visitor: VisitorObject): void {
  const callbacks = visitor as Record<string, ((node: Node) => void) | undefined>;
  visitEach(
    root,
    (node) => callbacks[node.type]?.(node),
    (node) => callbacks[`${node.type}:exit`]?.(node),
  );
}
