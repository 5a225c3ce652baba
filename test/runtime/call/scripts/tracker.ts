import { Reply } from "../../../support/api.js";
import { startRuntime } from "../../../support/runtime.js";

/** A ticket tracker with paging, people who have names, a large ID and a secret. */
export const TRACKER = `
openapi: 3.0.3
info: { title: Tracker, version: "1" }
security: [{ key: [] }]
paths:
  /tickets:
    get:
      operationId: listTickets
      summary: List tickets
      parameters:
        - { name: state, in: query, schema: { enum: [open, closed] } }
        - { name: assignee_id, in: query, schema: { type: string } }
        - { name: since, in: query, schema: { type: string, format: date-time } }
        - { name: tags, in: query, description: Tags separated by commas., schema: { type: string } }
        - { name: page, in: query, schema: { type: integer, minimum: 1 } }
        - { name: per_page, in: query, schema: { type: integer, maximum: 20 } }
      responses:
        200: { description: OK, content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Ticket" } } } } }
    post:
      operationId: createTicket
      summary: Create a ticket
      requestBody: &change { content: { application/json: { schema: { $ref: "#/components/schemas/Change" } } } }
      responses: &ticket
        200: { description: OK, content: { application/json: { schema: { $ref: "#/components/schemas/Ticket" } } } }
  /tickets/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: integer } }]
    get: { operationId: getTicket, summary: Get a ticket, responses: *ticket }
    patch: { operationId: updateTicket, summary: Update a ticket, requestBody: *change, responses: *ticket }
    delete: { operationId: deleteTicket, summary: Delete a ticket, responses: { 204: { description: Gone } } }
  /users:
    get:
      operationId: users/list-all
      summary: List users
      responses:
        200: { description: OK, content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/User" } } } } }
  /hooks:
    get: { operationId: listHooks, summary: List hooks, responses: { 200: { description: OK } } }
    post: { operationId: createHook, summary: Create a hook, responses: { 200: { description: OK } } }
components:
  securitySchemes: { key: { type: apiKey, in: header, name: X-Key } }
  schemas:
    User: { properties: { id: { type: string }, name: { type: string } } }
    Change:
      properties: { title: { type: string }, state: { type: string }, assignee_id: { type: string }, parent: { type: integer } }
    Ticket:
      properties:
        id: { type: integer }
        title: { type: string }
        state: { type: string }
        hours: { type: number }
        closed_by: { $ref: "#/components/schemas/User" }
`;

export const KEY = "key-4f9a71c2d8e0";

/** The API's answers. It holds 45 open tickets, and gives 20 to a page. */
export function createTracker(count = 45) {
  const tickets = Array.from({ length: count }, (_, at) => ({
    id: at + 1,
    title: `Ticket ${at + 1}`,
    state: "open",
    hours: at % 3,
  }));
  const answer = ({ route, path, method, query, body, headers }) => {
    if (route === "GET /users")
      return [
        { id: "u1", name: "Ada Whitlock" },
        { id: "u2", name: "Bruno Salas" },
      ];
    if (route === "GET /hooks")
      return [{ id: 1, secret: "old-secret-8d31f0", echo: `sent ${headers["x-key"]}` }];
    if (route === "POST /hooks") return { id: 2, secret: "new-secret-77ab02" };
    if (route === "POST /tickets")
      return tickets[tickets.push({ id: tickets.length + 1, state: "open", ...body }) - 1];
    if (route === "GET /tickets") {
      const found = tickets.filter((one) =>
        ["state", "assignee_id"].every((key) => !query[key] || one[key] === query[key]),
      );
      const start = (Number(query.page ?? 1) - 1) * 20;
      return new Reply(200, found.slice(start, start + 20), { "x-total-count": String(found.length) });
    }
    const ticket = tickets.find(({ id }) => path === `/tickets/${id}`);
    if (ticket && method === "DELETE") return new Reply(204);
    return ticket && Object.assign(ticket, body);
  };
  return { tickets, answer };
}

export async function startTracker({
  manifest = {},
  variables = {},
  answer = undefined,
  count = undefined,
} = {}) {
  const tracker = createTracker(count);
  const started = await startRuntime({
    spec: TRACKER,
    manifest: { catalog: true, scripts: true, ...manifest },
    answer: async (request) => (await answer?.(request)) ?? tracker.answer(request),
    variables: { KEY, ...variables },
  });
  const runner =
    (risk: string) =>
    (script: string, more = {}, options = undefined) =>
      started.call(`run_${risk}_operation`, { script, ...more }, options);
  return {
    ...started,
    ...tracker,
    read: runner("read"),
    write: runner("write"),
    destroy: runner("destructive"),
  };
}
