import type { ModuleRecord } from "./records/record.js";

/** The modules below `root` that have yet to finish, each after its dependencies. Fetches them on the way. */
export function evaluationOrder(root: ModuleRecord): ModuleRecord[] {
  const order: ModuleRecord[] = [];
  // Tarjan's algorithm finds the cycles on the same walk.
  const stack: ModuleRecord[] = [];
  const depths = new Map<ModuleRecord, number>();

  function visit(record: ModuleRecord): number {
    const known = depths.get(record);
    if (known !== undefined) return known;
    if (record.status === "evaluated" && record.cycle.every(({ status }) => status === "evaluated")) return Infinity;
    const depth = stack.push(record) - 1;
    depths.set(record, depth);
    let shallowest = depth;
    for (const dependency of record.status === "failed" ? [] : record.dependencies()) {
      shallowest = Math.min(shallowest, visit(dependency));
    }
    order.push(record);
    if (shallowest < depth) return shallowest;
    const cycle = stack.splice(depth);
    for (const member of cycle) {
      depths.set(member, Infinity);
      if (member.status === "unlinked") member.cycle = cycle;
    }
    return Infinity;
  }

  visit(root);
  return order;
}

/** Binds the imports of modules that are new. If one names a missing export, none of them runs. */
export function link(records: readonly ModuleRecord[]): void {
  const unlinked = records.filter(({ status }) => status === "unlinked");
  for (const record of unlinked) record.checkImports();
  for (const record of unlinked) {
    record.instantiate();
    record.status = "linked";
  }
}
