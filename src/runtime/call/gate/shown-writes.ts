import type { Values } from "../../plan/endpoint.js";
import { fingerprint, stringifyShown, valueAt } from "../../text/json.js";
import type { ShownWrite } from "../context/clearance.js";
import type { OperationCall } from "../context/exchange.js";
import { fillPlaceholders, hasPlaceholder, listSources } from "../context/placeholders.js";

/** Numbers count as their text, since the ID 7 in one response may be sent as "7" in the next request. */
function hashRequest(operation: string, values: Values): string {
  const asText = (_: string, part: unknown): unknown => (typeof part === "number" ? String(part) : part);
  return fingerprint([operation, JSON.parse(stringifyShown(values), asText)]);
}

export const toShownWrite = (id: string, operation: string, values: Values): ShownWrite => ({
  id,
  key: hashRequest(operation, values),
  ...(hasPlaceholder(values) && { open: { operation, values } }),
});

/** The writes that a preview showed. They match in any order, once each. */
export class ShownWrites {
  private readonly byId = new Map<string, ShownWrite>();
  private readonly idsByKey = new Map<string, Set<string>>();
  private readonly idsBySource = new Map<string, Set<string>>();

  constructor(writes: ShownWrite[] = []) {
    for (const write of writes) this.add(write);
  }

  list(): ShownWrite[] {
    return [...this.byId.values()];
  }

  add(write: ShownWrite): void {
    const index = (ids: Map<string, Set<string>>, name: string): unknown =>
      ids.set(name, (ids.get(name) ?? new Set<string>()).add(write.id));
    this.byId.set(write.id, write);
    index(this.idsByKey, write.key);
    for (const source of listSources(write.open?.values)) index(this.idsBySource, source);
  }

  /** Removes and returns the shown write that this request is, if there is one. */
  take({ endpoint, values }: OperationCall): ShownWrite | undefined {
    if (this.byId.size === 0) return undefined;
    const ids = [...(this.idsByKey.get(hashRequest(endpoint.id, values)) ?? [])];
    return this.remove(ids.find((id) => !this.byId.get(id)?.isUnlisted) ?? ids[0] ?? "");
  }

  awaits(source: string): boolean {
    return this.idsBySource.has(source);
  }

  /** Puts the real value in place of a source's placeholders. A missing value fills nothing, and so matches nothing. */
  fill(source: string, value: unknown): void {
    const ids = [...(this.idsBySource.get(source) ?? [])];
    this.idsBySource.delete(source);
    for (const id of ids) {
      const write = this.remove(id);
      if (!write?.open) continue;
      const { open, ...rest } = write;
      const values = fillPlaceholders(open.values, (one, path) =>
        one === source ? valueAt(value, path) : undefined,
      );
      this.add({ ...rest, ...toShownWrite(id, open.operation, values) });
    }
  }

  private remove(id: string): ShownWrite | undefined {
    const write = this.byId.get(id);
    this.byId.delete(id);
    if (write) this.idsByKey.get(write.key)?.delete(id);
    return write;
  }
}
