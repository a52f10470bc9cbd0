import { readFile } from "node:fs/promises";
import { Declined, formatCents, Gateway } from "@shop/api";
import { defineProvider } from "mortise";

// A factory, because it has something to await.
export default defineProvider(Gateway, async ({ module }) => {
  const issued: Record<string, number> = JSON.parse(await readFile(module.resource("balances.json")!, "utf8"));
  const balances = new Map(Object.entries(issued));

  return {
    async charge({ cents, account, log }) {
      const balance = balances.get(account);
      if (balance === undefined) throw new Declined(`there is no gift card ${account}`);
      log.debug(`${account} holds ${formatCents(balance)}`);
      if (balance < cents) throw new Declined(`${account} has only ${formatCents(balance)} left`);
      balances.set(account, balance - cents);
      return `paid by gift card ${account}, ${formatCents(balance - cents)} left`;
    },
  };
});
