// Which fields of a record a concise result keeps.
import { isRecord, stringifyShown } from "../json.js";
import type { Paths } from "./fields.js";
import { isScalar, traitsOf } from "./keys.js";
import { isLink, type Links, linksOf } from "./links.js";

/** Where a value stands in the answer. */
export interface Spot {
  key: string;
  inList: boolean;
  /** Inside a thing, so that another thing here may be only a mention. */
  inThing: boolean;
  /** Where the API lives, if the thing around it can be fetched by itself. */
  home?: string;
  /** The thing around it has many fields of its own, so its lists are an aside. */
  inWide?: boolean;
  keep: Paths | undefined;
  depth: number;
}

/** What a record is, judged once for all its fields. */
export interface Outline {
  links: Links;
  hasLabel: boolean;
  /** It has an ID or a name, unlike an envelope or a part of something. */
  isThing: boolean;
  /** Another thing refers to it, so its IDs, names and state are enough. */
  isMention: boolean;
  /** A named item of a list, whose long fields are there to be skimmed. */
  isSkimmed: boolean;
  /** It has many fields, and can be fetched whole. */
  isWide: boolean;
  /** The answer has nothing to tell but addresses, so they are what was asked for. */
  isAboutLinks: boolean;
}

/** A named, nested thing with more plain fields than this is only mentioned. */
const MOST_NESTED_FIELDS = { inList: 8, alone: 14 };
const WIDE = 24;

export function outlineOf(
  record: Record<string, unknown>,
  keys: string[],
  spot: Spot,
  shown: Set<string>,
): Outline {
  const links = linksOf(record, keys, spot);
  const plain = keys.filter((key) => isScalar(record[key]));
  const hasLabel = plain.some((key) => traitsOf(key).label);
  const hasId = plain.some((key) => traitsOf(key).ownId);

  const isElsewhere = (): boolean =>
    (spot.inList && spot.home !== undefined) ||
    (hasLabel && plain.length > MOST_NESTED_FIELDS[spot.inList ? "inList" : "alone"]) ||
    shown.size === shown.add(stringifyShown(record)).size;
  const isMention =
    spot.inThing && !spot.keep?.whole && (links.home !== undefined || (hasId && isElsewhere()));
  const isSkimmed = spot.inList && hasLabel;
  return {
    links,
    hasLabel,
    isThing: hasLabel || hasId,
    isMention,
    isSkimmed,
    isWide: links.home !== undefined && plain.length > WIDE,
    isAboutLinks: spot.depth === 0 && keys.every((key) => saysNothing(key, record[key])),
  };
}

/** Kept and trimmed in its turn, kept whole, or why it is left out. */
export type Verdict = "keep" | "whole" | "link" | "twin" | "detail" | "setting";

export function verdictOn(key: string, record: Record<string, unknown>, outline: Outline): Verdict {
  const value = record[key];
  if (outline.isAboutLinks) return "whole";
  if (outline.links.noise.has(key) || (outline.isMention && isLink(key, value))) return "link";
  if (traitsOf(key).twinId && isTwin(value, record)) return "twin";
  if (outline.isMention && !isGist(key, value, outline.hasLabel)) return "detail";
  return outline.isWide && outline.isSkimmed && isSetting(key, value) ? "setting" : "keep";
}

function saysNothing(key: string, value: unknown): boolean {
  const { id, address, decoration, aside } = traitsOf(key);
  if (isRecord(value)) return address || decoration;
  return value === null || isLink(key, value) || (id && !Array.isArray(value)) || decoration || aside;
}

/** Mixed case or a scheme tells an encoded copy of the ID from the ID of some machine called a node. */
const isTwin = (value: unknown, record: Record<string, unknown>): boolean =>
  typeof value === "string" &&
  /^gid:|^(?=.*[a-z])(?=.*[A-Z])[\w+/=-]{12,}$/.test(value) &&
  isScalar(record.id ?? record.sha ?? record.key);

function isGist(key: string, value: unknown, hasLabel: boolean): boolean {
  const { id, label, gist } = traitsOf(key);
  if (typeof value === "object") return id && Array.isArray(value);
  return id || label || gist || (!hasLabel && /^(?:description|body|content|type)$/.test(key));
}

/** A feature's switch, or a block that holds nothing but switches. */
function isSetting(key: string, value: unknown): boolean {
  if (typeof value === "boolean") return traitsOf(key).setting;
  const isSwitch = (part: unknown, depth: number): boolean =>
    isRecord(part) && depth < 3
      ? Object.values(part).every((inner) => isSwitch(inner, depth + 1))
      : typeof part === "boolean" || part === "enabled" || part === "disabled";
  return isRecord(value) && isSwitch(value, 0);
}
