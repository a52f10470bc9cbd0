/// <reference lib="dom" />
import { Declined, formatCents, parseOrder } from "@shop/api";
import { products } from "@shop/catalog";
import { checkOut, gatewayIds } from "@shop/checkout";

const form = document.querySelector("form")!;
const outcome = document.querySelector("#outcome")!;

const lines = products.map((product) => {
  const item = document.importNode(document.querySelector<HTMLTemplateElement>("#product")!.content, true);
  item.querySelector(".title")!.textContent = product.title;
  item.querySelector(".price")!.textContent = formatCents(product.cents);
  const count = item.querySelector("input")!;
  document.querySelector("#products")!.append(item);
  return { product, count };
});

// Gift cards are kept in a file, so their provider says "when": ["node"] and is not among these.
form.querySelector("select")!.append(...gatewayIds().map((id) => new Option(id)));

function showTotal(): void {
  const cents = lines.reduce((sum, { product, count }) => sum + product.cents * Number(count.value), 0);
  form.querySelector("output")!.value = formatCents(cents);
  form.querySelector("button")!.disabled = cents === 0;
}

async function pay(): Promise<string> {
  const fields = new FormData(form);
  const chosen = lines.filter(({ count }) => Number(count.value) > 0);
  const order = parseOrder({
    customer: "storefront",
    items: Object.fromEntries(chosen.map(({ product, count }) => [product.id, Number(count.value)])),
    payment: { method: fields.get("method"), account: fields.get("account") },
  });
  // The browser fetches the gateway's code only now.
  const { cents, payment } = await checkOut(order);
  return `Thank you. ${formatCents(cents)}: ${payment}`;
}

form.addEventListener("input", showTotal);
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  outcome.textContent = await pay().catch((error: Error) => {
    if (error instanceof Declined) return `Declined: ${error.message}`;
    throw error;
  });
});
showTotal();
