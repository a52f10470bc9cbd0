/** Whether an environment variable such as MORTISE_WARN is switched on. */
export function isSwitchedOn(variable: string): boolean {
  return !/^(|0|false|no|off)$/i.test(process.env[variable] ?? "");
}
