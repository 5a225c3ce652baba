import type { Hint } from "../../failure.js";
import type { ApiResponse } from "../../http/client.js";
import type { Endpoint, Link, LinkSource, Values } from "../../plan/endpoint.js";
import type { Schemas } from "../../plan/schema.js";
import { matchTemplate } from "../../plan/uri-template.js";
import { isRecord, own, valueAt } from "../../text/json.js";
import { buildCall, getReach } from "../arguments/build-call.js";
import { takesList } from "../arguments/check.js";
import type { OperationCall } from "../context/exchange.js";
import type { CallContext } from "../context/invocation.js";

type Source = OperationCall & { response?: ApiResponse };

/** The inferred calls that can follow a request, with real values, best first. */
export async function linkedHints(
  context: CallContext,
  source: Source,
  on: Link["on"],
  isWanted: (target: Endpoint) => boolean = () => true,
): Promise<Hint[]> {
  const { registry, permissions } = context;
  const links = source.endpoint.links?.filter((link) => link.on === on) ?? [];
  const hasCatalog = permissions.tools.some(({ catalog }) => catalog === "run");
  if (hasCatalog && links.length > 0) await registry.openCatalog();
  return links.flatMap((link) => {
    const target = registry.find(link.operation);
    const values =
      target && target.risk !== "destructive" && isWanted(target)
        ? fill(link, target, source, registry.schemas)
        : undefined;
    const call = target && values && buildCall(getReach(context), target, values);
    return call ? [{ ...call, why: call.why ?? link.why }] : [];
  });
}

/** The read that a `Location` header points at, whether or not the spec mentions it. */
export async function locationHint(
  context: CallContext,
  { headers }: ApiResponse,
  why: string,
): Promise<Hint[]> {
  const location = headers.location ?? headers["operation-location"] ?? headers["content-location"];
  if (location === undefined) return [];
  await context.registry.openCatalog();
  const literalLength = ({ path }: Endpoint): number => path.replace(/\{[^}]*\}/g, "").length;
  const reads = context.registry.all().filter(({ method, risk }) => method === "GET" && risk === "read");
  for (const target of reads.sort((a, b) => literalLength(b) - literalLength(a))) {
    const values = valuesInUrl(target, location);
    if (!values) continue;
    const call = buildCall(getReach(context), target, values);
    return call ? [{ ...call, why }] : [];
  }
  return [];
}

function fill(link: Link, target: Endpoint, source: Source, schemas: Schemas): Values | undefined {
  const values: Values = {};
  for (const [name, from] of Object.entries(link.with)) {
    const value = read(from, name, target, source);
    const field = own(target.fields, name);
    if (field && value !== undefined && value !== null && value !== "") {
      values[name] = takesList(field.schema, schemas) ? [value].flat() : value;
    } else if (!("request" in from) || field?.required) return undefined;
  }
  return Object.keys(values).length > 0 || Object.keys(link.with).length === 0 ? values : undefined;
}

function read(from: LinkSource, name: string, target: Endpoint, { values, response }: Source): unknown {
  if ("value" in from) return from.value;
  if ("request" in from) return own(values, from.request);
  if ("answer" in from) {
    const inside = (data: unknown): unknown =>
      from.answer.reduce((part, key) => valueAt(firstOf(part, key), [key]), data);
    // Where the spec is silent, an answer may wrap its thing unannounced.
    return (
      inside(response?.data) ??
      (isRecord(response?.data) && "data" in response.data ? inside(response.data.data) : undefined)
    );
  }
  const header = own(response?.headers, from.header);
  return header?.includes("/") ? valuesInUrl(target, header)?.[name] : header;
}

const firstOf = (part: unknown, key: string): unknown =>
  Array.isArray(part) && !/^\d+$/.test(key) ? part.find((item) => item !== null) : part;

function valuesInUrl({ path, fields }: Endpoint, url: string): Values | undefined {
  const found = matchTemplate(path, url.replace(/[?#].*/, ""), true);
  const inPath = Object.entries(fields).filter(([, field]) => field.in === "path");
  return found && Object.fromEntries(inPath.map(([argument, { name }]) => [argument, found[name]]));
}
