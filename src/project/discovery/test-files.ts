import { childPath, relativePath, treeMatcher } from "../files/index.js";
import type { FileTree } from "../files/index.js";

/** In the project file's `tests`, this entry stands for the default test files. */
export const DEFAULT_TESTS = "...";

const CODE = String.raw`\.[cm]?[jt]sx?$`;

/** Tools whose settings are never a part of the program, wherever the file lies. */
const TOOLS = (
  "ava babel commitlint cypress esbuild eslint jest karma knip lint-staged metro playwright postcss prettier " +
  "protractor rolldown rollup rsbuild rslib rspack stryker stylelint tailwind tsdown tsup vite vitest wdio webpack"
).replaceAll(" ", "|");

const TEST_FILE = new RegExp(
  [
    String.raw`\.(test|spec|stories|bench)\.[^/]*$`,
    String.raw`\.(test-d|spec-d|e2e-spec|e2e-test|story)${CODE}`,
    // "cy" also stands for Welsh.
    String.raw`^(?!(.*/)?(locales?|i18n|l10n|langs?|translations)/).*\.cy${CODE}`,
    String.raw`(^|/)(tests?|__tests__|__mocks__|__fixtures__|__snapshots__|\.storybook)/`,
    String.raw`^cypress/`,
    String.raw`(^|/)((vitest|jest|tests?)[.-]?setup|setup[.-]?(vitest|jest|tests?))([.-][\w.-]+)?${CODE}`,
    String.raw`(^|/)(${TOOLS})(\.[\w-]+)*\.(config|conf|workspace|preset)([.-]\w+)*${CODE}`,
    String.raw`^(\.[\w-]+rc|gulpfile|gruntfile)${CODE}`,
  ].join("|"),
  "i",
);

const SETTINGS_FILE = /^[^/]*\.config\.[^/]*$/;

/** Settings that the program itself reads, which frameworks name as tools name theirs. */
const PROGRAM_SETTINGS =
  /^(app|application|auth|cache|data-?source|database|db|env|logger|mail|payload|redis|routes?|sentry|server|site|theme)\./;

/** Tells a module's tests, and the settings of its tools, from the code that it ships. */
export class TestFiles {
  readonly #tree: FileTree;
  readonly #hasDefaults: boolean;
  readonly #isListed: (path: string) => boolean;
  readonly #isExcepted: (path: string) => boolean;

  /** `globs` is the project file's `tests`. */
  constructor(tree: FileTree, globs: readonly string[] = [DEFAULT_TESTS]) {
    const own = globs.filter((glob) => glob !== DEFAULT_TESTS);
    this.#tree = tree;
    this.#hasDefaults = own.length < globs.length;
    this.#isListed = treeMatcher(own);
    this.#isExcepted = treeMatcher(own.filter((glob) => glob.startsWith("!")).map((glob) => glob.slice(1)));
  }

  /** Whether `file` is a test file of the module at `root`. */
  has(root: string, file: string): boolean {
    const path = relativePath(root, file);
    return this.#isListed(path) || (this.#hasDefaults && this.#isDefault(root, path) && !this.#isExcepted(path));
  }

  #isDefault(root: string, path: string): boolean {
    if (TEST_FILE.test(path)) return true;
    if (!SETTINGS_FILE.test(path) || PROGRAM_SETTINGS.test(path)) return false;
    // Tools look for their settings beside the manifest. In a plain folder, such a file is code like the rest.
    return ["package.json", "project.json"].some((name) => this.#tree.isFile(childPath(root, name)));
  }
}
