import type { Endpoint, Values } from "../../plan/endpoint.js";
import { countTokens } from "../../text/count-tokens.js";
import { defined, isRecord, mapValues, own, pickBy, stringifyShown } from "../../text/json.js";
import { shorten } from "../../text/words.js";
import type { Invocation } from "../context/invocation.js";

/** Held writes of one operation that are sent on the same condition. */
export interface ShownGroup {
  action: string;
  endpoint: Endpoint;
  condition?: string;
  writes: {
    /** Placeholders are already put in words. */
    values: Values;
    isExact: boolean;
    target: string;
    /** The name of the resource that it is aimed at, if known. */
    name?: string;
  }[];
}

const MAX_SHOWN_SINGLY = 5;
/** A result that is too large keeps this much of its `data` whole, so its own cap never cuts a request out. */
const MAX_TOKENS = 11_000;
/** A longer text is taken to be too large without counting its tokens. */
const MAX_LENGTH = MAX_TOKENS * 6;
/** The longest text and the longest list that are shown whole. Each pair is tried in turn until the preview fits. */
const LIMITS = [
  [400, Infinity],
  [60, Infinity],
  [60, 500],
  [60, 50],
  [30, 10],
] as const;

/** Shows as many of the `total` writes as fit. `groupFirst` gives the first so many of them. */
export async function showRequests(
  call: Invocation,
  total: number,
  groupFirst: (count: number) => ShownGroup[],
): Promise<{ requests: Values[]; listedCount: number }> {
  for (let listedCount = total; ; ) {
    const { requests, fullness } = await abridgeToFit(await showGroups(call, groupFirst(listedCount)));
    if (fullness <= 1 || listedCount <= 1) return { requests, listedCount };
    listedCount = Math.max(1, Math.floor((listedCount / fullness) * 0.95));
  }
}

/** Many alike become one entry, with a count and a list of what differs. */
const showGroups = (call: Invocation, groups: ShownGroup[]): Promise<Values[]> =>
  Promise.all(
    groups.flatMap((group): (Values | Promise<Values>)[] =>
      group.writes.length > MAX_SHOWN_SINGLY
        ? [showAlike(group)]
        : group.writes.map((write) => showOne(call, group, write)),
    ),
  );

/** `fullness` is the share of the room that the requests take. It is above 1 if even the shortest form is too large. */
async function abridgeToFit(entries: Values[]): Promise<{ requests: Values[]; fullness: number }> {
  let [requests, fullness] = [entries, Infinity];
  for (const [maxText, maxItems] of LIMITS) {
    const abridgePart = (part: unknown, key: string): unknown => {
      // Each item of `each` is a request, so that list is never cut.
      if (key === "each") return (part as unknown[]).map((one) => abridge(one, maxText, maxItems));
      // The URL says what a request is aimed at, so it is shortened only where it holds a long query.
      return abridge(part, key === "url" ? maxText * 10 : maxText, maxItems);
    };
    requests = entries.map((entry) => mapValues(entry, abridgePart));
    fullness = await measureFullness(stringifyShown(requests));
    if (fullness <= 1) break;
  }
  return { requests, fullness };
}

async function measureFullness(text: string): Promise<number> {
  if (text.length > MAX_LENGTH) return text.length / MAX_LENGTH;
  // No token is shorter than a byte, so a short text does not need the tokenizer.
  const bytes = Buffer.byteLength(text);
  return (bytes <= MAX_TOKENS ? bytes : await countTokens(text)) / MAX_TOKENS;
}

async function showOne(
  { client }: Invocation,
  { endpoint, condition }: ShownGroup,
  { values, isExact }: ShownGroup["writes"][number],
): Promise<Values> {
  const { id: operation, method, path } = endpoint;
  const unbuilt = { method, path, arguments: values };
  if (!isExact) return defined({ operation, ...unbuilt, note: "Depends on an earlier write.", condition });
  const request = await client.preview(endpoint, values).catch((error) => {
    // A write that may never be sent must not fail the preview.
    if (condition === undefined) throw error;
    return unbuilt;
  });
  return defined({ operation, ...request, condition });
}

function showAlike({ endpoint: { id, method, path }, condition, writes }: ShownGroup): Values {
  const shared = pickBy(writes[0]?.values ?? {}, (value, name) => {
    const text = stringifyShown(value);
    return writes.every(({ values }) => stringifyShown(own(values, name)) === text);
  });
  const each = writes.map(({ values, name }) =>
    defined({ ...pickBy(values, (_, key) => !Object.hasOwn(shared, key)), "(name)": name }),
  );
  return defined({ operation: id, method, path, count: writes.length, arguments: shared, each, condition });
}

/** Shortens long texts and long lists, and says by how much. No field is dropped. */
export function abridge(value: unknown, maxText: number, maxItems: number): unknown {
  if (typeof value === "string" && value.length > maxText + 30)
    return `${shorten(value, maxText)} (${value.length - maxText} more characters)`;
  if (isRecord(value)) return mapValues(value, (part) => abridge(part, maxText, maxItems));
  if (!Array.isArray(value)) return value;
  const items = value.slice(0, maxItems).map((item) => abridge(item, maxText, maxItems));
  return value.length > maxItems ? [...items, `… (${value.length - maxItems} more items)`] : items;
}
