import { Declined, parseOrder } from "@shop/api";
import type { Route } from "@shop/api";
import { checkOut } from "@shop/checkout";

export const postOrder: Route = async (body) => {
  try {
    return { status: 201, body: await checkOut(parseOrder(body)) };
  } catch (error) {
    if (error instanceof Declined) return { status: 422, body: { declined: error.message } };
    throw error;
  }
};
