import { type Received, Reply } from "./api.js";

/** A small API with names, paging and writes, for tests of the compiler and the executor. */
export const CLUB = `
paths:
  /spaces:
    get:
      operationId: listSpaces
      summary: List spaces
      parameters:
        - { name: q, in: query, schema: { type: string } }
        - { name: state, in: query, schema: { type: string, enum: [open, closed] } }
        - { name: page, in: query, schema: { type: integer } }
        - { name: per_page, in: query, schema: { type: integer, default: 2, maximum: 2 } }
      responses:
        200:
          description: OK
          content:
            application/json:
              schema: { properties: { total: { type: integer }, items: { type: array, items: &space { $ref: "#/components/schemas/Space" } } } }
    post:
      operationId: createSpace
      summary: Create a space
      requestBody: &spaceBody { required: true, content: { application/json: { schema: *space } } }
      responses: &aSpace { 200: { description: OK, content: { application/json: { schema: *space } } } }
  /spaces/{space_id}:
    parameters: [&spaceId { name: space_id, in: path, required: true, schema: { type: integer } }]
    get: { operationId: getSpace, summary: Get a space, responses: *aSpace }
    patch:
      operationId: updateSpace
      summary: Update a space
      requestBody:
        content:
          application/json:
            schema:
              properties:
                name: { type: string }
                topic: { type: string, nullable: true }
                rules: { type: array, items: { properties: { text: { type: string }, changetype: { type: string } } } }
      responses: *aSpace
    delete: { operationId: deleteSpace, summary: Delete a space }
  /spaces/{space_id}/members:
    parameters: [*spaceId]
    get:
      operationId: listSpaceMembers
      summary: List a space's members
      parameters:
        - { name: since, in: query, schema: { type: string, format: date-time } }
        - { name: until, in: query, schema: { type: string, format: date } }
      responses: &members
        200: { description: OK, content: { application/json: { schema: { type: array, items: &member { $ref: "#/components/schemas/Member" } } } } }
  /members:
    get: { operationId: listMembers, summary: List members, responses: *members }
  /members/by-email:
    get:
      operationId: findMemberByEmail
      parameters: [{ name: email, in: query, required: true, schema: { type: string } }]
      responses: &aMember { 200: { description: OK, content: { application/json: { schema: *member } } } }
  /members/{member_id}:
    get:
      operationId: getMember
      summary: Get a member
      parameters: [{ name: member_id, in: path, required: true, schema: { type: string } }]
      responses: *aMember
  /messages:
    post:
      operationId: sendMessage
      summary: Send a message
      requestBody:
        required: true
        content:
          application/json:
            schema:
              required: [member_id, text]
              properties: { member_id: { type: string }, text: { type: string }, action: { type: string } }
  /refunds:
    post:
      operationId: createRefund
      summary: Create a refund
      requestBody: { content: { application/json: { schema: { properties: { amount: { type: number } } } } } }
components:
  schemas:
    Space:
      type: object
      required: [name]
      properties: { id: { type: integer, readOnly: true }, name: { type: string }, slug: { type: string } }
    Member:
      type: object
      properties: { id: { type: string }, name: { type: string }, joined_at: { type: string, format: date-time } }
`;

export const ENTITIES = `
entities:
  space: { search: listSpaces, query: q, labels: [name, slug] }
  member: { search: listMembers }
`;

const SPACES = [
  { id: 1, name: "JavaScript", slug: "js" },
  { id: 2, name: "Java", slug: "java" },
  { id: 3, name: "Design", slug: "design" },
  { id: 4, name: "2024", slug: "last-year" },
  { id: 5, name: "Python", slug: "snakes" },
];

const MEMBERS = [
  { id: "m1", name: "Ada Park", joined_at: "2024-01-05T10:00:00Z" },
  { id: "m2", name: "Sam Lee", joined_at: "2024-03-05T10:00:00Z" },
  { id: "m3", name: "Sam Lee", joined_at: "2024-06-05T10:00:00Z" },
];

/** Its search heeds letter case and reads names only, as some real ones do. */
export function club({ method, path, query, body }: Received): unknown {
  const [, kind, id, part] = path.split("/");
  if (kind === "members") {
    if (id === "by-email") return MEMBERS[0];
    return id ? MEMBERS.find((member) => member.id === id) : MEMBERS;
  }
  if (kind !== "spaces" || (!id && method === "POST")) return new Reply(201, { id: 9, ...(body as object) });
  if (!id) {
    const found = SPACES.filter(({ name }) => name.includes(query.q ?? "") && query.state !== "closed");
    const start = (Number(query.page ?? 1) - 1) * 2;
    return { total: found.length, items: found.slice(start, start + 2) };
  }
  const space = [...SPACES, { id: 9, name: "New" }].find((one) => String(one.id) === id);
  if (!space) return undefined;
  if (part) return MEMBERS;
  return method === "DELETE" ? new Reply(204) : { ...space, ...(body as object) };
}
