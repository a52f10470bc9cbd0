import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { readSource, unlessFaulty } from "../../../project/files/index.js";
import type { BundledProject } from "../build/bundled-project.js";
import { rootsOf } from "../build/selection.js";
import { fileOf } from "../rollup/imports.js";
import { inputsOf } from "../rollup/plugin-api.js";
import type { Input } from "../rollup/plugin-api.js";
import type { EnvironmentConfig, ViteContext } from "./vite-api.js";

/** What a build would start from. A dev server is told of no entries. */
export function configuredInput({ root, consumer, build }: EnvironmentConfig): Input | undefined {
  if (typeof build.ssr === "string" && consumer === "server") return build.ssr;
  const page = join(root, "index.html");
  return build.rollupOptions?.input ?? (consumer === "client" && existsSync(page) ? page : undefined);
}

/** The files that `input` leads to. A page counts with its scripts; what a framework makes up, as Vite's root. */
export async function entriesOf(context: ViteContext, bundled: BundledProject, input?: Input): Promise<string[]> {
  const { root } = context.environment.config;
  const entries: string[] = [];
  for (const id of inputsOf(input)) {
    const path = resolve(root, id);
    const file = existsSync(path) ? path : fileOf((await context.resolve(id, undefined, { isEntry: true }))?.id);
    if (file === undefined || !bundled.isSource(file)) entries.push(root);
    else if (!file.endsWith(".html")) entries.push(file);
    else {
      const scripts = await scriptsOf(context, file);
      // A page may lie outside of the modules that it shows.
      entries.push(...scripts, ...(scripts.length === 0 || rootsOf(bundled, [file]).length > 0 ? [file] : []));
    }
  }
  return entries;
}

async function scriptsOf(context: ViteContext, page: string): Promise<string[]> {
  const html = (unlessFaulty(() => readSource(page)) ?? "").replace(/<!--[^]*?-->/g, "");
  const scripts: string[] = [];
  for (const [tag] of html.matchAll(/<script\b[^>]*\btype\s*=\s*["']?module[^>]*>/gi)) {
    const source = /\ssrc\s*=\s*["']?([^"'\s>]+)/i.exec(tag)?.[1];
    if (source === undefined || /^(\w+:|\/\/)/.test(source)) continue;
    const file = fileOf(
      (await context.resolve(source.startsWith("/") ? source : join(dirname(page), source), page))?.id,
    );
    if (file && existsSync(file)) scripts.push(file);
  }
  return scripts;
}
