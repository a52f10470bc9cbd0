/** Node's flags for a process that is killed just before its `count`th rename, of which the first is 1. */
export function killAtRename(count) {
  const code = `import fs from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    let left = ${count};
    for (const [holder, name] of [[fs, "renameSync"], [fs, "rename"], [fs.promises, "rename"]]) {
      const rename = holder[name];
      holder[name] = (...args) => (--left === 0 && process.kill(process.pid, "SIGKILL"), rename(...args));
    }
    syncBuiltinESMExports();`;
  return ["--import", `data:text/javascript,${encodeURIComponent(code)}`];
}
