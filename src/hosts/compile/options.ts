import type { JsxOptions, TransformOptions } from "oxc-transform";

export type CompilerOptions = Readonly<Record<string, unknown>>;

/** The transformer's reading of a tsconfig. The output's level is that of `nodeVersion`, whatever "target" says. */
export function transformOptions(options: CompilerOptions, nodeVersion: string): TransformOptions {
  const assignsFields = !(options.useDefineForClassFields ?? !predatesClassFields(options.target));
  return {
    target: `node${nodeVersion.replace(/-.*/, "")}`,
    sourcemap: true,
    assumptions: { setPublicClassFields: assignsFields },
    typescript: {
      onlyRemoveTypeImports: options.verbatimModuleSyntax === true || options.preserveValueImports === true,
      removeClassFieldsWithoutInitializer: assignsFields,
      jsxPragma: text(options.jsxFactory),
      jsxPragmaFrag: text(options.jsxFragmentFactory),
    },
    decorator: {
      legacy: options.experimentalDecorators === true,
      emitDecoratorMetadata: options.experimentalDecorators === true && options.emitDecoratorMetadata === true,
      strictNullChecks: (options.strictNullChecks ?? options.strict) !== false,
    },
    jsx: jsxOptions(options),
  };
}

function predatesClassFields(target: unknown): boolean {
  return /^es([356]|201\d|202[01])$/i.test(text(target) ?? "");
}

// "preserve" leaves JSX to a later tool. Here there is none, so the other options decide.
function jsxOptions(options: CompilerOptions): JsxOptions {
  const mode = text(options.jsx)?.toLowerCase() ?? "preserve";
  const pragma = text(options.jsxFactory);
  if (mode === "react" || (pragma && !mode.startsWith("react-jsx"))) {
    return { runtime: "classic", pragma, pragmaFrag: text(options.jsxFragmentFactory), throwIfNamespace: false };
  }
  return {
    runtime: "automatic",
    development: mode === "react-jsxdev",
    importSource: text(options.jsxImportSource),
    throwIfNamespace: false,
  };
}

function text(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}
