import { Declined, formatCents } from "@shop/api";
import type { Charge, Gateway } from "@shop/api";
import type { Context } from "mortise";
import { creditorReference } from "./reference.js";

// A class, which is constructed on first use and disposed when the shop closes.
export class Invoices implements Gateway, Disposable {
  readonly #daysToPay: number;
  readonly #creditCents: number;
  readonly #owed = new Map<string, number>();
  #lastNumber = 1000;

  constructor({ properties }: Context) {
    this.#daysToPay = Number(properties.daysToPay);
    this.#creditCents = Number(properties.creditCents);
  }

  async charge({ cents, account, log }: Charge): Promise<string> {
    const owed = (this.#owed.get(account) ?? 0) + cents;
    log.debug(`${account} would owe ${formatCents(owed)}`);
    if (owed > this.#creditCents) throw new Declined(`${account} may owe ${formatCents(this.#creditCents)} at most`);
    this.#owed.set(account, owed);
    return `invoice ${creditorReference(++this.#lastNumber)}, to be paid within ${this.#daysToPay} days`;
  }

  [Symbol.dispose](): void {
    for (const [account, cents] of this.#owed) console.log(`Open at closing: ${account} owes ${formatCents(cents)}`);
  }
}
