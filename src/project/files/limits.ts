const MB = 2 ** 20;

/** Far above real use: past these, input is refused before it can exhaust time or memory. */
export const LIMITS = {
  descriptorBytes: 1 * MB,
  /** For baselines, package.json files and tsconfigs. */
  jsonBytes: 16 * MB,
  jsonDepth: 64,
  globLength: 4_096,
  globAlternatives: 1_000,
  sourceBytes: 16 * MB,
  archiveBytes: 256 * MB,
  archiveEntries: 20_000,
} as const;
