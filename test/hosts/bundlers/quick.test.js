// The tools that the repository has anyway. The whole suite, with every tool, is in the *.peers.js files.
import { join } from "node:path";
import { repository } from "../../support/project.js";
import { RUNNERS, testRunner } from "./runners.js";
import { testBundler } from "./suite.js";
import { BUNDLERS } from "./tools.js";

const settings = { from: join(repository, "node_modules"), isQuick: true };

testBundler("esbuild", BUNDLERS["esbuild, ES modules"], settings);
testRunner("Vitest", RUNNERS["Vitest 4"], settings);
