import type { FollowedProject } from "../build/bundled-project.js";
import { ownFile, PLAIN_EXPORTS } from "../generate/application.js";
import { fileUrlOf, literal } from "../generate/target.js";
import type { Target } from "../generate/target.js";
import { answerTo, importerOf } from "../generate/tests.js";
import { fileOf } from "../rollup/imports.js";
import type { TestRequest } from "../runtime/testing.js";
import { virtualSpecifier } from "../runtime/virtual-specifier.js";
import type { UserConfig, ViteContext } from "./vite-api.js";

/** Vitest runs it before each test file, also where the files share their modules. */
export const SETUP_FILE = ownFile("vitest-setup.js");

/** The variable VITEST would not do: a test may start a dev server of its own. */
export function isVitest({ plugins = [] }: UserConfig): boolean {
  return plugins.flat(9).some((plugin) => (plugin as { name?: string } | null)?.name?.startsWith("vitest"));
}

export function addSetupFile(config: UserConfig): void {
  const test = (config.test ??= {});
  test.setupFiles = [SETUP_FILE, ...[test.setupFiles ?? []].flat().filter((file) => file !== SETUP_FILE)];
}

/** What "mortise" stands for. Vitest compiles a file once for all tests, so it asks for the bindings as it runs. */
export function testApplicationSource(): string {
  const runtime = literal(virtualSpecifier({ kind: "runtime" }));
  return [
    `import { expect } from "vitest";`,
    `import { testing } from ${runtime};`,
    `export { ${PLAIN_EXPORTS} } from ${runtime};`,
    `const load = async (specifier) => (await import(/* @vite-ignore */ "/@id/" + specifier)).default;`,
    `export const { moduleOf, boot, enter, leave } = testing(load);`,
    `await enter(expect.getState().testPath);`,
  ].join("\n");
}

export async function answerSource(
  context: ViteContext,
  followed: FollowedProject,
  request: TestRequest,
  served: Target,
  isInBrowser: boolean,
): Promise<string> {
  // With jsdom the environment is a client's, but the files are on this disk all the same.
  const urlOf = (file: string): string =>
    isInBrowser ? `new URL(${literal(`/@fs/${file.replace(/^\//, "")}`)}, self.location.href)` : fileUrlOf(file);
  const options = { skipSelf: false, custom: { mortise: true } };
  const resolved =
    request.kind === "import" ? await context.resolve(request.specifier, importerOf(request), options) : null;
  return `export default ${answerTo(request, () => followed.current, { ...served, urlOf }, fileOf(resolved?.id))};`;
}
