export const MODULE_NAME = /^(?:@[\w.~-]+\/)?[\w~-][\w.~-]*$/;
const EXPORT_NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

const LONGEST_NAME = 214;

/** npm's names, with dots and capitals allowed. */
export function isModuleName(name: string): boolean {
  return name.length <= LONGEST_NAME && MODULE_NAME.test(name);
}

/** "@shop/card/fees" is the name "@shop/card" and the subpath "./fees". */
export function splitSpecifier(specifier: string): { name: string; subpath: string } {
  const first = specifier.indexOf("/");
  const end = specifier.startsWith("@") && first >= 0 ? specifier.indexOf("/", first + 1) : first;
  if (end < 0) return { name: specifier, subpath: "." };
  return { name: specifier.slice(0, end), subpath: end === specifier.length - 1 ? "." : `.${specifier.slice(end)}` };
}

/** Splits "<specifier or path>#<export name>". A path may itself have a "#" in it. */
export function splitExportName(text: string): { head: string; exportName: string | undefined } {
  const cut = text.lastIndexOf("#");
  const exportName = text.slice(cut + 1);
  const named = cut >= 0 && EXPORT_NAME.test(exportName);
  return named ? { head: text.slice(0, cut), exportName } : { head: text, exportName: undefined };
}

/** The module that owns a service, the export that holds it, and its name there. */
export function splitService(service: string): { name: string; subpath: string; exportName: string } {
  const { head, exportName = "default" } = splitExportName(service);
  return { ...splitSpecifier(head), exportName };
}

export function typesPackageOf(name: string): string {
  return `@types/${name.startsWith("@") ? name.slice(1).replace("/", "__") : name}`;
}
