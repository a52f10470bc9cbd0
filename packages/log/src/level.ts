export type Level = "debug" | "info";

let shown: Level = "info";

export function setLevel(level: Level): void {
  shown = level;
}

export function isShown(level: Level): boolean {
  return level === "info" || shown === "debug";
}
