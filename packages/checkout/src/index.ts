import { Declined, Gateway } from "@shop/api";
import type { Order } from "@shop/api";
import { products } from "@shop/catalog";
import { loggerFor } from "@shop/log";
import { moduleOf } from "mortise";

export interface Receipt {
  readonly lines: readonly { readonly title: string; readonly count: number; readonly cents: number }[];
  readonly cents: number;
  readonly payment: string;
}

const gateways = moduleOf(import.meta).load(Gateway);

/** Loads no gateway's code: all of this is in their descriptors. */
export function paymentMethods(): string[] {
  return gateways.providers().map(({ id, module }) => `${id} (${module.name} ${module.version})`);
}

/** What an order may name as its `method`. */
export function gatewayIds(): string[] {
  return gateways.providers().map(({ id }) => id);
}

export async function checkOut({ customer, items, payment: { method, account } }: Order): Promise<Receipt> {
  const lines = Object.entries(items).map(([id, count]) => {
    const product = products.find((each) => each.id === id);
    if (!product) throw new Declined(`the shop sells no ${id}`);
    return { title: product.title, count, cents: count * product.cents };
  });
  const cents = lines.reduce((sum, line) => sum + line.cents, 0);

  const provider = gateways.providers().find(({ id }) => id === method);
  if (!provider) throw new Declined(`the shop takes no payment by ${method}`);
  const gateway = await provider.get();
  return { lines, cents, payment: await gateway.charge({ cents, account, log: loggerFor(customer) }) };
}
