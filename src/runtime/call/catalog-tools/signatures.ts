import { printCallee } from "../../catalog/signatures/quote.js";
import { type Callable, printSignatures, printWholeResponse } from "../../catalog/signatures/signature.js";
import type { Endpoint, Values } from "../../plan/endpoint.js";
import type { OperationDocs } from "../../plan/plan.js";
import { requiredNames } from "../../plan/route.js";
import { defined, own } from "../../text/json.js";
import { shorten } from "../../text/words.js";
import type { CallContext, Reply } from "../context/invocation.js";
import { findByName, findOperations } from "./find.js";
import { findCatalogWay, findWay, listWayParameters, type Way } from "./way.js";

const MAX_RUNNERS_UP = 4;
const MAX_OPTIONAL = 3;
const MAX_SUMMARY_LENGTH = 120;
const MAX_RUNNERS_UP_LENGTH = 220;

/** The result of `queries`: for each, the signature of its best match, and the names of the runners-up. */
export async function describeQueries(context: CallContext, queries: string[]): Promise<Reply> {
  const docs = await readDocs(context);
  const matches: { query: string; best?: Endpoint; others: Endpoint[] }[] = [];
  for (const query of queries) {
    const named = findByName(context, query);
    const [best, ...others] =
      named && chooseWay(context, named) ? [named] : await findOperations(context, query);
    matches.push({ query, best, others });
  }
  const endpoints = [...new Set(matches.flatMap(({ best }) => best ?? []))];
  const { signatures, types } = printSignatures(
    endpoints.map((endpoint) => toCallable(context, endpoint, docs)),
    { request: context.registry.schemas, response: docs.schemas },
  );
  const operations = matches.map(({ query, best, others }, at): Values => {
    const asked = query === best?.id ? undefined : shorten(query, 60);
    if (!best) return { query: asked, problem: "No operation matches. Try other words: a verb and a noun." };
    const runnersUp = listRunnersUp(
      context,
      others.filter((other) => !endpoints.includes(other)),
    );
    if (matches.findIndex((match) => match.best === best) < at)
      return defined({ query: asked, sameAs: best.id, others: runnersUp });
    const { tool, route, with: selector } = chooseWay(context, best) as Way;
    return defined({
      query: asked,
      summary: shorten(best.summary, MAX_SUMMARY_LENGTH),
      tool,
      with: selector,
      signature: signatures[endpoints.indexOf(best)],
      paged: !route && best.paging ? true : undefined,
      others: runnersUp,
    });
  });
  const takesScripts = context.permissions.tools.some(({ withoutScripts }) => withoutScripts);
  const usage = takesScripts
    ? "Call these in a script of the riskiest tool named; read a paged one with all(name, args)."
    : "For api.name(args), give its tool the name as operation and the args as arguments.";
  return {
    summary: `${usage} /* +n */ and … mark cuts; query with a name gives the whole.`,
    data: defined({ operations, types: types.length > 0 ? types.join("; ") : undefined }),
  };
}

/** One operation's signature with its types, for an error to teach. */
export async function describeSignature(context: CallContext, endpoint: Endpoint): Promise<string> {
  const docs = await readDocs(context);
  const schemas = { request: context.registry.schemas, response: docs.schemas };
  const { signatures, types } = printSignatures(
    [{ ...toCallable(context, endpoint, docs), isWrite: true }],
    schemas,
  );
  return [...signatures, ...types].join("; ");
}

export async function describeResponse(context: CallContext, endpoint: Endpoint): Promise<string> {
  const docs = await readDocs(context);
  return printWholeResponse(toCallable(context, endpoint, docs), docs.schemas);
}

export const readDocs = async ({ registry }: CallContext): Promise<OperationDocs> =>
  (await registry.openCatalog())?.docs ?? { operations: {}, schemas: {} };

/** The catalog comes first, since a script takes its arguments. */
const chooseWay = (context: CallContext, endpoint: Endpoint): Way | undefined =>
  findCatalogWay(context, endpoint) ?? findWay(context, endpoint);

function toCallable(context: CallContext, endpoint: Endpoint, docs: OperationDocs): Callable {
  const { id, summary, resource, paging, items = [], risk } = endpoint;
  const way = chooseWay(context, endpoint) ?? { tool: "" };
  const parameters = listWayParameters(context, endpoint, way);
  return {
    callee: way.route ? way.tool : printCallee(id),
    context: `${id} ${summary} ${resource} ${requiredNames(parameters).join(" ")}`,
    parameters,
    plain: [paging?.argument ?? "", paging?.size ?? ""],
    response:
      own(docs.operations, id)?.response ?? (risk === "read" || endpoint.responseTypes ? "unknown" : "void"),
    envelopes: items.length,
    isWrite: risk !== "read",
  };
}

/** Each with the names of its first arguments, which often spare a second search. */
function listRunnersUp(context: CallContext, others: Endpoint[]): string | undefined {
  const names = others.slice(0, MAX_RUNNERS_UP).map((endpoint) => {
    const way = chooseWay(context, endpoint) as Way;
    if (way.route) return endpoint.id;
    const parameters = listWayParameters(context, endpoint, way);
    const required = requiredNames(parameters);
    const optional = Object.keys(parameters).filter((name) => !required.includes(name));
    const shown = optional.length > MAX_OPTIONAL ? ["…"] : optional.map((name) => `${name}?`);
    return `${endpoint.id}(${[...required, ...shown].join(", ")})`;
  });
  while (names.length > 1 && names.join(" ").length > MAX_RUNNERS_UP_LENGTH) names.pop();
  return names.join(" ") || undefined;
}
