export { Declined, Gateway } from "./gateway.js";
export type { Charge } from "./gateway.js";
export { formatCents } from "./money.js";
export { parseOrder } from "./order.js";
export type { Order } from "./order.js";
export { Route } from "./route.js";
export type { Reply } from "./route.js";
