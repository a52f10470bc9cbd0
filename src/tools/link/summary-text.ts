import { counted, printable } from "../../core/diagnostics/index.js";
import { ENTRY_FILE } from "./assembly/image.js";
import type { Omission } from "./findings.js";
import type { Included, LinkSummary, Size } from "./summary.js";

const MOST_NAMED = 8;
const MOST_WARNINGS = 20;

const OMISSIONS: Readonly<Record<Omission, string>> = {
  module: "modules that aren't needed",
  provider: "providers not in --providers",
  package: "packages that no linked code loads",
  test: "tests",
  secret: "secrets",
  "git-ignored": "ignored by git",
  link: "links that lead out of their module",
};

/** `out` is the image's folder as the user wrote it. */
export function formatSummary(summary: LinkSummary, module: string, out: string): string {
  const { modules, packages, other, runtime, total, pluginFolders, kept, leftOut, warnings } = summary;
  const inImage = (path: string): string => `${out.replace(/[/\\]+$/, "")}/${path}`;
  const row = ({ name, version, reason, ...size }: Included): string[] => [name, version ?? "", sizeOf(size), reason];
  const omitted = Object.entries(OMISSIONS).flatMap(([kind, title]) => {
    const names = leftOut[kind as Omission];
    return names.length > 0 ? `${title}: ${abridged(names, MOST_NAMED).join(", ")}` : [];
  });
  const sections: [string, readonly string[]][] = [
    ["modules", table(modules.map(row))],
    ["packages", table(packages.map(row))],
    [
      "also",
      table([
        [
          "mortise",
          "",
          sizeOf(runtime),
          summary.withCompilers ? "the runtime, and the compiler for plugins" : "the runtime",
        ],
        ["other files", "", sizeOf(other), "the resolved graph, and project files in no module"],
      ]),
    ],
    ["plugin folders", pluginFolders.map(inImage)],
    ["left out", omitted],
    ["kept from the earlier image", abridged(kept, MOST_NAMED)],
    ["warnings", abridged(warnings, MOST_WARNINGS)],
  ];
  const counts = [counted(modules.length, "module"), counted(packages.length, "package"), counted(total.files, "file")];
  const lines = [
    ...sections.flatMap(([title, body]) => (body.length > 0 ? [title, ...body.map((line) => `  ${line}`), ""] : [])),
    `linked ${module} into ${out}: ${counts.join(", ")}, ${sizeOf(total)}`,
    `run it with: node ${asShellWord(inImage(ENTRY_FILE))}`,
  ];
  return lines.map(printable).join("\n");
}

function table(rows: readonly (readonly string[])[]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]!.length));
  const [names, versions, sizes] = [width(0), width(1), width(2)];
  return rows.map(([name, version, size, reason]) =>
    [name!.padEnd(names), version!.padEnd(versions), size!.padStart(sizes), reason].filter(Boolean).join("  "),
  );
}

function abridged(items: readonly string[], most: number): readonly string[] {
  return items.length > most ? [...items.slice(0, most - 1), `and ${items.length - most + 1} more`] : items;
}

function sizeOf({ bytes }: Size): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 999_950 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

function asShellWord(path: string): string {
  return /^[\w@./:-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}
