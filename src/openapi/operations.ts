import { isRecord } from "../runtime/text/json.js";
import type { Operation } from "./api.js";
import { readBody } from "./bodies.js";
import type { OperationIds } from "./links.js";
import type { SpecNode } from "./node.js";
import { collectParameters, createParameterReader, type ParameterReader } from "./parameters.js";
import { matchTemplate } from "./path-template.js";
import type { ReadContext } from "./read-context.js";
import { createResponseReader } from "./responses.js";
import { readRequirements, type Schemes } from "./security.js";
import { readBaseUrl } from "./servers.js";

const METHOD = /^(?:get|put|post|delete|options|head|patch|trace|query)$/i;
const PATH_ITEM_FIELD = /^(?:x-.*|\$ref|summary|description|servers|parameters|additionalOperations)$/;

interface DeclaredOperation {
  method: string;
  /** The entry of `paths`, whose key is the path. */
  entry: SpecNode;
  /** The path item, followed by the path items that its `$ref` chain leads to. */
  items: SpecNode[];
  node: SpecNode;
}

export function readOperations(baseUrl: string, schemes: Schemes, context: ReadContext): Operation[] {
  const { root, refs } = context;
  const declared = ["paths", "x-ms-paths"]
    .flatMap((key) => refs.follow(root.get(key)).fields())
    .filter(({ key }) => !key.startsWith("x-"))
    .flatMap((entry) => listDeclaredOperations(entry, context));

  const ids: OperationIds = new Map();
  const taken = new Set<string>();
  const readParameter = createParameterReader(context);
  const read = declared.map((one) => {
    const operation = readRequest(one, baseUrl, schemes, readParameter, context);
    operation.id = claimUniqueId(operation, one.node, taken, context);
    for (const name of [operation.id, one.node.value]) if (!ids.has(name)) ids.set(name, operation.id);
    return { operation, node: one.node };
  });
  // Responses come last, since their links name other operations.
  const readResponses = createResponseReader(ids, context);
  for (const { operation, node } of read) operation.responses = readResponses(node);
  return read.map(({ operation }) => operation);
}

function listDeclaredOperations(entry: SpecNode, { refs, faults }: ReadContext): DeclaredOperation[] {
  const items = [entry];
  for (let item: SpecNode | undefined = entry; item?.text("$ref"); ) {
    item = refs.target(item.get("$ref"));
    if (items.some(({ value }) => value === item?.value)) item = undefined;
    if (item) items.push(item);
    else faults.note("operation", entry);
  }
  if (entry.exists && !isRecord(entry.value)) faults.note("operation", entry);

  const byMethod = new Map<string, DeclaredOperation>();
  const add = (method: string, listed: SpecNode): void => {
    const node = refs.follow(listed);
    // `get:` with nothing after it is still an operation.
    const isReadable = (isRecord(node.value) || node.value === null) && /^[\w-]+$/.test(method);
    if (!isReadable) faults.note("operation", listed, `${method} ${entry.key}`);
    else if (!byMethod.has(method)) byMethod.set(method, { method, entry, items, node });
  };
  for (const item of items) {
    for (const field of item.fields()) {
      if (METHOD.test(field.key)) add(field.key.toUpperCase(), field);
      else if (!PATH_ITEM_FIELD.test(field.key) && (field.raw("responses") ?? field.raw("operationId"))) {
        faults.note("operation", field, `${field.key} ${entry.key}`);
      }
    }
    for (const field of item.get("additionalOperations").fields()) add(field.key.toUpperCase(), field);
  }
  return [...byMethod.values()];
}

function readRequest(
  declared: DeclaredOperation,
  baseUrl: string,
  schemes: Schemes,
  readParameter: ParameterReader,
  context: ReadContext,
): Operation {
  const { method, entry, items, node } = declared;
  const owners = [node, ...items];
  const parameterNodes = collectParameters(owners.toReversed(), context);
  const parameters = parameterNodes.flatMap((parameter) => readParameter(parameter) ?? []);
  const server = owners.map((owner) => readBaseUrl(owner, context)).find((url) => url !== undefined);
  const body = readBody(node, parameterNodes, context);
  // The path item's summary and description are used only if the operation has neither.
  const described = owners.find((owner) => owner.text("summary") || owner.text("description")) ?? node;
  return {
    id: node.text("operationId").trim(),
    method,
    ...matchTemplate(entry, parameters, context),
    summary: described.text("summary"),
    description: described.text("description"),
    tags: node.texts("tags"),
    deprecated: node.flag("deprecated") === true,
    ...(server !== undefined && server !== baseUrl && { baseUrl: server }),
    ...(body && { body }),
    responses: [],
    security: readRequirements(node, schemes, context),
  };
}

function claimUniqueId(
  { id, method, path }: Operation,
  node: SpecNode,
  taken: Set<string>,
  context: ReadContext,
): string {
  if (taken.has(id)) context.faults.note("repeatedId", node.get("operationId"), id);
  let unique = id && !taken.has(id) ? id : `${method} ${path}`;
  for (let count = 2; taken.has(unique); count++) unique = `${method} ${path}#${count}`;
  taken.add(unique);
  return unique;
}
