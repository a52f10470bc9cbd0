import { join } from "node:path";
import { test } from "node:test";
import { repository } from "../../support/project.js";
import { assertLikeTsc, setups } from "./against-tsc.js";

// The other setups and releases of TypeScript are in like-tsc.peers.js.
const typescript = join(repository, "node_modules/typescript");

test("CommonJS with metadata runs as tsc builds it, where TypeScript is not installed", (t) =>
  assertLikeTsc(t, setups["CommonJS as Nest has it"], typescript, false));

test("ES modules run as tsc builds them", (t) => assertLikeTsc(t, setups["ES modules"], typescript));
