// The part of Rollup's plugin interface that is used here. Rolldown and Vite have it too.

export interface ResolvedId {
  readonly id: string;
  readonly external?: boolean | "absolute" | "relative";
}

export interface ResolveOptions {
  readonly custom?: Readonly<Record<string, unknown>>;
  readonly isEntry?: boolean;
  readonly skipSelf?: boolean;
  /** Rolldown's, such as "require-call". */
  readonly kind?: string;
  /** Vite's: it only looks for dependencies to bundle ahead. */
  readonly scan?: boolean;
}

export type Transformed = { readonly code: string; readonly map: null } | null;

export type Input = string | readonly string[] | Readonly<Record<string, string>>;

export interface InputOptions {
  readonly input?: Input;
  /** The rest are Rolldown's. */
  readonly cwd?: string;
  readonly platform?: string;
  readonly resolve?: { readonly conditionNames?: readonly string[] };
}

export interface ModuleInfo {
  readonly importedIds: readonly string[];
  readonly dynamicallyImportedIds: readonly string[];
}

export interface PluginContext {
  readonly meta: { readonly watchMode: boolean; readonly rolldownVersion?: string };
  resolve(source: string, importer?: string, options?: ResolveOptions): Promise<ResolvedId | null>;
  getModuleIds(): Iterable<string>;
  getModuleInfo(id: string): ModuleInfo | null;
  emitFile(
    file:
      | { type: "asset"; name?: string; fileName?: string; source: Uint8Array }
      | { type: "chunk"; id: string; name: string },
  ): string;
  getFileName(reference: string): string;
  addWatchFile(file: string): void;
  warn(message: string): void;
}

export function inputsOf(input: Input | undefined): string[] {
  return typeof input === "string" ? [input] : Object.values(input ?? {});
}
