// Each command, flag and variable of the release. `recorded.json` has what the release answered.

/** Output that programs read. It must stay as it is, though JSON may gain keys. */
export const exact = [
  "run app --add metrics -- one --two",
  "run app --trace --warn --root .",
  "MORTISE_PREFER=casual run app",
  "MORTISE_WARN=1 MORTISE_TRACE=1 MORTISE_ROOT=. node --import mortise/register apps/app/main.ts",
  "node library.js",
  "check --format json --no-cache",
  "describe --format json",
  "describe english --format json",
  "why app english --format json",
  "why api#Greeter --format json",
  "graph --format json --focus english --depth 1 --no-reduce",
];

/** Output for people or for other tools. The exit status must stay. */
export const loose = [
  "--version",
  "check --format text",
  "check --format sarif",
  "check --format github",
  "sync --check",
  "init --dry-run conf/*",
  "graph --format mermaid --reduce",
  "graph --format dot --depth all",
  "graph --format html --out graph.html",
  "link app --out image --providers casual,english --add metrics",
];

/** Runs one of the above in `project`, with `cli` as the command. */
export function use(project, cli, line) {
  const words = line.split(" ");
  const env = Object.fromEntries(words.filter((word) => word.includes("=")).map((word) => word.split("=")));
  const [first, ...rest] = words.filter((word) => !word.includes("="));
  const { status, stdout, stderr } = project.node(first === "node" ? rest : [cli, first, ...rest], { env });
  return { status, stderr, output: line.includes("--format json") ? JSON.parse(stdout) : stdout };
}
