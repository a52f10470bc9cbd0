import { formatCents } from "@shop/api";
import type { Route } from "@shop/api";
import { products } from "@shop/catalog";

export const getPrices: Route = async () => ({
  status: 200,
  body: Object.fromEntries(products.map(({ title, cents }) => [title, formatCents(cents)])),
});
