import { parse, walk } from "../../project/syntax/index.js";
import { unparsableFile } from "./syntax-error.js";

/** Standard decorators pass through the transformer, and Node would only say "Invalid or unexpected token". */
export function rejectStandardDecorators(file: string, source: string, output: string): void {
  if (!/(^\s*|export |default |return |=>? |[[(])@[\w$(]/m.test(output)) return;
  walk(parse(file, source, {}).program, {
    Decorator({ start }) {
      const remedy = 'set "experimentalDecorators" in tsconfig.json, or build the file with tsc first';
      throw unparsableFile(file, source.slice(0, start), `Node can't run standard decorators: ${remedy}`);
    },
  });
}
