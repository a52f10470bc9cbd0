const QUIET_MS = 500;
const REDRAW_MS = 100;

/** A counter for a run that turns out long, on a terminal only. It wipes itself at the end. */
export function terminalProgress(): (done: number, total: number) => void {
  // Opening process.stderr costs milliseconds, which a quick run shouldn't pay.
  let nextDraw = Date.now() + QUIET_MS;
  let drawn = false;
  return (done, total) => {
    if (done === total && drawn) process.stderr.write("\r\x1b[K");
    if (done === total || done % 16 !== 0 || Date.now() < nextDraw) return;
    drawn = process.stderr.isTTY === true && process.env.TERM !== "dumb";
    nextDraw = drawn ? Date.now() + REDRAW_MS : Infinity;
    if (drawn) process.stderr.write(`\r\x1b[KChecking files: ${done} of ${total}`);
  };
}
