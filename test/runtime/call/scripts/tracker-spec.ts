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
