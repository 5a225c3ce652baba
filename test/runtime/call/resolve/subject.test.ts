import { expect, test } from "vitest";
import { startRuntime } from "../../../support/runtime.js";

const spec = `
paths:
  /tickets/{ticket_id}:
    parameters:
      - { name: ticket_id, in: path, required: true, schema: { type: integer } }
      - { name: format, in: query, required: true, schema: { type: string } }
      - { name: owner, in: query, required: true, schema: { type: string } }
    get: { operationId: getTicket }
    patch:
      operationId: updateTicket
      requestBody: { content: { application/json: { schema: { properties: { version_id: { type: integer } } } } } }
    delete: { operationId: deleteTicket }
  /projects/{project_id}/versions:
    get:
      operationId: listVersions
      parameters: [{ name: project_id, in: path, required: true, schema: { type: integer } }]
      responses:
        200:
          description: OK
          content:
            application/json:
              schema: { type: array, items: { properties: { id: { type: integer }, name: { type: string } } } }
`;
const manifest = `
arguments:
  format: { fixed: json }
  owner: { default: acme }
  ticket: { split: "{owner}#{ticket_id}" }
entities:
  version: { search: listVersions }
tools:
  update: { usecase: Update., operation: updateTicket }
  delete: { usecase: Delete., operation: deleteTicket }
`;
const answer = ({ path, query }) =>
  path.endsWith("versions")
    ? [{ id: path === "/projects/1/versions" ? 11 : 21, name: "2" }]
    : { id: 7, title: `Jam at ${query.owner}`, project: { id: query.owner === "acme" ? 1 : 2 } };

test.each([
  ["#7", 11],
  ["globex#7", 21],
])("the parent comes from the ticket %s, though its read has required parameters", async (ticket, id) => {
  const { call, api } = await startRuntime({ spec, manifest, answer });
  await call("update", { ticket, version_id: "2" });
  expect(api.writes().map(({ body }) => body)).toEqual([{ version_id: id }]);
});

test("a preview names such a ticket", async () => {
  const { call } = await startRuntime({ spec, manifest, answer });
  expect((await call("delete", { ticket: "globex#7" })).summary).toContain("Jam at globex");
});
