import { defineService } from "mortise";

export interface Reply {
  readonly status: number;
  /** Sent as JSON. */
  readonly body: unknown;
}

/** Answers requests. Its provider's property "route" says which, as in "GET /prices". */
export type Route = (body: unknown) => Promise<Reply>;

export const Route = defineService<Route>("@shop/api#Route");
