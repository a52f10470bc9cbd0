import type { Node, ParseResult } from "oxc-parser";
import { visitEach } from "../../../project/syntax/index.js";

/** An import that a decorated signature takes a type from. */
export interface MetadataImport {
  readonly specifier: string;
  readonly name: string;
  /** Of the specifier's string literal. */
  readonly start: number;
}

/** The imports whose types decide what `emitDecoratorMetadata` writes. Type arguments and the like don't. */
export function metadataImportsOf({ program, module }: ParseResult): MetadataImport[] {
  const names = new Set<string>();
  function note(node: Node | null | undefined): void {
    if (node?.type === "TSTypeReference") names.add(leftmostOf(node.typeName));
    else if (node?.type === "TSUnionType" || node?.type === "TSIntersectionType") node.types.forEach(note);
    else if (node?.type === "TSParameterProperty") note(node.parameter);
    else if (node?.type === "AssignmentPattern") note(node.left);
    else if (node && ANNOTATED.test(node.type)) note((node as { typeAnnotation?: Node | null }).typeAnnotation);
  }
  const isDecorated = (node: Node): boolean => "decorators" in node && !!node.decorators?.length;

  visitEach(program, (owner) => {
    if (owner.type !== "ClassDeclaration") return;
    for (const member of owner.body.body) {
      if (member.type === "MethodDefinition") {
        const { params, returnType } = member.value;
        if ([member.kind === "constructor" ? owner : member, ...params].some(isDecorated))
          [...params, returnType].forEach(note);
      } else if (isDecorated(member)) {
        note(member);
      }
    }
  });
  return module.staticImports.flatMap(({ moduleRequest: { value, start }, entries }) =>
    entries.flatMap(({ localName }) =>
      names.has(localName.value) ? { specifier: value, name: localName.value, start } : [],
    ),
  );
}

const ANNOTATED = /^(Identifier|TSTypeAnnotation|TSParenthesizedType|PropertyDefinition|AccessorProperty|\w+Pattern)$/;

function leftmostOf(name: Node): string {
  if (name.type === "TSQualifiedName") return leftmostOf(name.left);
  return name.type === "Identifier" ? name.name : "";
}
