import { clearTimeout, setTimeout } from "node:timers";
import { watch } from "chokidar";
import { isLoadableFile } from "../../../core/descriptor/index.js";
import { relativePath } from "../../../project/files/index.js";
import { describeThrown, nodeHost } from "../node-host.js";

/** Longer than the pauses within one copy or one build. */
const QUIET_MS = 150;
/** How long other files than code can keep a burst going. A plugin's log may never be quiet. */
const PATIENCE_MS = 2000;

/** What is hidden, and whatever lies deeper in a plugin's packages than their own top folders. */
const UNWATCHED = /(^|\/)\.[^./]|(^|\/)node_modules\/(@[^/]+\/)?[^@/][^/]*\/(?!(package|module-info)\.json$)/;

/** Calls `onChange` once a burst of changes is over. It keeps no process alive. Gives the function that ends it. */
export async function watchFolder(folder: string, onChange: () => void): Promise<() => Promise<void>> {
  let timer: NodeJS.Timeout | undefined;
  let patientUntil = 0;
  function endBurst(): void {
    timer = undefined;
    onChange();
  }

  const watcher = watch(folder, {
    ignoreInitial: true,
    persistent: false,
    ignored: (path) => UNWATCHED.test(relativePath(folder, path)),
  });
  watcher.on("all", (_event, path) => {
    const now = process.uptime() * 1000;
    if (!timer || isLoadableFile(path) || /\.t?gz$/.test(path)) patientUntil = now + PATIENCE_MS;
    if (now > patientUntil) return;
    clearTimeout(timer);
    timer = setTimeout(endBurst, QUIET_MS).unref();
  });
  watcher.on("error", (error) =>
    nodeHost.warn(`warning: changes in ${folder} may be missed: ${describeThrown(error)}`),
  );
  await new Promise<void>((resolve) => watcher.once("ready", resolve));
  return async () => {
    await watcher.close();
    clearTimeout(timer);
  };
}
