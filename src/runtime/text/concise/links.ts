// Separates URLs that only point to other parts of the API from those that a person or a next step needs.
import { isRecord } from "../json.js";
import { classifyKey, isScalar } from "./keys.js";

const ABSOLUTE = /^(?:(?:https?|git|ssh):\/\/|git[@:])\S+$/;
const API_LIKE = /^\/|^https?:\/\/api[.-]|\/(?:api|rest|v\d+)\//;
const TEMPLATE = /\{[^{}]+\}/;
/** In a record with more URLs than this, the URLs only index its related resources. */
const MOST_ADDRESSES = 3;

type Link = [key: string, url: string];

export function isLink(key: string, value: unknown): value is string {
  if (typeof value !== "string") return false;
  return value.startsWith("/") ? classifyKey(key).address : value.length > 10 && ABSOLUTE.test(value);
}

export interface Links {
  /** The keys whose addresses are noise. */
  noise: Set<string>;
  /** The API's origin, if the record gives its own URL and so can be fetched by itself. */
  home?: string;
}

const NO_LINKS: Links = { noise: new Set() };

/** The last argument tells where the record stands, and the `home` of the resource that holds it. */
export function classifyLinks(
  record: Record<string, unknown>,
  keys: string[],
  { home: outerHome, inList }: { home?: string; inList: boolean },
): Links {
  const links: Link[] = [];
  for (const key of keys) {
    const value = record[key];
    if (isLink(key, value)) links.push([key, value]);
  }
  if (links.length === 0) return NO_LINKS;

  const self = links.find(([key, url]) => isSelf(key, url, record, links))?.[1];
  const home = self?.slice(0, self.startsWith("/") ? 1 : `${self}/`.indexOf("/", 8) + 1);
  const api = home ?? outerHome;
  // A resource that can be fetched keeps the URL of its web page only when it is shown by itself.
  const keepsPage = !(inList ? api : outerHome);
  const noise = new Set<string>();
  const others: string[] = [];
  for (const [key, url] of links) {
    const { decoration, page, wanted, address } = classifyKey(key);
    const isInApi = !!api && url.startsWith(api) && (API_LIKE.test(url) || `${url}/`.startsWith(`${self}/`));
    const isTemplate = address && !!api && TEMPLATE.test(url);
    const isRelation = address && !page && !wanted;
    if (decoration || isTemplate || (page && !keepsPage) || (isRelation && isInApi)) noise.add(key);
    else if (isRelation && key !== "url") others.push(key);
  }
  const isDirectory = links.length > MOST_ADDRESSES && (!!api || keys.some((key) => classifyKey(key).ownId));
  return { noise: isDirectory ? new Set([...noise, ...others]) : noise, home };
}

/** `url` may as well be a webhook's target or a short link, so it must end in the record's ID and look like the API. */
function isSelf(key: string, url: string, record: Record<string, unknown>, links: Link[]): boolean {
  const isNamedSo = classifyKey(key).self;
  if (!isNamedSo && key !== "url" && key !== "uri") return false;
  const names = Object.keys(record).filter((field) => {
    const { id, label } = classifyKey(field);
    return (id || label) && isScalar(record[field]);
  });
  // Without an ID, the address is the ID.
  if (!names.some((field) => classifyKey(field).id)) return false;
  if (isNamedSo) return true;
  const path = url.replace(/(?:\.json|\/)?(?:\?.*)?$/, "");
  const isExtended = links.some(([, other]) => other.startsWith(`${path}/`));
  return isExtended || (API_LIKE.test(url) && names.some((field) => path.endsWith(`/${record[field]}`)));
}

/** A block such as HAL's `_links`, cut down to the addresses that are wanted. Undefined for any other value. */
export function trimLinkBlock(key: string, block: object, isSkimmed: boolean): object | undefined {
  const { address, page, picture, decoration } = classifyKey(key);
  const isDecoration = decoration || (picture && isSkimmed);
  // A plain list of addresses, such as `redirect_uris`, is data.
  const isRelations = Array.isArray(block) ? block[0]?.rel : /links$/i.test(key) || "self" in block;
  if (!isDecoration && (!address || page || !isRelations)) return undefined;
  const entries = Object.entries(block).filter(([, entry]) => entry !== null);
  const relations = entries.map(([name, entry]) => findRelation(name, entry));
  if (entries.length === 0 || relations.includes(undefined)) return undefined;
  const wanted = entries.filter((_, index) => {
    const relation = classifyKey(relations[index] ?? "");
    return !isDecoration && (relation.wanted || relation.page);
  });
  return Array.isArray(block) ? wanted.map(([, entry]) => entry) : Object.fromEntries(wanted);
}

/** The relation that an entry of a block of links stands for. */
function findRelation(name: string, entry: unknown): string | undefined {
  if (Array.isArray(entry))
    return entry.every((one) => isRecord(one) && findRelation(name, one)) ? name : undefined;
  if (!isRecord(entry)) return isLink("url", entry) ? name : undefined;
  if (entry.id !== undefined || !isLink("url", entry.href ?? entry.url)) return undefined;
  return typeof entry.rel === "string" ? entry.rel : name;
}
