type Release = readonly [major: number, minor: number, patch: number];

/** The first release with each feature, in every major version that got it. Majors after the last have it too. */
const FIRST_RELEASES = {
  /**
   * `module.registerHooks`, without harm to imported CommonJS. Earlier releases have the function too, but there any
   * load hook takes `require.cache` and `require.extensions` from it, and fails beside a loader of `module.register`.
   * https://github.com/nodejs/node/pull/59929
   */
  inThreadHooks: [
    [22, 22, 3],
    [24, 11, 1],
    [25, 1, 0],
  ],
  /**
   * The namespace of imported CommonJS has the name "module.exports".
   * https://github.com/nodejs/node/pull/53848
   */
  moduleExportsName: [[23, 1, 0]],
  /**
   * Errors of import attributes are ERR_IMPORT_ATTRIBUTE_…, and no longer ERR_IMPORT_ASSERTION_….
   * https://nodejs.org/api/errors.html#err_import_attribute_missing
   */
  importAttributeCodes: [[21, 1, 0]],
  /**
   * `vm.compileFunction` goes through V8's compilation cache, which keeps the text of a script after its last use.
   * https://github.com/nodejs/node/pull/49950
   */
  compilationCache: [[21, 0, 0]],
} as const satisfies Record<string, readonly Release[]>;

/** Whether the running Node has a feature. */
export function nodeHas(feature: keyof typeof FIRST_RELEASES): boolean {
  const [major = 0, minor = 0, patch = 0] = process.versions.node.split(/\D/).map(Number);
  const releases: readonly Release[] = FIRST_RELEASES[feature];
  const first = releases.find((release) => release[0] === major);
  return first ? (minor - first[1] || patch - first[2]) >= 0 : major > releases.at(-1)![0];
}

/** Bun and Deno give themselves out as a release of Node, but have loaders of their own. */
export function otherRuntime(): "Bun" | "Deno" | undefined {
  return process.versions.bun ? "Bun" : process.versions.deno ? "Deno" : undefined;
}
