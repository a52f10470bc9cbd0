import { findNodeAtLocation, parseTree } from "jsonc-parser";
import type { Node } from "jsonc-parser";
import { positionAt } from "../../core/diagnostics/index.js";
import type { JsonPointer, Position } from "../../core/diagnostics/index.js";

/**
 * Gives a function that finds a pointer in `text`, or else the deepest part of it that is written there.
 * A pointer that ends in "" means the key before it, not its value.
 */
export function locateInJson(text: string): (pointer: JsonPointer) => Position & { readonly length: number } {
  const tree = parseTree(text, [], { allowTrailingComma: true });
  return (pointer) => {
    let node: Node | undefined;
    for (let depth = pointer.length; tree && !node && depth >= 0; depth--) {
      node = findNodeAtLocation(tree, pointer.slice(0, depth));
    }
    const spansLines = node?.type === "object" || node?.type === "array";
    if (node?.parent?.type === "property" && (spansLines || pointer.at(-1) === "")) node = node.parent.children?.[0];
    return { ...positionAt(text, node?.offset ?? 0), length: node === tree ? 1 : (node?.length ?? 1) };
  };
}
