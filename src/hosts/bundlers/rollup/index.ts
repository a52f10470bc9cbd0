import { FollowedProject } from "../build/bundled-project.js";
import { withoutStack } from "../build/failures.js";
import { checkOptions } from "../build/options.js";
import type { RollupAdapter } from "../public-types.js";
import { buildHooks } from "./build.js";
import { fileOf } from "./imports.js";
import { inputsOf } from "./plugin-api.js";
import type { InputOptions, PluginContext } from "./plugin-api.js";

const mortise: RollupAdapter = (given) => {
  const options = checkOptions(given);
  let folder = process.cwd();
  let followed: FollowedProject | undefined;
  let configured: InputOptions = {};

  const { hooks, narrowFilters } = buildHooks({
    get followed() {
      return followed!;
    },
    // Rollup itself knows no platform, and Rolldown tells its own only now.
    conditionsOf: (_, { platform = "node" }) => [
      "import",
      ...(configured.resolve?.conditionNames ?? (platform === "neutral" ? [] : [platform])),
    ],
    async entriesOf(context, { input }) {
      const resolved = await Promise.all(
        inputsOf(input).map((id) => context.resolve(id, undefined, { isEntry: true })),
      );
      return resolved.map((each) => fileOf(each?.id) ?? folder);
    },
  });

  return {
    name: "mortise",
    ...hooks,
    options(this: PluginContext, input: InputOptions): void {
      configured = input;
      folder = input.cwd ?? folder;
      const isRepeated = this.meta.watchMode;
      if (!followed || !isRepeated) followed = new FollowedProject(options, folder, { isRepeated });
      try {
        if (!isRepeated && this.meta.rolldownVersion) narrowFilters();
      } catch (error) {
        throw withoutStack(error);
      }
    },
  };
};

export default mortise;
