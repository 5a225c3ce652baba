import { classifyLabel } from "../labels.js";
import { words } from "../words.js";

/** What a key's name says of its value. Each pattern is matched against the name in snake case. */
const TRAITS = {
  /** The record's own ID. */
  ownId: /^(?:id|uid|uuid|guid|sid|gid|sha|key|slug)$/,
  /** Any ID, its own or another resource's. */
  id: /(?:^|_)(?:ids?|uid|uuid|guid|sid|gid|sha|arn)$|^(?:key|slug|number|code|ref|iid|sku)$/,
  /** A second ID for the same record, for the API's GraphQL twin. */
  twinId: /(?:^|_)(?:node|global|graphql(?:_api)?)_id$/,
  /** Worth keeping even where a resource is only mentioned. */
  gist: /^(?:state|status|email(?:_address)?|message|text|value|role|quantity|currency|(?:unit_)?amount|price|total)$/,
  /** Switches a feature on or off. */
  setting: /^(?:has|can|allow|allows|enable|supports)_/,
  /** Holds the content of its parent, not another resource. */
  wrapper: /^(?:data|result|results|payload|response|item|items|record|records)$/,
  self: /^(?:self|href|self_(?:link|url|uri)|api_url|resource_ur[il])$/,
  /** Named as an address, so that a bare path counts as one too. */
  address: /(?:^|_)(?:ur[il]s?|hrefs?|links?|self)$/,
  /** A page for people. */
  page: /^(?:(?:html|web|web_view|view|browse|external|permalink)_(?:urls?|link)|permalink|homepage|website)$/,
  /** An address that is the point of its record. */
  wanted:
    /(?:^|_)(?:download|upload|signed|presigned|checkout|redirect|callback|webhook|join|invite|share|hosted|receipt|pdf|target|location|authorization|approve|verification)(?:_|$)/,
  /** A field that only accompanies a URL, such as its expiry time. */
  aside: /^(?:ok|success|width|height|expires(?:_\w+)?)$/,
  decoration: /(?:^|_)(?:avatar|gravatar|icon|favicon|thumb|thumbnail|badge|logo)s?(?:_|$)|^images?_\d+$/,
  picture: /(?:^|_)(?:image|picture|photo)s?$/,
};

export type Traits = Record<keyof typeof TRAITS | "label", boolean>;

const SHORT_LABELS = ["name", "heading", "handle", "namePart"];

const MAX_REMEMBERED = 5000;
const remembered = new Map<string, Traits>();

export function classifyKey(key: string): Traits {
  const known = remembered.get(key);
  if (known) return known;
  // The keys of a map are data, and would fill the memory.
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  const name = words(key.slice(0, 80)).join("_");
  const traits = Object.fromEntries(
    Object.entries(TRAITS).map(([trait, pattern]) => [trait, pattern.test(name)]),
  ) as Traits;
  traits.label = SHORT_LABELS.includes(classifyLabel(name)?.kind ?? "");
  remembered.set(key, traits);
  return traits;
}

export const isScalar = (value: unknown): boolean =>
  typeof value !== "object" && value !== undefined && value !== "";
