import { type Received, Reply } from "./api.js";

/** A small API that keeps its state, for tests of writes. Its PUT replaces the whole ticket. */
export const TRACKER = `
paths:
  /tickets:
    get:
      operationId: listTickets
      summary: List tickets
      parameters: [{ name: page, in: query, schema: { type: integer } }]
      responses:
        200: { description: OK, content: { application/json: { schema: { type: array, items: &ticket { $ref: "#/components/schemas/Ticket" } } } } }
    post:
      operationId: createTicket
      summary: Create a ticket
      requestBody: &edit { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/Edit" } } } }
      responses: &aTicket { 200: { description: OK, content: { application/json: { schema: *ticket } } } }
  /tickets/bulk-delete:
    post:
      operationId: bulkDeleteTickets
      summary: Delete several tickets
      requestBody:
        content: { application/json: { schema: { properties: { ticket_ids: { type: array, items: { type: integer } } } } } }
  /tickets/{ticket_id}:
    parameters: [&ticketId { name: ticket_id, in: path, required: true, schema: { type: integer } }]
    get: { operationId: getTicket, summary: Get a ticket, responses: *aTicket }
    put: { operationId: replaceTicket, summary: Replace a ticket, requestBody: *edit }
    patch:
      operationId: updateTicket
      summary: Update a ticket
      requestBody:
        content:
          application/json:
            schema:
              properties:
                title: { type: string }
                state: { type: string }
                due: { type: string, format: date-time }
                label_ids: { type: array, items: { type: integer } }
      responses: *aTicket
    delete: { operationId: deleteTicket, summary: Delete a ticket }
  /tickets/{ticket_id}/notes:
    parameters: [*ticketId]
    post:
      operationId: addNote
      summary: Add a note
      requestBody:
        content: { application/json: { schema: { required: [text], properties: { text: { type: string } } } } }
  /labels:
    get:
      operationId: listLabels
      responses:
        200: { description: OK, content: { application/json: { schema: { type: array, items: &label { $ref: "#/components/schemas/Label" } } } } }
components:
  schemas:
    Label: { type: object, properties: { id: { type: integer }, name: { type: string } } }
    Ticket:
      type: object
      properties:
        id: { type: integer }
        title: { type: string }
        state: { type: string }
        labels: { type: array, items: *label }
    Edit:
      type: object
      required: [title]
      properties:
        title: { type: string }
        state: { type: string }
        label_ids: { type: array, items: { type: integer } }
`;

const LABELS = [
  { id: 1, name: "bug" },
  { id: 2, name: "urgent" },
  { id: 3, name: "docs" },
];
const PAGE_SIZE = 20;

/** Tickets 1 to `count`, each open and labelled "bug". New tickets get IDs from 101. */
export function createTracker(count = 3) {
  const tickets = new Map();
  for (let id = 1; id <= count; id++)
    tickets.set(id, { id, title: `Ticket ${id}`, state: "open", labels: [LABELS[0]] });
  let lastId = 100;
  const toFields = ({ label_ids, ...rest }) => ({
    ...rest,
    ...(label_ids && { labels: label_ids.map((id) => LABELS[id - 1]) }),
  });

  function answer({ method, path, query, body, route }: Received): unknown {
    if (path === "/labels") return LABELS;
    if (route === "GET /tickets")
      return [...tickets.values()].slice((Number(query.page ?? 1) - 1) * PAGE_SIZE).slice(0, PAGE_SIZE);
    if (route === "POST /tickets")
      return tickets.set(++lastId, { id: lastId, ...toFields(body) }).get(lastId);
    if (path === "/tickets/bulk-delete")
      return { deleted: body.ticket_ids.map((id) => tickets.delete(id)).length };
    const id = Number(path.split("/")[2]);
    const ticket = tickets.get(id);
    if (!ticket || method === "GET") return ticket;
    if (method === "POST") return { id: ++lastId, ...body };
    if (method === "PATCH") return Object.assign(ticket, toFields(body));
    if (method === "PUT") tickets.set(id, { id, ...toFields(body) });
    else tickets.delete(id);
    return new Reply(204);
  }
  return { tickets, answer };
}
