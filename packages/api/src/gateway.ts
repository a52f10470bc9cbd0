import type { Logger } from "@shop/log";
import { defineService } from "mortise";

export interface Charge {
  readonly cents: number;
  /** Whose money it is, in the gateway's own terms. */
  readonly account: string;
  /** The order's log. */
  readonly log: Logger;
}

/** A way to pay. */
export interface Gateway {
  /** Gives the line for the receipt. Rejects with `Declined` if the account can't pay. */
  charge(charge: Charge): Promise<string>;
}

export const Gateway = defineService<Gateway>("@shop/api#Gateway");

/** The order can't be served, for a reason that the customer should hear. */
export class Declined extends Error {}
