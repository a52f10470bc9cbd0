import type { ScannedImport, ScannedJsx, SourceScan } from "./source-scan.js";

type CompilerOptions = Readonly<Record<string, unknown>>;

/** A file's imports: those that are written, and the one that its JSX compiles to under its tsconfig's options. */
export function importsOf({ imports, jsx }: SourceScan, options: CompilerOptions = {}): readonly ScannedImport[] {
  const runtime = jsx && jsxRuntimeOf(jsx, options);
  return runtime ? [...imports, runtime] : imports;
}

function jsxRuntimeOf({ start, end, ...pragmas }: ScannedJsx, options: CompilerOptions): ScannedImport | undefined {
  const mode = typeof options.jsx === "string" ? options.jsx.toLowerCase() : "preserve";
  const configured = typeof options.jsxImportSource === "string" ? options.jsxImportSource : undefined;
  const source = pragmas.importSource ?? configured;
  const isAutomatic = pragmas.runtime === "automatic" || mode.startsWith("react-jsx") || source !== undefined;
  if (pragmas.runtime === "classic" || (!isAutomatic && (mode === "react" || options.jsxFactory))) return undefined;
  return {
    specifier: `${source ?? "react"}/${mode === "react-jsxdev" ? "jsx-dev-runtime" : "jsx-runtime"}`,
    form: "import",
    start,
    end,
    statement: start,
    via: isAutomatic ? "jsx" : "assumed-jsx",
  };
}

/** The pragmas in the text of a comment. */
export function jsxPragmasIn(comment: string): Pick<ScannedJsx, "importSource" | "runtime"> {
  const importSource = /@jsxImportSource[ \t]+([^\s*]+)/.exec(comment)?.[1];
  const runtime = /@jsxRuntime[ \t]+(classic|automatic)\b/.exec(comment)?.[1] as ScannedJsx["runtime"];
  return { ...(importSource && { importSource }), ...(runtime && { runtime }) };
}
