// The entry of a bundle that has all that one check needs, and can import nothing later. It leaves out the command
// line's parser, which takes a twentieth of a check to load.
import { parseArgs } from "node:util";
import { reportFailure } from "../exit.js";
import { checkCommand } from "./check-command.js";
import { CHECK_FORMATS } from "./formats.js";

const OPTIONS = {
  root: { type: "string" },
  format: { type: "string", default: "text" },
  verbose: { type: "boolean" },
  "no-cache": { type: "boolean" },
} as const;

/** Says whether it has run. Other options, and wrong ones, are for the full command. */
export async function usualCheck(args: string[]): Promise<boolean> {
  let parsed;
  try {
    parsed = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch {
    return false;
  }
  const { root, verbose, ...values } = parsed.values;
  const format = CHECK_FORMATS.find((each) => each === values.format);
  if (!format) return false;
  await checkCommand(parsed.positionals, { root, format, verbose, cache: !values["no-cache"] }).catch(reportFailure);
  return true;
}
