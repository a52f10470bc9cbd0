import { isShown } from "./level.js";
import type { Level } from "./level.js";

export type Logger = Record<Level, (message: string) => void>;

export function loggerFor(name: string): Logger {
  const writer = (level: Level) => (message: string) => {
    if (isShown(level)) console.error(`[${name}] ${message}`);
  };
  return { debug: writer("debug"), info: writer("info") };
}
