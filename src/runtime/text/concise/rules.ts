// Which fields of a record a concise result keeps.
import { isRecord, stringifyShown } from "../json.js";
import type { PathTree } from "./fields.js";
import { classifyKey, isScalar } from "./keys.js";
import { classifyLinks, isLink, type Links } from "./links.js";

/** Where a value stands in the response. */
export interface Position {
  key: string;
  inList: boolean;
  /** The value is inside a resource, so a resource found here may be only a reference to another. */
  inResource: boolean;
  /** The API's origin, if the enclosing resource gives its own URL. */
  home?: string;
  /** The enclosing resource has many fields of its own, so its lists matter less. */
  inWide?: boolean;
  keep: PathTree | undefined;
  depth: number;
}

/** Facts about a record, worked out once and used to judge each of its fields. */
export interface RecordProfile {
  links: Links;
  hasLabel: boolean;
  /** It has an ID or a name, unlike an envelope or a part of something. */
  isResource: boolean;
  /** Another resource refers to it, so its IDs, names and state are enough. */
  isMention: boolean;
  /** A named item of a list, whose long fields are there to be skimmed. */
  isSkimmed: boolean;
  /** It has many fields, and can be fetched whole. */
  isWide: boolean;
  /** The response holds nothing but URLs, so the URLs are what the caller asked for. */
  isAboutLinks: boolean;
}

/** A named, nested resource with more plain fields than this is only mentioned. */
const MOST_NESTED_FIELDS = { inList: 8, alone: 14 };
const WIDE = 24;

export function profileRecord(
  record: Record<string, unknown>,
  keys: string[],
  position: Position,
  shown: Set<string>,
): RecordProfile {
  const links = classifyLinks(record, keys, position);
  const plain = keys.filter((key) => isScalar(record[key]));
  const hasLabel = plain.some((key) => classifyKey(key).label);
  const hasId = plain.some((key) => classifyKey(key).ownId);

  const isElsewhere = (): boolean =>
    (position.inList && position.home !== undefined) ||
    (hasLabel && plain.length > MOST_NESTED_FIELDS[position.inList ? "inList" : "alone"]) ||
    shown.size === shown.add(stringifyShown(record)).size;
  const isMention =
    position.inResource && !position.keep?.whole && (links.home !== undefined || (hasId && isElsewhere()));
  const isSkimmed = position.inList && hasLabel;
  return {
    links,
    hasLabel,
    isResource: hasLabel || hasId,
    isMention,
    isSkimmed,
    isWide: links.home !== undefined && plain.length > WIDE,
    isAboutLinks: position.depth === 0 && keys.every((key) => saysNothing(key, record[key])),
  };
}

/** `keep` keeps a field and trims its value, and `whole` keeps it untouched. The others are reasons to leave it out. */
export type Verdict = "keep" | "whole" | "link" | "twin" | "detail" | "setting";

export function judgeField(key: string, record: Record<string, unknown>, profile: RecordProfile): Verdict {
  const value = record[key];
  if (profile.isAboutLinks) return "whole";
  if (profile.links.noise.has(key) || (profile.isMention && isLink(key, value))) return "link";
  if (classifyKey(key).twinId && isTwin(value, record)) return "twin";
  if (profile.isMention && !isGist(key, value, profile.hasLabel)) return "detail";
  return profile.isWide && profile.isSkimmed && isSetting(key, value) ? "setting" : "keep";
}

function saysNothing(key: string, value: unknown): boolean {
  const { id, address, decoration, aside } = classifyKey(key);
  if (isRecord(value)) return address || decoration;
  return value === null || isLink(key, value) || (id && !Array.isArray(value)) || decoration || aside;
}

/** A GraphQL copy of the ID has mixed case or a `gid:` scheme, unlike the `node_id` of a cluster's node. */
const isTwin = (value: unknown, record: Record<string, unknown>): boolean =>
  typeof value === "string" &&
  /^gid:|^(?=.*[a-z])(?=.*[A-Z])[\w+/=-]{12,}$/.test(value) &&
  isScalar(record.id ?? record.sha ?? record.key);

function isGist(key: string, value: unknown, hasLabel: boolean): boolean {
  const { id, label, gist } = classifyKey(key);
  if (typeof value === "object") return id && Array.isArray(value);
  return id || label || gist || (!hasLabel && /^(?:description|body|content|type)$/.test(key));
}

/** A feature's switch, or a block that holds nothing but switches. */
function isSetting(key: string, value: unknown): boolean {
  if (typeof value === "boolean") return classifyKey(key).setting;
  const isSwitch = (part: unknown, depth: number): boolean =>
    isRecord(part) && depth < 3
      ? Object.values(part).every((inner) => isSwitch(inner, depth + 1))
      : typeof part === "boolean" || part === "enabled" || part === "disabled";
  return isRecord(value) && isSwitch(value, 0);
}
