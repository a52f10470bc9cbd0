import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { printable } from "../../core/diagnostics/index.js";
import type { PageData } from "./page-data.js";

/** What the build makes of browser/, and puts beside the bundles. */
interface BrowserAsset {
  readonly script: string;
  readonly style: string;
  readonly licences: string;
}

/** A page that needs no other file. Its policy lets only its own script and style run, and nothing be fetched. */
export function explorerPage(data: PageData): string {
  const asset = JSON.parse(readFileSync(new URL("explorer.json", import.meta.url), "utf8")) as BrowserAsset;
  const policy = [
    "default-src 'none'",
    `script-src '${hashOf(asset.script)}'`,
    `style-src '${hashOf(asset.style)}'`,
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(printable(data.title))}: modules</title>
<link rel="icon" href="data:,">
<style>${asset.style}</style>
</head>
<body>
<noscript>The explorer needs JavaScript.</noscript>
<script id="data" type="application/json">${embeddable(data)}</script>
<script>${asset.script}</script>
<template id="licences">
${escapeHtml(asset.licences)}
</template>
</body>
</html>`;
}

function hashOf(content: string): string {
  return `sha256-${createHash("sha256").update(content).digest("base64")}`;
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>]/g, (special) => `&#${special.charCodeAt(0)};`);
}

/** Without a "<", no text can end the element. Control characters are spelled out as they are in a terminal. */
function embeddable(data: PageData): string {
  const json = JSON.stringify(data, (_key, value: unknown) => (typeof value === "string" ? printable(value) : value));
  return printable(json).replaceAll("<", "\\u003c");
}
