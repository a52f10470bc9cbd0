import { moduleOf } from "mortise";
import { z } from "zod";
import { readJson } from "#read";

const product = z.object({ id: z.string(), title: z.string(), cents: z.int().nonnegative() });

export type Product = z.infer<typeof product>;

// A resource, so that a shop can sell other things by a "patch" in its project file.
const file = moduleOf(import.meta).resource("products.json")!;

export const products: readonly Product[] = z.array(product).parse(await readJson(file));
