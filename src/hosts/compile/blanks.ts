// Most files need only their types replaced by spaces. Every position then stays true, so Node needs no source map,
// and reading those would take longer than all the rest of loading. The blanks are a guess that oxc has to confirm.
import type { Node, ParseResult } from "oxc-parser";
import type { TransformOptions } from "oxc-transform";
import { transformer, visitEach } from "../../project/syntax/index.js";

/** Offsets in pairs, each a start and an end, in order. */
export type Blanks = readonly number[];

type Range = readonly [start: number, end: number];

export function withBlanks(source: string, blanks: Blanks): string {
  let code = "";
  let done = 0;
  for (let index = 0; index < blanks.length; index += 2) {
    const erased = source.slice(blanks[index], blanks[index + 1]);
    const spaces = LINE_BREAK.test(erased) ? erased.replace(/./g, " ") : " ".repeat(erased.length);
    code += source.slice(done, blanks[index]) + spaces;
    done = blanks[index + 1]!;
  }
  return code + source.slice(done);
}

const LINE_BREAK = /[\n\r\u2028\u2029]/;

/** The blanks that turn the file into the very program that oxc compiles it to. Nothing if there are none such. */
export function findBlanks(
  name: string,
  source: string,
  parsed: ParseResult,
  how: TransformOptions,
): Blanks | undefined {
  const blanks = typesIn(source, parsed, how.typescript?.onlyRemoveTypeImports === true);
  if (!blanks) return undefined;
  // A comment goes or stays with what follows it, so the two are compared without any.
  const comments = parsed.comments.flatMap(({ start, end }) => (source.startsWith("#!", start) ? [] : [start, end]));
  const bare = withBlanks(source, comments);
  const [wanted, given] = [
    transformer().transformSync(name, bare, { ...how, sourcemap: false }),
    transformer().transformSync(name, withBlanks(bare, blanks), { lang: "js", sourceType: how.sourceType }),
  ].map(({ code, errors }) => (errors.length > 0 ? undefined : code.replace(/^export \{\};\n/gm, "")));
  return wanted !== undefined && wanted === given ? blanks : undefined;
}

function typesIn(source: string, { program }: ParseResult, keepsUnusedImports: boolean): Blanks | undefined {
  const ranges: Range[] = [];
  const used = new Set<string>();
  const notVariables = new Set<Node>();
  let skipped: Node | undefined;
  let isErasable = true;

  const withComma = ({ start, end }: Node): Range => [
    start,
    end + (/^\s*,/.exec(source.slice(end, end + 80))?.[0].length ?? 0),
  ];
  function enter(node: Node): void {
    if (skipped) return;
    if (isType(node)) {
      ranges.push(
        node.type === "ExportSpecifier" || node.type === "Identifier" ? withComma(node) : [node.start, node.end],
      );
      skipped = node;
    } else if (node.type === "ImportDeclaration") {
      skipped = node;
    } else {
      if (node.type === "Identifier" && !notVariables.delete(node)) used.add(node.name);
      if (node.type === "MemberExpression" && !node.computed) notVariables.add(node.property);
      isErasable &&= node.type !== "TSEnumDeclaration" && node.type !== "TSParameterProperty";
      addTypedParts(node, source, ranges);
    }
  }
  visitEach(program, enter, (node) => void (node === skipped && (skipped = undefined)));
  if (!isErasable) return undefined;

  for (const node of program.body) {
    if (node.type !== "ImportDeclaration" || isType(node)) continue;
    const dropped = node.specifiers.filter(
      (each) => isType(each) || !(keepsUnusedImports || used.has(each.local.name)),
    );
    const isWhole = dropped.length > 0 && dropped.length === node.specifiers.length && !keepsUnusedImports;
    ranges.push(...(isWhole ? [[node.start, node.end] as const] : dropped.map(withComma)));
  }
  let done = 0;
  return ranges
    .sort((a, b) => a[0] - b[0])
    .flatMap(([start, end]) => (end <= done ? [] : [Math.max(start, done), (done = end)]));
}

/** Whether nothing of a node is left in JavaScript. */
function isType(node: Node): boolean {
  switch (node.type) {
    case "TSTypeAnnotation":
    case "TSTypeParameterDeclaration":
    case "TSTypeParameterInstantiation":
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
    case "TSDeclareFunction":
    case "TSIndexSignature":
    case "TSClassImplements":
    case "TSAbstractMethodDefinition":
    case "TSAbstractPropertyDefinition":
      return true;
    case "Identifier":
      return node.name === "this";
    case "MethodDefinition":
      return node.value.body === null;
    case "ImportDeclaration":
    case "ImportSpecifier":
      return node.importKind === "type";
    case "ExportAllDeclaration":
    case "ExportSpecifier":
      return node.exportKind === "type";
    case "ExportNamedDeclaration":
      return node.exportKind === "type" || (node.declaration !== null && isType(node.declaration));
    case "ExportDefaultDeclaration":
      return isType(node.declaration);
    case "VariableDeclaration":
    case "ClassDeclaration":
    case "PropertyDefinition":
    case "TSEnumDeclaration":
    case "TSModuleDeclaration":
      return node.declare === true;
    default:
      return false;
  }
}

/** The words and marks of TypeScript in a node that stays, which are no nodes themselves. */
function addTypedParts(node: Node, source: string, ranges: Range[]): void {
  const markAfter = (offset: number, mark: string): number =>
    ranges.push([source.indexOf(mark, offset), source.indexOf(mark, offset) + 1]);
  switch (node.type) {
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
      ranges.push([node.expression.end, node.end]);
      break;
    case "TSTypeAssertion":
      ranges.push([node.start, node.expression.start]);
      break;
    case "Identifier":
      // The typings say that it never is.
      if ((node as { optional?: boolean }).optional) markAfter(node.start, "?");
      break;
    case "VariableDeclarator":
      if (node.definite) markAfter(node.start, "!");
      break;
    case "ClassDeclaration":
    case "ClassExpression":
      if (node.abstract) ranges.push([node.start, node.start + "abstract".length]);
      if (node.implements?.length)
        ranges.push([source.lastIndexOf("implements", node.implements[0]!.start), node.body.start]);
      break;
    case "MethodDefinition":
    case "PropertyDefinition":
      for (const { 0: word, index } of source.slice(node.start, node.key.start).matchAll(MODIFIER)) {
        ranges.push([node.start + index, node.start + index + word.length]);
      }
      if (node.optional) markAfter(node.key.end, "?");
      else if (node.type === "PropertyDefinition" && node.definite) markAfter(node.key.end, "!");
      break;
  }
}

const MODIFIER = /\b(?:public|protected|private|readonly|override)\b/g;
