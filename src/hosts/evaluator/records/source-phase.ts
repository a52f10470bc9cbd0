import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { withCode } from "../errors.js";
import { ModuleRecord } from "./record.js";

declare const WebAssembly: { Module: new (bytes: Uint8Array, options: object) => object };

/** What `import source` gives, as a default export: a module that is compiled and not run. Only WebAssembly has one. */
export class SourcePhaseRecord extends ModuleRecord {
  exportNames(): string[] {
    return ["default"];
  }

  /** Throws for any other kind of module. As in Node, that is found when linking, after every import has been resolved. */
  get source(): object {
    if (!/^file:[^?#]*\.wasm($|[?#])/.test(this.url)) {
      const error = new SyntaxError(`Source phase import object is not defined for module '${this.url}'`);
      throw withCode(error, "ERR_SOURCE_PHASE_NOT_DEFINED");
    }
    const options = { builtins: ["js-string"], importedStringConstants: "wasm:js/string-constants" };
    return (this.values.default ??= new WebAssembly.Module(readFileSync(fileURLToPath(this.url)), options)) as object;
  }

  override checkImports(): void {
    void this.source;
  }

  execute(): void {}
}
