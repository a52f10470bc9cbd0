import { matchesPattern } from "../../../core/descriptor/index.js";
import { declaredDependencies } from "../../../project/discovery/index.js";
import type { Checker } from "../../check/index.js";
import { isUnresolved } from "../needs.js";

/**
 * The specifiers that a package makes up. Aliases for the project's own files, such as SvelteKit's "$lib", are not among
 * them: nothing that is virtual is checked.
 */
const MADE_UP: Readonly<Record<string, string>> = {
  astro: "astro:*",
  "@astrojs/starlight": "virtual:starlight/*",
  "@sveltejs/kit": "$app/* $env/* $service-worker */$types */$types.js",
  nuxt: "#app #app/* #build/* #components #imports #internal/*",
  "@nuxtjs/i18n": "#i18n",
  "@nuxt/content": "#content/*",
  nitropack: "#imports #internal/*",
  wxt: "#imports",
  "@docusaurus/core":
    "@theme/* @theme-init/* @theme-original/* @generated/* @docusaurus/use* @docusaurus/router @docusaurus/Link " +
    "@docusaurus/Head @docusaurus/Translate @docusaurus/BrowserOnly @docusaurus/ExecutionEnvironment",
  vitepress: "@theme/* @siteData @localSearchIndex",
  "@builder.io/qwik": "@qwik-client-manifest",
  "@builder.io/qwik-city": "@qwik-city-plan @qwik-city-*",
  "@react-router/dev": "virtual:react-router/* */+types/*",
  "@remix-run/dev": "virtual:remix/*",
  "unplugin-icons": "~icons/* virtual:icons/*",
  unocss: "uno.css virtual:uno.css",
  "vite-plugin-pwa": "virtual:pwa-*",
  "vite-plugin-pages": "~pages ~react-pages ~solid-pages virtual:generated-pages*",
  "vite-plugin-windicss": "virtual:windi*",
  "react-native-dotenv": "@env",
  wrangler: "cloudflare:* __STATIC_CONTENT_MANIFEST",
};

/** Nearly every project lists one of these, so their patterns are written only where an import needs them. */
const MADE_UP_BY_PLUGINS: Readonly<Record<string, string>> = {
  vite: "virtual:*",
  rollup: "virtual:*",
  nuxt: "virtual:*",
  next: "server-only client-only",
  "@types/vscode": "vscode",
  "@types/k6": "k6 k6/*",
};

/** The patterns for `virtual`, each with the listed package that calls for it. Only the paths that `counts` are looked at. */
export function virtualModules(
  { graph: { project }, files }: Checker,
  counts: (path: string) => boolean,
): Map<string, string> {
  const listed = new Set(
    project.folders
      .filter(({ path }) => counts(path))
      .flatMap(({ path }) => declaredDependencies(project.manifests.in(path), "all")),
  );
  const unresolved = [...files.values()]
    .filter(({ importer }) => counts(importer.file))
    .flatMap(({ imports }) => imports.filter(isUnresolved).map(({ scanned }) => scanned.specifier));
  const patternsOf = (table: Readonly<Record<string, string>>): (readonly [string, string])[] =>
    Object.entries(table)
      .filter(([name]) => listed.has(name))
      .flatMap(([name, patterns]) => patterns.split(" ").map((pattern) => [pattern, name] as const));
  const isNeeded = (pattern: string): boolean => unresolved.some((specifier) => matchesPattern(pattern, specifier));
  // A pattern holds in the whole project, and must hide no import of a real file.
  const real = [...files.values()].flatMap(({ imports }) =>
    imports.flatMap(({ landing, scanned }) =>
      landing?.file && landing.kind !== "package" && files.has(landing.file) ? scanned.specifier : [],
    ),
  );
  const wanted = [
    ...patternsOf(MADE_UP).filter(([pattern]) => !pattern.startsWith("*") || isNeeded(pattern)),
    ...patternsOf(MADE_UP_BY_PLUGINS).filter(([pattern]) => isNeeded(pattern)),
  ];
  return new Map(wanted.filter(([pattern]) => !real.some((specifier) => matchesPattern(pattern, specifier))));
}
