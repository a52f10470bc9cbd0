// Links modules and runs them in the order that the language prescribes. Unlike its algorithm, this one can stop midway while
// Node loads a package, and other imports may go on meanwhile. A module waits only for modules that were started
// before it, so there can be no deadlock.
import { stronglyConnected } from "../../core/graph/index.js";
import { requireInCycle, requireOfAsyncModule } from "./errors.js";
import { NativeRecord } from "./records/native.js";
import type { ModuleRecord } from "./records/record.js";

/** The state of a module that is "waiting". */
interface Wait {
  readonly rank: number;
  readonly blockers: Set<ModuleRecord>;
  readonly dependents: ModuleRecord[];
  readonly listeners: (() => void)[];
}

const waits = new WeakMap<ModuleRecord, Wait>();
let nextRank = 0;

/** `assertOpen` throws to end an evaluation whose layer has closed. */
export async function evaluate(root: ModuleRecord, assertOpen: () => void): Promise<void> {
  const order = evaluationOrder(root);
  for (const record of order) if (record instanceof NativeRecord && record.loadsEarly) await record.load();
  link(order);
  await Promise.all(order.map(({ ready }) => ready));
  for (const record of order) {
    if (record instanceof NativeRecord && !record.isLoaded) await record.load();
    assertOpen();
    start(record);
  }
  for (const member of root.cycle) {
    const wait = waits.get(member);
    if (wait) await new Promise<void>((resolve) => wait.listeners.push(resolve));
  }
  throwIfFailed(root);
}

export function evaluateSync(root: ModuleRecord): void {
  const order = evaluationOrder(root);
  const running = order.find(({ isRunning }) => isRunning);
  if (running) throw requireInCycle(root.url, running.url);
  const awaiting = findAsync(root);
  if (awaiting) throw requireOfAsyncModule(root.url, awaiting.url);
  for (const record of order) if (record instanceof NativeRecord && record.loadsEarly) record.loadSync();
  link(order);
  for (const record of order) {
    if (record instanceof NativeRecord) record.loadSync();
    start(record);
  }
  throwIfFailed(root);
}

/** The modules below `root` that have yet to finish, each after its dependencies. Fetches them on the way. */
function evaluationOrder(root: ModuleRecord): ModuleRecord[] {
  const isPending = ({ cycle }: ModuleRecord): boolean => cycle.some(({ status }) => status !== "evaluated");
  const pendingBelow = (record: ModuleRecord): ModuleRecord[] =>
    record.status === "failed" ? [] : record.dependencies().filter(isPending);
  const order: ModuleRecord[] = [];
  const entered = new Set<ModuleRecord>();
  function visit(record: ModuleRecord): void {
    if (entered.has(record)) return;
    entered.add(record);
    pendingBelow(record).forEach(visit);
    order.push(record);
  }
  if (isPending(root)) visit(root);

  for (const cycle of stronglyConnected([root], pendingBelow)) {
    for (const member of cycle) if (member.status === "unlinked") member.cycle = cycle;
  }
  return order;
}

/** Binds the imports of modules that are new. If one names a missing export, none of them runs. */
function link(records: readonly ModuleRecord[]): void {
  const unlinked = records.filter(({ status }) => status === "unlinked");
  for (const record of unlinked) record.checkImports();
  for (const record of unlinked) {
    record.instantiate();
    record.status = "linked";
  }
}

// Finished modules count too: whether require() works must not depend on what was imported before.
function findAsync(root: ModuleRecord): ModuleRecord | undefined {
  const reached = new Set([root]);
  for (const record of reached) {
    if (record.isAsync) return record;
    for (const dependency of record.dependencies()) reached.add(dependency);
  }
  return undefined;
}

function throwIfFailed(record: ModuleRecord): void {
  const failed = record.status === "failed" ? record : record.cycle.find(({ status }) => status === "failed");
  if (failed) throw failed.error;
}

function start(record: ModuleRecord): void {
  throwIfFailed(record);
  if (record.status !== "linked") return;
  const blockers = new Set<ModuleRecord>();
  for (const dependency of record.dependencies()) {
    throwIfFailed(dependency);
    // From outside, a cycle is ready only when all of it is.
    const needed = dependency.cycle === record.cycle ? [dependency] : dependency.cycle;
    for (const other of needed) if (other.status === "waiting") blockers.add(other);
  }
  if (blockers.size > 0 || record.isAsync) {
    record.status = "waiting";
    waits.set(record, { rank: nextRank++, blockers, dependents: [], listeners: [] });
    for (const blocker of blockers) waits.get(blocker)!.dependents.push(record);
  }
  if (blockers.size === 0) execute(record);
  throwIfFailed(record);
}

function execute(record: ModuleRecord): void {
  try {
    if (record.isAsync) {
      (record.execute() as Promise<unknown>).then(
        () => resumeDependents(record),
        (error: unknown) => fail(record, error),
      );
    } else {
      record.status = "running";
      record.execute();
      record.markEvaluated();
    }
  } catch (error) {
    fail(record, error);
  }
}

/** Runs what was waiting for `finished`, and in turn what was waiting for that, in the order they were started. */
function resumeDependents(finished: ModuleRecord): void {
  finished.markEvaluated();
  const unblocked = release(finished);
  while (unblocked.length > 0) {
    unblocked.sort((one, other) => (waits.get(one)?.rank ?? 0) - (waits.get(other)?.rank ?? 0));
    const record = unblocked.shift()!;
    if (record.status !== "waiting") continue;
    execute(record);
    if (!record.isAsync) unblocked.push(...release(record));
  }
}

function release(record: ModuleRecord): ModuleRecord[] {
  return endWait(record).filter((dependent) => {
    const blockers = waits.get(dependent)?.blockers;
    return blockers?.delete(record) && blockers.size === 0;
  });
}

function fail(record: ModuleRecord, error: unknown): void {
  if (record.status === "failed") return;
  record.status = "failed";
  record.error = error;
  for (const dependent of endWait(record)) fail(dependent, error);
}

function endWait(record: ModuleRecord): ModuleRecord[] {
  const wait = waits.get(record);
  waits.delete(record);
  for (const listener of wait?.listeners ?? []) listener();
  return wait?.dependents ?? [];
}
