import type { Api } from "../../openapi/api.js";
import type { Endpoint, Field } from "../../runtime/plan/endpoint.js";
import { inferOperations, type OperationInfo } from "../operations/operation-info.js";
import { getEndPlace, type PathSegment } from "../operations/path-segments.js";
import { ID_KEYS, isWordFor, splitName } from "../resources/keys.js";
import { findDescribedResources } from "../resources/references.js";
import { inferVocabulary } from "../resources/vocabulary.js";
import { extractNoun } from "../text/nouns.js";

/** An endpoint as one end of a link. */
export interface Node {
  endpoint: Endpoint;
  info: OperationInfo;
  /** Where its path ends, and where it would without its last step. */
  place: string;
  parentPlace: string;
  /** The arguments that are required or hold an ID, those in the path first and in its order. */
  slots: Slot[];
  /** The slots that say what it is aimed at: the last ID in its path, and the IDs elsewhere. */
  anchors: Slot[];
}

export interface Slot {
  argument: string;
  field: Field;
  /** Whose ID it takes. Several where the API takes any of them. */
  things: string[];
  /** Set where it is named only for its thing, perhaps by another word: `channel` for a conversation. */
  alias?: string;
  /** The step of the path that it follows. */
  step?: PathSegment;
  /** The other parts of an address such as `{owner}/{repo}`, which must come from the same place. */
  companions: Slot[];
}

export function nodesOf(api: Api, endpoints: Endpoint[]): Map<string, Node> {
  const outlines = new Map(inferOperations(api).map((info) => [info.operation.id, info]));
  const nodes = new Map<string, Node>();
  for (const endpoint of endpoints) {
    const info = outlines.get(endpoint.id);
    if (info) nodes.set(endpoint.id, nodeOf(endpoint, info, api));
  }
  return nodes;
}

function nodeOf(endpoint: Endpoint, info: OperationInfo, api: Api): Node {
  const { segments } = info.wording;
  const position = ({ field, step }: Slot): number =>
    step ? endpoint.path.indexOf(`{${field.name}}`) : endpoint.path.length;
  const slots = Object.keys(endpoint.fields)
    .map((argument) => slotOf(argument, endpoint, segments, api))
    .filter((slot) => slot !== undefined)
    .sort((a, b) => position(a) - position(b));
  const ids = slots.filter(({ things }) => things.length > 0);
  const inPath = ids.filter(({ step }) => step);
  for (const id of inPath)
    id.companions = slots.filter(({ step, things }) => step === id.step && things.length === 0);
  const anchors = inPath.slice(-1).concat(ids.filter(({ step }) => !step));
  return {
    endpoint,
    info,
    place: getEndPlace(segments),
    parentPlace: getEndPlace(segments.slice(0, -1)),
    slots,
    anchors,
  };
}

function slotOf(argument: string, endpoint: Endpoint, steps: PathSegment[], api: Api): Slot | undefined {
  const field = endpoint.fields[argument];
  const things = field ? thingsOf(field, endpoint, api) : [];
  if (!field || (!field.required && things.length === 0)) return undefined;
  const step =
    field.in === "path" ? steps.find(({ parameters }) => parameters.includes(field.name)) : undefined;
  const { noun, key } = splitName(field.name);
  const isAlias =
    key === "" && field.resource !== undefined && inferVocabulary(api).findByRole(noun) === field.resource;
  return { argument, field, things, alias: isAlias ? noun : undefined, step, companions: [] };
}

export const isNamedInPath = ({ info }: Node, resource: string): boolean =>
  info.wording.segments.some(({ words }) => isWordFor(extractNoun(words), resource));

function thingsOf(field: Field, { role }: Endpoint, api: Api): string[] {
  if (field.resource) return [field.resource];
  const { noun, key } = splitName(field.name);
  const isLoose = ID_KEYS.has(key) ? noun === "" && role !== "create" : key === "uri" || key === "urn";
  return isLoose && field.in !== "path" && field.in !== "header" ? findDescribedResources(field, api) : [];
}
