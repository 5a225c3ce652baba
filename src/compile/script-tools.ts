import { CONTROLS } from "../runtime/call/context/controls.js";
import type { Endpoint, Risk } from "../runtime/plan/endpoint.js";
import { listRouteOperations } from "../runtime/plan/route.js";
import type { Tool, ToolDefinition } from "../runtime/plan/tool.js";
import { groupBy } from "../runtime/text/collections.js";
import { defined } from "../runtime/text/json.js";
import { SEARCH_TOOL } from "./catalog.js";
import type { Compilation } from "./compilation.js";
import { tagDescription } from "./listing/description.js";
import { findRestrictions } from "./restrictions.js";

/** Some clients cut a description at 2,048 characters. */
const MAX_NAMES_LENGTH = 2000;
/** About 1,000 tokens, which every turn of a conversation pays for. */
const MAX_ALL_NAMES_LENGTH = 4000;

const USECASES: Record<Risk, string> = {
  read: "Run an operation that only reads, or a script of reads: count, total, filter or join over all pages in one call.",
  write:
    "Run an operation that creates or changes something, or a script that reads and writes: look up, change many items and check, in one call.",
  destructive:
    "Run an operation that deletes, revokes or cannot be undone, or a script with any such operation among its reads and writes.",
};

const NOTES: Record<Risk, string> = {
  read: " So does the error for a wrong name or argument, so you may try a likely call first.",
  write: "",
  destructive: " A destructive operation first returns a preview and a confirm token.",
};

const SCRIPT =
  'The body of an async JavaScript function. `await api.<operation>({…})` gives the whole response, and `await all("<operation>", {…})` the items of every page. Return only what you need.';

/** The catalog's tools as they are listed with scripts on. Each run tool keeps its plain listing for SCRIPTS=false. */
export function addScripts(compilation: Compilation, listed: Tool[], catalogTools: Tool[]): Tool[] {
  const named = chooseNamed(compilation, listed);
  return catalogTools.map((tool) =>
    tool.catalog === "search"
      ? { ...tool, definition: describeSearch(tool.definition, compilation.endpoints.size) }
      : { ...tool, definition: describeRunner(tool, named), withoutScripts: tool.definition },
  );
}

function describeSearch(plain: ToolDefinition, count: number): ToolDefinition {
  return {
    ...plain,
    description: tagDescription(
      `Find the operations for a task among ${count}, with their arguments and responses.`,
      'Ask for all that the task needs at once: each of queries is a verb and a noun, or an operation\'s name, and gets a TypeScript signature. query lists the matches of one phrase instead. Example: {"queries":["list settings","update a setting"]}',
    ),
    inputSchema: {
      type: "object",
      properties: { queries: { type: "array", items: { type: "string" } }, query: { type: "string" } },
    },
  };
}

function describeRunner({ definition: plain, risk }: Tool, named: Named): ToolDefinition {
  const names = listNames(named.endpoints, risk);
  const description = names ? `${named.isAll ? "" : "Among others, "}${names}` : undefined;
  const { operation, arguments: values = {}, ...controls } = plain.inputSchema.properties;
  return {
    ...plain,
    description: tagDescription(
      USECASES[risk],
      `Give script, or else operation and arguments. ${SEARCH_TOOL} gives the signatures.${NOTES[risk]}`,
    ),
    inputSchema: {
      type: "object",
      properties: {
        script: { type: "string", description: SCRIPT },
        operation: defined({ ...operation, description }),
        arguments: values,
        ...controls,
        resume: CONTROLS.resume,
      },
    },
  };
}

interface Named {
  endpoints: Endpoint[];
  isAll: boolean;
}

/** The operations to name in the listing: all where they fit, or else those that the listed tools call. */
function chooseNamed(compilation: Compilation, listed: Tool[]): Named {
  const called = new Set(listed.flatMap(({ routes }) => routes.flatMap(listRouteOperations)));
  const closed = new Set(
    findRestrictions(compilation, listed).flatMap((one) => (one.arguments ? [] : one.operation)),
  );
  // A toolset may hide a listed tool's operations from a caller, and the listing is the same for all callers.
  const isNameable = ({ id }: Endpoint): boolean =>
    !closed.has(id) && !(compilation.manifest.toolsets && called.has(id));
  const open = [...compilation.endpoints.values()].filter(({ id }) => !closed.has(id));
  const nameable = open.filter(isNameable);
  const endpoints = [nameable, nameable.filter(({ id }) => called.has(id))].find(fits) ?? [];
  return { endpoints, isAll: endpoints.length === open.length };
}

function fits(endpoints: Endpoint[]): boolean {
  const lengths = Object.keys(USECASES).map((risk) => listNames(endpoints, risk as Risk).length);
  return Math.max(...lengths) <= MAX_NAMES_LENGTH && lengths.reduce((a, b) => a + b) <= MAX_ALL_NAMES_LENGTH;
}

/** As in "ticket: listTickets, getTicket; user: listUsers". */
function listNames(endpoints: Endpoint[], risk: Risk): string {
  const groups = groupBy(
    endpoints.filter((endpoint) => endpoint.risk === risk),
    ({ resource }) => [resource || "other"],
  );
  return [...groups]
    .map(([resource, group]) => `${resource}: ${group.map(({ id }) => id).join(", ")}`)
    .join("; ");
}
