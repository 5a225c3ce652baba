import { expect, it } from "vitest";
import { buildOperationDocs } from "../../../src/compile/operation-docs.js";
import { inferEndpoints } from "../../../src/infer/endpoints.js";
import { readApi } from "../../../src/openapi/read.js";
import { createSearch } from "../../../src/runtime/catalog/search.js";

const state = { name: "state", in: "query", schema: { type: "string", enum: ["draft", "overdue"] } };
const OPERATIONS: [route: string, id: string | undefined, summary: string, rest?: object][] = [
  ["GET /customers/{id}/invoices/{number}/reminders", "listReminders", "List the reminders of an invoice"],
  ["GET /legacy/invoices", "oldInvoices", "List invoices", { deprecated: true }],
  ["GET /invoices", "listInvoices", "List invoices", { parameters: [state] }],
  ["POST /invoices", "createInvoice", "Create an invoice"],
  ["GET /invoices/{number}", "getInvoice", "Get an invoice"],
  ["PATCH /invoices/{number}", "updateInvoice", "Update an invoice"],
  ["DELETE /invoices/{number}", "deleteInvoice", "Delete an invoice"],
  ["POST /invoices/{number}/void", "voidInvoice", "Void an invoice"],
  ["GET /customers", "listCustomers", "List customers"],
  ["GET /organizations", "listOrganizations", "List organizations"],
  ["GET /purchase_orders", undefined, "List purchase orders"],
  ["POST /lists", "createList", "Create a mailing list"],
  ["GET /me", "constructor", "Get the signed-in user"],
  ["GET /kucun", "stock", "查询库存数量"],
  ["GET /reglages", "settings", "Lire les préférences"],
];

function searchOver(operations = OPERATIONS) {
  const paths: Record<string, object> = {};
  for (const [route, operationId, summary, rest] of operations) {
    const [method = "", path = ""] = route.split(" ");
    paths[path] = { ...paths[path], [method]: { operationId, summary, ...rest } };
  }
  const { api } = readApi({ openapi: "3.0.3", paths }, "spec.json");
  const endpoints = inferEndpoints(api);
  return createSearch(endpoints, api.schemas, buildOperationDocs(api, endpoints));
}

const search = searchOver();

it.each([
  ["invoices", "listInvoices"],
  ["show an invoice", "getInvoice"],
  ["I want to make a new invoice", "createInvoice"],
  ["fix an invoice", "updateInvoice"],
  ["get rid of an invoice", "deleteInvoice"],
  ["void an invoice", "voidInvoice"],
  ["overdue bills", "listInvoices"],
  ["all clients", "listCustomers"],
  ["orgs", "listOrganizations"],
  ["open POs", "GET /purchase_orders"],
  ["custmers", "listCustomers"],
  ["add a list", "createList"],
  ["who am I", "constructor"],
  ["库存", "stock"],
  ["preferences", "settings"],
])("ranks the right operation first for %j", (query, id) => {
  expect(search(query)[0]).toBe(id);
});

it("ranks an operation first for its own ID or route", () => {
  for (const [route, id = route] of OPERATIONS) {
    const loose = ` ${route.toLowerCase().replace("{number}", "{id}")}`;
    expect([search(id)[0], search(route)[0], search(loose)[0]]).toEqual([id, id, id]);
  }
});

it("finds nothing for words that the API lacks", () => {
  expect(search("zebra __proto__ (*")).toEqual([]);
});

it("gives at most 50, and the common operations for a query that names nothing", () => {
  const many = Array.from({ length: 80 }, (_, n): (typeof OPERATIONS)[0] => [
    `GET /a${n}/b/c/notes`,
    undefined,
    "List notes",
  ]);
  const large = searchOver([...many, ...OPERATIONS]);
  expect(large("notes")).toHaveLength(50);
  expect(search("list")[0]).toBe("listInvoices");
});
