import { z } from "zod";
import { Declined } from "./gateway.js";

const order = z.object({
  customer: z.string().min(1),
  /** How many of each product. */
  items: z.record(z.string(), z.int().positive()),
  /** `method` is the id of a provider of Gateway. */
  payment: z.object({ method: z.string(), account: z.string() }),
});

export type Order = z.infer<typeof order>;

export function parseOrder(value: unknown): Order {
  const { data, error } = order.safeParse(value);
  if (error) throw new Declined(error.issues.map(({ path, message }) => `${path.join(".")}: ${message}`).join("; "));
  return data;
}
