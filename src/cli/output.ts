import { EXIT } from "./exit.js";

/** Writes a command's result. A reader that has seen enough, as with `| head`, is no failure. */
export function print(text: string): void {
  if (process.stdout.listenerCount("error") === 0) {
    process.stdout.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE") process.exit();
      process.stderr.write(`error: the output can't be written: ${error.message}\n`);
      process.exit(EXIT.failed);
    });
  }
  if (text !== "") process.stdout.write(text.endsWith("\n") ? text : `${text}\n`);
}

/** Colour is for terminals, unless NO_COLOR or FORCE_COLOR says otherwise. */
export function wantsColour(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY === true && TERM !== "dumb";
}
