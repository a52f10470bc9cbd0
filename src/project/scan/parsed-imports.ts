import type * as Oxc from "oxc-parser";
import { visitEach } from "../syntax/index.js";
import { dottedName, stringValue, unwrapped, within } from "./expressions.js";
import { jsdocImports } from "./jsdoc-imports.js";
import type { ParsedScript } from "./parser.js";
import { RequireNames } from "./require-names.js";
import type { Script } from "./scripts.js";
import type { ImportForm, ScannedImport } from "./source-scan.js";

const LONGEST_EXPRESSION = 60;

/** Every import of a parsed script, in order, with offsets into the script. */
export function parsedImports({ code, language }: Script, { program, comments }: ParsedScript): ScannedImport[] {
  const imports: ScannedImport[] = language === "js" ? comments.flatMap(jsdocImports) : [];
  const calls: Oxc.CallExpression[] = [];
  const requires = new RequireNames();
  const ambient: Oxc.Span[] = [];

  function add(statement: Oxc.Node, source: Oxc.Node, form: ImportForm): void {
    const specifier = stringValue(source);
    const { start, end } = specifier === undefined ? source : unwrapped(source);
    const place = { start, end, statement: statement.start };
    if (specifier === undefined) {
      imports.push({
        specifier: code.slice(start, Math.min(end, start + LONGEST_EXPRESSION)),
        form: "computed",
        ...place,
      });
    } else {
      const isAmbient = language === "dts" || ambient.some((block) => within(block, statement));
      imports.push({ specifier, form: isAmbient ? "types" : form, ...place });
    }
  }

  visitEach(program, (node) => {
    switch (node.type) {
      case "ImportDeclaration":
        return add(
          node,
          node.source,
          formOf(
            node.importKind,
            node.specifiers.map((each) => "importKind" in each && each.importKind),
          ),
        );
      case "ExportNamedDeclaration":
        return (
          node.source &&
          add(
            node,
            node.source,
            formOf(
              node.exportKind,
              node.specifiers.map((each) => each.exportKind),
            ),
          )
        );
      case "ExportAllDeclaration":
        return add(node, node.source, formOf(node.exportKind, []));
      case "ImportExpression":
        return add(node, node.source, "import");
      case "TSImportType":
        return add(node, node.source, "types");
      case "TSImportEqualsDeclaration":
        if (node.moduleReference.type !== "TSExternalModuleReference") return;
        return add(node, node.moduleReference.expression, node.importKind === "type" ? "types" : "require");
      case "TSModuleDeclaration":
        return node.declare && ambient.push(node);
      case "CallExpression":
        return node.arguments.length > 0 && calls.push(node);
      default:
        return requires.notice(node);
    }
  });

  requires.noticeImports(program);
  for (const call of /require|resolve/i.test(code) ? calls : []) {
    if (dottedName(call.callee) === "import.meta.resolve") add(call, call.arguments[0]!, "import");
    else if (requires.isCalledBy(call)) add(call, call.arguments[0]!, "require");
  }
  return imports.sort((a, b) => a.start - b.start);
}

function formOf(kind: string | null | undefined, specifierKinds: readonly unknown[]): ImportForm {
  if (kind === "type") return "types";
  return specifierKinds.length > 0 && specifierKinds.every((each) => each === "type") ? "inline-types" : "import";
}
