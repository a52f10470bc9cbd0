// Installs the real tools that tests compare with. Each set has its own lock file, so `npm ci` at the root stays light.
import { execSync } from "node:child_process";
import { readdirSync } from "node:fs";

const sets = process.argv.length > 2 ? process.argv.slice(2) : readdirSync("test/peers");
for (const set of sets) {
  // The tests take each program from the package for this platform, which an install script would move or download.
  execSync("npm ci --ignore-scripts --no-audit --no-fund --no-update-notifier --loglevel=error", {
    cwd: `test/peers/${set}`,
    stdio: "inherit",
    timeout: 900_000,
  });
}
