import { isRecord, mapValues, put } from "../json.js";
import { shorten } from "../words.js";
import { alignRows } from "./align.js";
import { addDecodedText } from "./decode.js";
import { buildPathTree, type PathTree, pickFields } from "./fields.js";
import { classifyKey } from "./keys.js";
import { trimLinkBlock } from "./links.js";
import { judgeField, type Position, profileRecord, type RecordProfile } from "./rules.js";

export interface ConciseOptions {
  /** Dotted paths: exactly these fields are kept. */
  fields?: string[];
  /** Dotted paths within an item, which are kept whatever the rules say. */
  keep?: string[];
}

interface Walk {
  keep: PathTree | undefined;
  /** The nested resources shown in full so far, as JSON. */
  shown: Set<string>;
  /** The trimmed records of resources that are only mentioned. */
  mentions: WeakSet<object>;
  /** What was left out, most notable first. */
  omitted: Record<"cut" | "setting" | "detail" | "link" | "twin", Set<string>>;
}

const LONGEST_TEXT_IN_LIST = 400;
const MOST_VALUES_IN_LIST = 25;
/** An object with more fields than this is a map, whose keys are data and whose values are items. */
const MOST_FIELDS = 500;
const MAX_DEPTH = 64;

/**
 * A response without its nulls, link noise and the details of resources that it only mentions.
 * The rows of a list keep the same fields. It needs no schema. `omitted` names what was left out and was not empty.
 */
export function concise(
  data: unknown,
  { fields, keep = [] }: ConciseOptions = {},
): { data: unknown; omitted: string[] } {
  if (fields) {
    const omitted = new Set<string>();
    const picked = pickFields(data, buildPathTree([...fields, ...keep]), omitted);
    return { data: alignRows(picked, data, new WeakSet()), omitted: [...omitted] };
  }
  const walk: Walk = {
    keep: keep.length > 0 ? buildPathTree(keep) : undefined,
    shown: new Set(),
    mentions: new WeakSet(),
    omitted: { cut: new Set(), setting: new Set(), detail: new Set(), link: new Set(), twin: new Set() },
  };
  const trimmed = trim(data, { key: "", inList: false, inResource: false, keep: walk.keep, depth: 0 }, walk);
  // If trimming would leave nothing, the response is returned whole.
  if (trimmed === undefined) return { data, omitted: [] };
  const { cut, detail, setting, link, twin } = walk.omitted;
  const omitted = [
    ...Array.from(cut, (key) => `the end of ${key}`),
    ...(detail.size > 0 ? [`details (${firstFew([...detail])})`] : []),
    ...setting,
    ...link,
    ...twin,
  ];
  return { data: addDecodedText(alignRows(trimmed, data, walk.mentions)), omitted };
}

const firstFew = (keys: string[]): string => (keys.length > 3 ? [...keys.slice(0, 3), "…"] : keys).join(", ");

/** Undefined where nothing is left. */
function trim(value: unknown, position: Position, walk: Walk): unknown {
  if (typeof value !== "object" || value === null || position.depth > MAX_DEPTH) return value;
  // A handler may give a date, or another value that writes itself.
  if ("toJSON" in value && typeof value.toJSON === "function") return value;
  if (isRecord(value)) {
    const keys = Object.keys(value);
    if (keys.length <= MOST_FIELDS) return trimRecord(value, keys, position, walk);
  }
  // The items of a lone resource's collection, such as an order's lines, are resources in their own right.
  const inner = {
    ...position,
    inList: true,
    inResource: position.inResource && (position.inList || !!position.inWide),
    depth: position.depth + 1,
  };
  const trimItem = (item: unknown): unknown => trim(item, inner, walk) ?? item;
  return isRecord(value) ? mapValues(value, trimItem) : (value as unknown[]).map(trimItem);
}

function trimRecord(
  record: Record<string, unknown>,
  keys: string[],
  position: Position,
  walk: Walk,
): unknown {
  const profile = profileRecord(record, keys, position, walk.shown);
  const keep = position.inResource ? position.keep : (position.keep ?? walk.keep);
  const kept: Record<string, unknown> = {};
  let isEmpty = true;
  for (const key of keys) {
    const value = record[key];
    if (value === null || value === undefined || value === "") continue;
    const wanted = keep?.below.get(key);
    const verdict = wanted ? "whole" : judgeField(key, record, profile);
    if (verdict !== "keep" && verdict !== "whole") {
      walk.omitted[verdict].add(
        { link: "links", detail: position.key, setting: "settings", twin: key }[verdict],
      );
      continue;
    }
    const part =
      typeof value === "object"
        ? trimPart(value, descend(key, wanted, profile, position), verdict, profile, walk)
        : trimText(key, value, verdict === "keep" && profile.isSkimmed, walk);
    if (part === undefined) continue;
    isEmpty = false;
    put(kept, key, part);
  }
  if (profile.isMention) walk.mentions.add(kept);
  return isEmpty ? undefined : kept;
}

function descend(key: string, keep: PathTree | undefined, profile: RecordProfile, outer: Position): Position {
  const isContent = !outer.inList && classifyKey(key).wrapper;
  const inResource = outer.inResource || (profile.isResource && !isContent);
  const home = inResource ? (profile.links.home ?? outer.home) : undefined;
  return {
    key,
    keep,
    inList: outer.inList,
    inResource,
    inWide: profile.isWide && !keep,
    home,
    depth: outer.depth + 1,
  };
}

/** A list or an object that is a field of a record. */
function trimPart(
  part: object,
  position: Position,
  verdict: "keep" | "whole",
  owner: RecordProfile,
  walk: Walk,
): unknown {
  if (verdict === "whole") return position.keep ? (trim(part, position, walk) ?? part) : part;
  const { key } = position;
  const wanted = trimLinkBlock(key, part, owner.isSkimmed);
  if (wanted) {
    if (Object.keys(wanted).length < Object.keys(part).length) walk.omitted.link.add("links");
    return Object.keys(wanted).length > 0 ? wanted : undefined;
  }
  const isLong = Array.isArray(part) && part.length > MOST_VALUES_IN_LIST && typeof part[0] === "string";
  if (isLong && owner.isSkimmed && !classifyKey(key).id) {
    walk.omitted.cut.add(key);
    return [...part.slice(0, 5), `… ${part.length - 5} more`];
  }
  // An object that held only links is kept as `{}`, since its presence is information.
  const hadLinks = (): boolean =>
    Object.values(part).some((value) => typeof value === "string" && value !== "");
  return trim(part, position, walk) ?? (hadLinks() ? {} : undefined);
}

/** Only prose is cut, since half a key or half an address is no use. */
function trimText(key: string, value: unknown, isSkimmed: boolean, walk: Walk): unknown {
  if (!isSkimmed || typeof value !== "string" || value.length <= LONGEST_TEXT_IN_LIST) return value;
  if (!/\s|[^ -~]/.test(value)) return value;
  walk.omitted.cut.add(key);
  return shorten(value, LONGEST_TEXT_IN_LIST);
}
