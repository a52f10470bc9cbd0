import { testBundler } from "./suite.js";
import { BUNDLERS } from "./tools.js";

for (const [name, tool] of Object.entries(BUNDLERS)) testBundler(name, tool);
