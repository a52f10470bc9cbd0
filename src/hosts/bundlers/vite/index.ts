import { resolve } from "node:path";
import { MortiseError } from "../../../core/diagnostics/index.js";
import { preloadAddons } from "../../../project/syntax/index.js";
import { FollowedProject } from "../build/bundled-project.js";
import { reporting, rethrow } from "../build/failures.js";
import { checkOptions } from "../build/options.js";
import { markIdentity } from "../generate/marks.js";
import type { Generated } from "../generate/target.js";
import type { RollupAdapter } from "../public-types.js";
import { buildHooks } from "../rollup/build.js";
import { fileOf } from "../rollup/imports.js";
import type { ResolveOptions } from "../rollup/plugin-api.js";
import type { TestRequest } from "../runtime/testing.js";
import { readVirtualSpecifier } from "../runtime/virtual-specifier.js";
import { judgeAssets } from "./assets.js";
import { DevServerAdapter } from "./dev-server.js";
import { entriesOf } from "./entries.js";
import { conditionsOf } from "./vite-api.js";
import type { DevServer, Environment, ResolvedConfig, UserConfig, ViteContext } from "./vite-api.js";
import { addSetupFile, answerSource, isVitest, SETUP_FILE, testApplicationSource } from "./vitest.js";

const mortise: RollupAdapter = (given) => {
  const options = checkOptions(given);
  let followed: FollowedProject;
  let server: DevServerAdapter;
  let isServing = false;
  let tests: { readonly isInBrowser: boolean } | undefined;

  const buildPlugin = (isRepeated: boolean): object => {
    const { hooks, narrowFilters } = buildHooks({
      followed,
      conditionsOf: (context) => conditionsOf((context as ViteContext).environment),
      entriesOf: (context, { input }) => entriesOf(context as ViteContext, followed.current, input),
      judgeAssets,
    });
    if (!isRepeated) narrowFilters();
    return { name: "mortise", enforce: "post", ...hooks };
  };

  /** Vitest has an environment of its own for `globalSetup`, where no test file runs. */
  const testsOf = ({ environment }: ViteContext): typeof tests =>
    environment.name === "__vitest__" ? undefined : tests;

  return {
    name: "mortise",
    // Files are marked once they are JavaScript.
    enforce: "post",

    config: {
      order: "pre",
      handler(config: UserConfig, { command }: { command: string }) {
        isServing = command === "serve";
        const folder = resolve(config.test?.root ?? config.root ?? "");
        followed = new FollowedProject(options, folder, { isRepeated: isServing || !!config.build?.watch });
        server = new DevServerAdapter(followed);
        if (isServing && isVitest(config)) {
          tests = { isInBrowser: !!config.test?.browser?.enabled };
          addSetupFile(config);
        }
        // A worker is a build of its own, which gets none of the page's plugins.
        return { worker: { plugins: () => [buildPlugin(true)] } };
      },
    },

    async configResolved({ server, environments }: ResolvedConfig) {
      if (!environments)
        rethrow(
          new MortiseError("usage", "mortise/vite needs Vite 6 or later", {
            hint: "upgrade Vite; Vitest has it from 3 on",
          }),
        );
      // With jsdom, Vitest loads only what Vite may serve. To name it sooner would take the place of Vite's default.
      if (tests) server.fs.allow.push(SETUP_FILE.replaceAll("\\", "/"));
      await preloadAddons();
    },

    /** Whatever imports "mortise" has to pass through the plugins, and not go to Node or be bundled ahead. */
    configEnvironment(_: string, { resolve: given }: { resolve?: { noExternal?: unknown } }) {
      const names = ["mortise", ...reporting(() => followed.current).installedNames];
      return { resolve: given?.noExternal === true ? {} : { noExternal: names }, optimizeDeps: { exclude: names } };
    },

    applyToEnvironment: ({ config }: Environment) => isServing || reporting(() => buildPlugin(!!config.build.watch)),

    configureServer: (devServer: DevServer) => server.attach(devServer),

    resolveId: {
      order: "pre",
      handler(this: ViteContext, source: string, importer: string | undefined, resolveOptions: ResolveOptions) {
        return server.resolveId(this, source, importer, resolveOptions).catch(rethrow);
      },
    },

    async load(this: ViteContext, id: string) {
      const generated = readVirtualSpecifier<Generated | TestRequest>(id);
      if (!generated) return null;
      const mapless = (code: string): object => ({ code, map: { mappings: "" } });
      const running = testsOf(this);
      switch (generated.kind) {
        case "test":
        case "boot":
        case "import":
          return mapless(await answerSource(this, followed, generated, server.targetOf(this), !!running?.isInBrowser));
        default:
          if (running && generated.kind === "application") return mapless(testApplicationSource());
          return mapless(await server.load(this, generated).catch(rethrow));
      }
    },

    async transform(this: ViteContext, code: string, id: string) {
      const running = testsOf(this);
      if (running || this.environment.config.consumer === "server") reporting(() => server.rejectBuiltins(this, id));
      if (!running) return server.transform(this, code, id).catch(rethrow);
      // Outside of a browser, `import.meta` has the file's real URL.
      const file = running.isInBrowser ? fileOf(id) : undefined;
      const marked = file && markIdentity(file, code, file.replaceAll("\\", "/"));
      return marked ? { code: marked, map: null } : null;
    },
  };
};

export default mortise;
