import type { ErrorObject } from "ajv";
import type { Problem } from "../problem.js";
import { isRecord } from "../runtime/text/json.js";
import { FIX_SPEC, quote, SpecFaults } from "./faults.js";
import type { SpecFiles } from "./files/gather.js";
import { LIMITS } from "./files/limits.js";
import { SpecNode, toText } from "./node.js";
import { Refs, splitPointer } from "./refs.js";
import { findSchemaErrors } from "./schema-errors.js";
import { detectVersion } from "./version.js";

const NEW_IN_3_2 = new Set(
  `$self query additionalOperations querystring cookie itemSchema itemEncoding prefixEncoding encoding mediaTypes
  name summary description parent kind dataValue serializedValue deviceAuthorization oauth2MetadataUrl deprecated
  allowReserved example examples $ref`.split(/\s+/),
);
const MAX_PROBLEMS = 20;

/** Validates a spec against OpenAPI's own schema, with one problem for each kind of error. */
export async function validateSpec(files: SpecFiles): Promise<Problem[]> {
  const root = SpecNode.atRoot(files.root);
  // These faults are discarded, since reading the spec reports them.
  const faults = new SpecFaults();
  const version = detectVersion(root, faults);
  const origins = new Map<unknown, SpecNode>();
  const document = inlineFiles(root, new Refs(files, faults), origins) as Record<string, unknown>;

  const kinds = new Map<string, SpecNode[]>();
  for (const error of await findSchemaErrors(document, version)) {
    const node = nodeAt(error.instancePath, document, root, origins);
    // Reading turned an integer beyond 2^53 into text.
    if (error.keyword === "type" && /^-?\d{16,}$/.test(toText(node.value))) continue;
    const field = error.params.additionalProperty ?? error.params.unevaluatedProperty;
    if (version === "3.2" && NEW_IN_3_2.has(field ?? error.params.missingProperty ?? node.value)) continue;
    const message = field === undefined ? describe(error, node) : `${quote(field)} does not belong here`;
    const places = kinds.get(message) ?? [];
    places.push(field === undefined ? node : node.get(field));
    kinds.set(message, places);
  }
  return [...kinds].slice(0, MAX_PROBLEMS).map(([message, [first = root, ...more]]) => ({
    place: first.place,
    message: `not valid OpenAPI ${version}: ${message}${more.length > 0 ? ` (${more.length + 1} places)` : ""}.`,
    remedy: FIX_SPEC,
  }));
}

/** Copies the spec into one document. A part of another file is written out where it is first used. */
function inlineFiles(root: SpecNode, refs: Refs, origins: Map<unknown, SpecNode>): unknown {
  const used = new Set<unknown>();
  const copy = (node: SpecNode, depth: number): unknown => {
    if (typeof node.value !== "object" || node.value === null) return node.value;
    const target = node.text("$ref") && refs.find(node.get("$ref"));
    if (target && target.source !== root.source && !used.has(target.value) && depth < LIMITS.depth) {
      used.add(target.value);
      const copied = copy(target, depth + 1);
      if (!origins.has(copied)) origins.set(copied, target);
      return copied;
    }
    if (!isRecord(node.value)) return node.items().map((item) => copy(item, depth + 1));
    return Object.fromEntries(node.fields().map((field) => [field.key, copy(field, depth + 1)]));
  };
  return copy(root, 0);
}

function nodeAt(
  pointer: string,
  document: unknown,
  root: SpecNode,
  origins: Map<unknown, SpecNode>,
): SpecNode {
  let copy = new SpecNode(root.source, document);
  let node = root;
  for (const key of splitPointer(pointer.replaceAll("%", "%25"))) {
    copy = copy.get(key);
    node = (typeof copy.value === "object" && origins.get(copy.value)) || node.get(key);
  }
  return node;
}

function describe({ keyword, params, message }: ErrorObject, node: SpecNode): string {
  if (keyword === "required") return `${quote(params.missingProperty)} is missing`;
  const name = /^\d+$/.test(node.key) ? `an item of ${quote(node.parent?.key ?? "")}` : quote(node.key);
  if (keyword === "enum" || keyword === "const") return `${name} cannot be ${quote(toText(node.value))} here`;
  if (keyword === "not") return `${name} has fields that cannot go together`;
  if (keyword === "uniqueItems") return `${name} lists an item twice`;
  return `${name} ${message?.replace("NOT", "not")}`;
}
