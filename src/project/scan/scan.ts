import {
  CODE_EXTENSIONS,
  COMPONENT_EXTENSIONS,
  endsInOneOf,
  isComponentFile,
  isDeclarationFile,
  isStyleFile,
} from "../../core/descriptor/index.js";
import type { Language } from "./code/code-reader.js";
import { scanScript } from "./code/scan-script.js";
import { componentScripts, scanComponent } from "./formats/components.js";
import { scanMdx } from "./formats/mdx.js";
import { ScanParts } from "./formats/scan-parts.js";
import type { Script } from "./formats/scan-parts.js";
import { scanStyles } from "./formats/styles.js";
import type { SourceScan } from "./source-scan.js";

const hasSourceExtension = endsInOneOf(CODE_EXTENSIONS, COMPONENT_EXTENSIONS);
const isMdx = endsInOneOf([".mdx"]);

/** Code, or a component that has some. */
export function isSourceFile(name: string): boolean {
  // Yarn's Plug'n'Play writes its loaders into the root, and many commit them.
  return hasSourceExtension(name) && !(name.includes(".pnp.") && /(^|[/\\])\.pnp\.[^/\\]*$/.test(name));
}

/** A file that can refer to others: source, a style sheet or MDX. */
export function isScannedFile(name: string): boolean {
  return isSourceFile(name) || isStyleFile(name) || isMdx(name);
}

/** Nothing unless the whole file is code. */
function languageOf(file: string): Language | undefined {
  if (file.endsWith("ts")) return isDeclarationFile(file) ? "dts" : "ts";
  if (file.endsWith(".tsx")) return "tsx";
  return isComponentFile(file) || isStyleFile(file) || isMdx(file) ? undefined : "js";
}

/** `file` only gives the language. `source` is its text, or that text in UTF-8, which saves decoding it. */
export function scanSource(file: string, source: string | Buffer): SourceScan {
  const language = languageOf(file);
  const bytes = (): Buffer => (typeof source === "string" ? Buffer.from(source) : source);
  if (language) return scanScript(bytes(), language);

  const parts = new ScanParts();
  if (isComponentFile(file)) scanComponent(file, source.toString(), parts);
  else if (isMdx(file)) scanMdx(bytes(), parts);
  else scanStyles(source.toString(), 0, file.endsWith(".css"), parts);
  return parts.toScan();
}

/** The code of a source file: all of it, or the scripts of a component. */
export function scriptsOf(file: string, text: string): Script[] {
  const language = languageOf(file);
  return language ? [{ code: text, offset: 0, language }] : componentScripts(file, text);
}
