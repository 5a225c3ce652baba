// A small help desk, whose tickets belong to whoever's credential made them.
import { once } from "node:events";
import { createServer, type IncomingHttpHeaders } from "node:http";
import { json } from "node:stream/consumers";

const id = { name: "id", in: "path", required: true, schema: { type: "integer" } };
const answers = { 200: { description: "Done." } };
const body = (properties, required?) => ({
  required: true,
  content: { "application/json": { schema: { type: "object", properties, required } } },
});
const title = { type: "string" };
const details = { due: { type: "string", nullable: true }, labels: { type: "object" } };

export const DESK_SPEC = {
  openapi: "3.0.3",
  info: { title: "Help Desk", version: "1" },
  servers: [{ url: "http://127.0.0.1:1" }],
  components: { securitySchemes: { apiKey: { type: "apiKey", in: "header", name: "X-Key" } } },
  security: [{ apiKey: [] }],
  paths: {
    "/tickets": {
      get: { operationId: "listTickets", responses: answers },
      post: { operationId: "createTicket", requestBody: body({ title }, ["title"]), responses: answers },
    },
    "/tickets/{id}": {
      parameters: [id],
      get: { operationId: "getTicket", responses: answers },
      patch: { operationId: "updateTicket", requestBody: body({ title, ...details }), responses: answers },
      delete: { operationId: "deleteTicket", responses: answers },
    },
    "/tickets/{id}/refund": { parameters: [id], post: { operationId: "refundTicket", responses: answers } },
  },
};

export const DESK_MANIFEST = {
  version: 1,
  name: "desk",
  instructions: "A ticket is one request for help.",
  operations: { listTickets: { cacheSeconds: 60 } },
  tools: {
    list_tickets: { usecase: "List tickets.", operation: "listTickets" },
    get_ticket: { usecase: "Read a ticket.", operation: "getTicket" },
    open_ticket: { usecase: "Open a ticket.", operation: "createTicket" },
    edit_ticket: { usecase: "Edit a ticket.", operation: "updateTicket" },
    delete_ticket: { usecase: "Delete a ticket.", operation: "deleteTicket" },
    refund_ticket: { usecase: "Refund a ticket.", operation: "refundTicket", risk: "write", approval: true },
    read_tickets: {
      usecase: "Read several tickets.",
      inputs: { ids: { type: "array", items: { type: "integer" }, required: true } },
      steps: [
        { id: "each", forEach: "${{ inputs.ids }}", operation: "getTicket", with: { id: "${{ item }}" } },
      ],
    },
    open_and_date: {
      usecase: "Open a ticket and give it a due date.",
      inputs: { title: { type: "string", required: true } },
      steps: [
        { id: "opened", operation: "createTicket", with: { title: "${{ inputs.title }}" } },
        { id: "dated", operation: "updateTicket", with: { id: "${{ steps.opened.id }}", due: "soon" } },
      ],
    },
  },
  toolsets: {
    triage: ["list_tickets", "get_ticket", "edit_ticket"],
    billing: ["get_ticket", "refund_ticket"],
  },
  prompts: {
    summarise: {
      description: "Summarise a ticket.",
      arguments: { ticket: { required: true } },
      text: "Summarise ticket ${{ inputs.ticket }}.",
    },
  },
  resources: {
    tickets: { description: "All tickets.", uri: "desk://tickets", tool: "list_tickets" },
    ticket: { description: "One ticket.", uri: "desk://tickets/{id}", tool: "get_ticket" },
  },
};

export const SERVER_KEY = "key-of-the-server";

export interface DeskRequest {
  line: string;
  headers: IncomingHttpHeaders;
  body?: Record<string, unknown>;
  /** Settles when the request is answered or dropped. */
  closed: Promise<unknown>;
}

/** `intercept` runs first: it may wait, and may return a status to answer with. */
export async function startDesk() {
  const tickets = new Map([[1, { id: 1, title: "Printer is jammed", owner: SERVER_KEY }]]);
  let lastId = 1;
  const desk = {
    requests: [] as DeskRequest[],
    intercept: (_: DeskRequest): unknown => undefined,
    writes: () => desk.requests.map(({ line }) => line).filter((line) => !line.startsWith("GET")),
    /** Holds the next request back until `release` is called. */
    hold() {
      return new Promise<DeskRequest & { release(): void }>((held) => {
        desk.intercept = (request) => {
          desk.intercept = () => undefined;
          return new Promise<void>((release) => held({ ...request, release }));
        };
      });
    },
  };

  const act = ({ line, headers, body }: DeskRequest) => {
    const owner = String(headers["x-key"]);
    const owned = [...tickets.values()].filter((ticket) => ticket.owner === owner);
    if (line === "GET /tickets") return owned;
    if (line === "POST /tickets") return tickets.set(++lastId, { ...body, id: lastId, owner }).get(lastId);
    const ticket = owned.find(({ id }) => id === Number(line.split("/")[2]));
    if (ticket && line.startsWith("DELETE")) tickets.delete(ticket.id);
    return ticket && Object.assign(ticket, body);
  };
  const server = createServer(async (incoming, response) => {
    const { method, url, headers } = incoming;
    const body = Number(headers["content-length"]) ? await json(incoming) : undefined;
    const request = { line: `${method} ${url}`, headers, body, closed: once(response, "close") };
    desk.requests.push(request);
    const status = await desk.intercept(request);
    const answer = status ? undefined : act(request);
    response.writeHead(Number(status ?? (answer ? 200 : 404)), { "content-type": "application/json" });
    response.end(JSON.stringify(answer ?? { message: "That cannot be done." }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(desk, {
    variables: { DESK_BASE_URL: `http://127.0.0.1:${server.address().port}`, DESK_API_KEY: SERVER_KEY },
    close: () => server.close().closeAllConnections(),
  });
}
