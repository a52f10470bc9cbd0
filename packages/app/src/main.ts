import { readFileSync } from "node:fs";
import { Declined, formatCents, parseOrder } from "@shop/api";
import { checkOut, paymentMethods } from "@shop/checkout";
import { setLevel } from "@shop/log/level";
import { moduleOf } from "mortise";

if (process.argv.includes("--verbose")) setLevel("debug");

const self = moduleOf(import.meta);
const orders: unknown[] = JSON.parse(readFileSync(self.resource("orders.json")!, "utf8"));
const row = (text: string, cents: number): string => `  ${text.padEnd(28)}${formatCents(cents).padStart(9)}`;

console.log(`Ways to pay: ${paymentMethods().join(", ")}\n`);
for (const order of orders.map(parseOrder)) {
  console.log(`Order from ${order.customer}`);
  try {
    const { lines, cents, payment } = await checkOut(order);
    for (const line of lines) console.log(row(`${line.count} x ${line.title}`, line.cents));
    console.log(`${row("Total", cents)}  ${payment}\n`);
  } catch (error) {
    if (!(error instanceof Declined)) throw error;
    console.log(`  Declined: ${error.message}\n`);
  }
}

// The providers are running, but being bound lets nobody import them.
await self
  .import("@shop/card")
  .catch(({ code, message }) => console.log(`Refused, as it should be (${code}): ${message}\n`));
