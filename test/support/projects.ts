import { type Received, Reply } from "./api.js";

/** A ticket tracker whose records have parents and several keys, and whose bodies are wrapped. */
export const PROJECT_API = `
paths:
  /me:
    get: { operationId: getMe, summary: Get the current user, responses: &aUser { 200: { description: OK, content: { application/json: { schema: &user { $ref: "#/components/schemas/User" } } } } } }
  /users:
    get:
      operationId: listUsers
      summary: List users
      parameters: [{ name: page, in: query, schema: { type: integer } }]
      responses: { 200: { description: OK, content: { application/json: { schema: { type: array, items: *user } } } } }
  /users/{username}:
    get:
      operationId: getUser
      summary: Get a user
      parameters: [{ name: username, in: path, required: true, schema: { type: string } }]
      responses: *aUser
  /projects:
    get:
      operationId: listProjects
      summary: List projects
      responses: { 200: { description: OK, content: { application/json: { schema: { type: array, items: &project { $ref: "#/components/schemas/Project" } } } } } }
  /projects/{id}:
    get:
      operationId: getProject
      summary: Get a project
      parameters: [&id { name: id, in: path, required: true, schema: { type: integer } }]
      responses: { 200: { description: OK, content: { application/json: { schema: *project } } } }
  /projects/{id}/versions:
    parameters: [*id]
    get:
      operationId: listVersions
      summary: List a project's versions
      responses: { 200: { description: OK, content: { application/json: { schema: { type: array, items: &version { $ref: "#/components/schemas/Version" } } } } } }
    post:
      operationId: createVersion
      summary: Create a version
      requestBody: { content: { application/json: { schema: { properties: { name: { type: string } } } } } }
      responses: &aVersion { 200: { description: OK, content: { application/json: { schema: *version } } } }
  /versions/{id}:
    get: { operationId: getVersion, summary: Get a version, parameters: [*id], responses: *aVersion }
  /tickets:
    get:
      operationId: listTickets
      summary: List tickets
      parameters:
        - { name: project_id, in: query, schema: { type: integer } }
        - { name: version_id, in: query, schema: { type: integer } }
        - { name: assignee, in: query, schema: { type: string, description: "A login, or none for tickets that have no assignee." } }
        - { name: authors, in: query, schema: { type: string, description: A comma-separated list of logins. } }
      responses: { 200: { description: OK, content: { application/json: { schema: { type: array, items: &ticket { $ref: "#/components/schemas/Ticket" } } } } } }
    post:
      operationId: createTicket
      summary: Create a ticket
      requestBody: &ticketBody
        required: true
        content: { application/json: { schema: { required: [ticket], properties: { ticket: { $ref: "#/components/schemas/TicketInput" }, notify: { type: boolean } } } } }
      responses: &aTicket { 200: { description: OK, content: { application/json: { schema: { properties: { ticket: *ticket } } } } } }
  /tickets/{id}:
    parameters: [*id]
    get: { operationId: getTicket, summary: Get a ticket, responses: *aTicket }
    put: { operationId: updateTicket, summary: Update a ticket, requestBody: *ticketBody, responses: *aTicket }
components:
  schemas:
    User:
      properties: { id: { type: integer }, login: { type: string }, first_name: { type: string }, last_name: { type: string } }
    Project:
      properties: { id: { type: integer }, name: { type: string }, identifier: { type: string } }
    Version:
      properties: { id: { type: integer }, name: { type: string } }
    Ticket:
      properties: { id: { type: integer }, subject: { type: string }, project: *project, assignee: *user }
    TicketInput:
      type: object
      properties:
        id: { type: string }
        subject: { type: string }
        state: { type: string }
        project_id: { type: integer }
        version_id: { type: integer }
        assignee_id: { type: integer, nullable: true }
        watcher_ids: { type: array, items: { type: integer } }
        due_on: { type: string, format: date }
        remind_at: { type: integer, description: A Unix timestamp. }
        metadata: { type: object, additionalProperties: { type: string } }
        children: { type: array, items: { $ref: "#/components/schemas/TicketInput" } }
`;

const USERS = [
  { id: 7, login: "ada", first_name: "Ada", last_name: "Whitlock" },
  { id: 8, login: "bsalas", first_name: "Bruno", last_name: "Salas" },
];

const PROJECTS = [
  { id: 1, name: "Atlas", identifier: "maps-2" },
  { id: 2, name: "Borealis", identifier: "lights" },
];

/** Each project has a version called "1.0". Ticket 1 is in project 2, and ticket 2 is in project 1. */
export function createProjectApi(): (request: Received) => unknown {
  const versions = { 1: [{ id: 11, name: "1.0" }], 2: [{ id: 21, name: "1.0" }] };
  return ({ method, path, query, body }) => {
    const [, kind, id, part] = path.split("/");
    if (kind === "me") return USERS[1];
    if (kind === "users") return id ? USERS.find(({ login }) => login === id) : query.page ? [] : USERS;
    if (kind === "versions") return { id: Number(id), name: "1.0" };
    if (part && method === "POST") {
      versions[id].push({ id: 99, ...(body as object) });
      return new Reply(201, versions[id].at(-1));
    }
    if (kind === "projects") return part ? versions[id] : id ? PROJECTS[Number(id) - 1] : PROJECTS;
    if (method === "GET" && !id) return [{ id: 1, subject: "Jam" }];
    return { ticket: { id: Number(id ?? 3), subject: "Jam", project: PROJECTS[id === "1" ? 1 : 0] } };
  };
}
