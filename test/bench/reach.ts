// Sends the report's call for every operation of five APIs to a built server, confirms where it is asked to, and
// counts the operations whose request arrives at an API on loopback. Usage: reach [name...]
import type { Operation } from "../../src/openapi/api.js";
import { jsonReport } from "../../src/report/json.js";
import { listConnectionVariables } from "../../src/runtime/http/variables.js";
import type { Plan } from "../../src/runtime/plan/plan.js";
import { type Received, startApi } from "../support/api.js";
import { buildServer, type Connection } from "../support/generated.js";
import { SPECS } from "./specs.js";

const MIN_REACHED = 0.995;
const SAFE_METHODS = ["GET", "HEAD", "OPTIONS"];

/** Which operations a request is for: as in any router, those whose path has the most literal text. */
function routerOf(operations: Operation[]) {
  const routes = operations.map(({ id, method, path }) => {
    const literals = path.split(/\{[^}]*\}/);
    const pattern = literals.map((literal) => literal.replace(/[^\w/]/g, "\\$&")).join("[^/]+");
    return { id, method, pattern: new RegExp(`^${pattern}$`), length: literals.join("").length };
  });
  return (request: Received) => {
    const matches = routes.filter(
      ({ method, pattern }) => method === request.method && pattern.test(request.path),
    );
    const longest = Math.max(...matches.map(({ length }) => length));
    return matches.filter(({ length }) => length === longest).map(({ id }) => id);
  };
}

/** Every URL is the loopback API's, and its closing slash drops the spec's base path. */
const variablesFor = (plan: Plan, url: string) =>
  Object.fromEntries(
    listConnectionVariables(plan).map(({ name }) => [
      name,
      name.endsWith("_URL") ? `${url}/` : "made-up-credential",
    ]),
  );

async function callAndConfirm(connection: Connection, tool: string, values: Record<string, unknown>) {
  const result = await connection.call(tool, values);
  const confirmation = result.next?.find((hint) => hint.arguments?.confirm !== undefined);
  return confirmation ? connection.call(confirmation.tool, confirmation.arguments) : result;
}

async function measure(name: string, spec: string) {
  const api = await startApi(() => ({}));
  const server = await buildServer({ spec });
  try {
    const { project } = server;
    const connection = await server.connect(variablesFor(project.plan, api.url));
    const { tools } = await connection.client.listTools();
    const readOnly = new Set(tools.filter((tool) => tool.annotations?.readOnlyHint).map((tool) => tool.name));
    const operationsOf = routerOf(project.api.operations);
    const { operations, tokens } = await jsonReport(project);
    let [reached, writesInReads] = [0, 0];
    for (const operation of operations) {
      const call = "call" in operation ? operation.call : undefined;
      const result = call ? await callAndConfirm(connection, call.tool, call.arguments) : operation;
      const requests = api.requests.splice(0);
      if (requests.some((request) => operationsOf(request).includes(operation.id))) reached++;
      else
        console.log(
          `${name} ${operation.id}: ${JSON.stringify({ call, sent: requests.map(({ route }) => route), result }).slice(0, 600)}`,
        );
      // A POST that the draft declares a read is in a read-only tool on purpose.
      if (readOnly.has(call?.tool) && project.source.manifest.operations?.[operation.id]?.risk !== "read")
        writesInReads += requests.filter(({ method }) => !SAFE_METHODS.includes(method)).length;
    }
    return { tools: tools.length, tokens, operations: operations.length, reached, writesInReads };
  } finally {
    await server.remove();
    api.close();
  }
}

const wanted = process.argv.slice(2);
const rows = {};
for (const [name, spec] of Object.entries(SPECS)) {
  if (wanted.length === 0 || wanted.includes(name)) rows[name] = await measure(name, spec);
}
console.table(rows);
const isMet = ({ operations, reached, writesInReads }) =>
  reached >= operations * MIN_REACHED && writesInReads === 0;
process.exitCode = Object.values(rows).every(isMet) ? 0 : 1;
