import { listed, quoted } from "../../../core/diagnostics/index.js";
import { notifySafely } from "../../../core/kernel/index.js";
import type { PluginEvent, PluginStatus } from "../../../core/kernel/index.js";
import { nodeHost } from "../node-host.js";
import { badOption } from "../options.js";

export type Listener = (plugin: PluginStatus) => void;

interface Subscription {
  readonly event: PluginEvent;
  readonly listener: Listener;
  readonly once: boolean;
}

const EVENTS: readonly PluginEvent[] = ["loaded", "reloaded", "unloaded", "failed"];

/** Unlike an EventEmitter, it holds events back until someone can listen, and one listener can't silence the next. */
export class PluginEvents {
  #subscriptions: Subscription[] = [];
  #held: [PluginEvent, PluginStatus][] | undefined = [];

  add(subscription: Subscription): void {
    const { event } = subscription;
    if (!EVENTS.includes(event)) throw badOption("the event", event, listed(EVENTS.map(quoted), "or"));
    this.#subscriptions.push(subscription);
  }

  remove(event: PluginEvent, listener: Listener): void {
    this.#subscriptions = this.#subscriptions.filter((each) => each.event !== event || each.listener !== listener);
  }

  emit(event: PluginEvent, status: PluginStatus): void {
    if (this.#held) return void this.#held.push([event, status]);
    const due = this.#subscriptions.filter((each) => each.event === event);
    this.#subscriptions = this.#subscriptions.filter((each) => !each.once || each.event !== event);
    for (const { listener } of due) void notifySafely(nodeHost, quoted(event), () => listener(status));
  }

  release(): void {
    const held = this.#held ?? [];
    this.#held = undefined;
    for (const [event, status] of held) this.emit(event, status);
  }
}
