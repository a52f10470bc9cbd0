import { listed, quoted } from "../../diagnostics/index.js";
import type { PluginEvent, PluginStatus } from "../api/plugins.js";
import { notifySafely } from "../failures.js";
import { badOption } from "../layers/layer-settings.js";

type Listener = (plugin: PluginStatus) => void;

const EVENTS: readonly PluginEvent[] = ["loaded", "reloaded", "unloaded", "failed"];

/** Unlike an EventEmitter, it holds events back until someone can listen, and one listener can't silence the next. */
export class PluginEvents {
  #subscriptions: { readonly event: PluginEvent; readonly listener: Listener; readonly once: boolean }[] = [];
  #held: [PluginEvent, PluginStatus][] | undefined = [];

  on(event: PluginEvent, listener: Listener): this {
    return this.#subscribe(event, listener, false);
  }

  once(event: PluginEvent, listener: Listener): this {
    return this.#subscribe(event, listener, true);
  }

  off(event: PluginEvent, listener: Listener): this {
    this.#subscriptions = this.#subscriptions.filter((each) => each.event !== event || each.listener !== listener);
    return this;
  }

  protected emit(event: PluginEvent, status: PluginStatus): void {
    if (this.#held) return void this.#held.push([event, status]);
    const due = this.#subscriptions.filter((each) => each.event === event);
    this.#subscriptions = this.#subscriptions.filter((each) => !each.once || each.event !== event);
    for (const { listener } of due) notifySafely(quoted(event), () => listener(status));
  }

  releaseEvents(): void {
    const held = this.#held ?? [];
    this.#held = undefined;
    for (const [event, status] of held) this.emit(event, status);
  }

  #subscribe(event: PluginEvent, listener: Listener, once: boolean): this {
    if (!EVENTS.includes(event)) throw badOption("the event", event, listed(EVENTS.map(quoted), "or"));
    this.#subscriptions.push({ event, listener, once });
    return this;
  }
}
