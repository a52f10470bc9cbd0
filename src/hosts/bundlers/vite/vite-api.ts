// The part of Vite's and Vitest's interface that is used here.
import type { Input, PluginContext } from "../rollup/plugin-api.js";

export interface UserConfig {
  readonly root?: string;
  readonly plugins?: readonly unknown[];
  readonly build?: { readonly watch?: object | null };
  test?: {
    readonly root?: string;
    setupFiles?: string | string[];
    readonly browser?: { readonly enabled?: boolean };
  };
}

export interface ResolvedConfig {
  /** Absent before Vite 6. */
  readonly environments?: object;
  readonly server: { readonly fs: { readonly allow: string[] } };
}

export interface EnvironmentConfig {
  readonly root: string;
  readonly consumer: "client" | "server";
  readonly isProduction: boolean;
  readonly resolve: { readonly conditions: readonly string[] };
  readonly build: {
    readonly ssr?: boolean | string;
    readonly watch?: object | null;
    readonly rollupOptions?: { readonly input?: Input };
  };
}

export interface Environment {
  readonly name: string;
  readonly mode: "dev" | "build" | "scan" | "unknown";
  readonly config: EnvironmentConfig;
}

export interface DevEnvironment extends Environment {
  readonly moduleGraph: {
    invalidateAll(): void;
    getModuleById(id: string): { readonly importers: ReadonlySet<unknown> } | undefined;
  };
  readonly hot: { send(payload: { type: "full-reload" }): void };
}

export interface ViteContext extends PluginContext {
  readonly environment: Environment;
}

export interface DevServer {
  readonly environments: Readonly<Record<string, DevEnvironment>>;
  readonly watcher: {
    add(files: readonly string[]): unknown;
    on(event: "all", listener: (event: string, file: string) => void): unknown;
  };
  readonly middlewares: {
    use(handler: (request: { headers: { accept?: string } }, response: unknown, next: () => void) => void): unknown;
  };
}

export function conditionsOf({ config }: Environment): string[] {
  const mode = config.isProduction ? "production" : "development";
  return ["import", ...config.resolve.conditions.map((name) => (name === "development|production" ? mode : name))];
}
