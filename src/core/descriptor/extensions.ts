// Every list of file extensions. Where a list is searched, its order is the order of preference.

/** Plain JavaScript, which Node runs as it is. */
export const JAVASCRIPT_EXTENSIONS: readonly string[] = [".js", ".mjs", ".cjs"];
export const TYPESCRIPT_EXTENSIONS: readonly string[] = [".ts", ".tsx", ".mts", ".cts"];
/** What has to be compiled before Node can run it. */
export const COMPILED_EXTENSIONS: readonly string[] = [...TYPESCRIPT_EXTENSIONS, ".jsx"];
/** JavaScript and TypeScript, sources first. */
export const CODE_EXTENSIONS: readonly string[] = [".ts", ".tsx", ".js", ".jsx", ".mts", ".mjs", ".cts", ".cjs"];
/** Files that hold scripts beside a template. */
export const COMPONENT_EXTENSIONS: readonly string[] = [".vue", ".svelte", ".astro"];
export const STYLE_EXTENSIONS: readonly string[] = [".css", ".scss", ".sass", ".less"];

/** What `require` adds to a path. */
export const REQUIRE_EXTENSIONS: readonly string[] = [".js", ".json", ".node"];
/** What TypeScript, a bundler or `require` may add to a path. */
export const IMPLIED_EXTENSIONS: readonly string[] = [...CODE_EXTENSIONS, ".json", ".d.ts", ".vue", ".svelte", ".node"];
/** What TypeScript adds to a path before it looks for JavaScript. */
export const TYPED_EXTENSIONS: readonly string[] = [".ts", ".tsx", ".d.ts"];
/** What makes an index file a module's entry. */
export const INDEX_EXTENSIONS: readonly string[] = [
  ...TYPESCRIPT_EXTENSIONS,
  ...[".js", ".jsx", ".mjs", ".cjs", ".d.ts", ".vue", ".svelte", ".json"],
];
/** What React Native's bundler puts before an extension. */
export const PLATFORM_SUFFIXES: readonly string[] = [".native", ".ios", ".android", ".web", ".windows", ".macos"];

/** The extensions that one file has as a source, as built and as declarations. */
export const TWIN_EXTENSIONS: readonly (readonly string[])[] = [
  [".ts", ".tsx", ".js", ".jsx", ".d.ts"],
  [".mts", ".mjs", ".d.mts"],
  [".cts", ".cjs", ".d.cts"],
];

/** A test for paths that end in one of the extensions. */
export function endsInOneOf(...lists: readonly (readonly string[])[]): (path: string) => boolean {
  const extensions = new Set(lists.flat());
  return (path) => extensions.has(path.slice(path.lastIndexOf(".")));
}

/** The same test as the text of a regular expression, for the tools that take one. */
export function extensionPattern(...lists: readonly (readonly string[])[]): string {
  return `\\.(${lists.flatMap((list) => list.map((extension) => extension.slice(1))).join("|")})$`;
}

const hasCodeExtension = endsInOneOf(CODE_EXTENSIONS);

export const isJavaScriptFile = endsInOneOf(JAVASCRIPT_EXTENSIONS);
/** Declaration files too. */
export const isTypeScriptFile = endsInOneOf(TYPESCRIPT_EXTENSIONS);
export const hasCompiledExtension = endsInOneOf(COMPILED_EXTENSIONS);
export const isComponentFile = endsInOneOf(COMPONENT_EXTENSIONS);
export const isStyleFile = endsInOneOf(STYLE_EXTENSIONS);
/** Code or JSON: what an import can load without a bundler. */
export const isLoadableFile = endsInOneOf(CODE_EXTENSIONS, [".json"]);

/** "a.d.ts", "a.d.mts", and "a.d.css.ts" for the types of "a.css". */
export function isDeclarationFile(path: string): boolean {
  return path.endsWith("ts") && /\.d\.([cm]|[^/\\]+\.)?ts$/.test(path);
}

/** JavaScript or TypeScript that can run. */
export function isCodeFile(path: string): boolean {
  return hasCodeExtension(path) && !isDeclarationFile(path);
}

/** The extension of JavaScript, TypeScript or declarations, such as ".mjs" or ".d.ts"; "" for any other file. */
export function codeExtensionOf(path: string): string {
  if (!hasCodeExtension(path)) return "";
  const dot = path.lastIndexOf(".");
  return path.slice(path.endsWith("ts") && path.endsWith(".d", dot) ? dot - 2 : dot);
}

export function withoutCodeExtension(path: string): string {
  return path.slice(0, path.length - codeExtensionOf(path).length);
}

/** The module format that an extension fixes, whatever package.json says. */
export function formatOfExtension(path: string): "module" | "commonjs" | undefined {
  const extension = path.slice(path.lastIndexOf("."));
  if (extension === ".mjs" || extension === ".mts") return "module";
  return extension === ".cjs" || extension === ".cts" ? "commonjs" : undefined;
}
