import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { endpointOf } from "../spec.js";

type Case = [route: string, id?: string, summary?: string];

const cases: Record<string, Case[]> = {
  read: [
    ["GET /orders"],
    ["HEAD /orders/{id}"],
    ["GET /orders/cancelled", "listCancelledOrders", "List cancelled orders"],
    ["GET /orders/cancelled"],
    ["GET /deleted-items", undefined, "Deleted items"],
    ["GET /cancellations", "cancellations"],
    ["GET /cancel-reasons", "listCancelReasons"],
    ["GET /orders/{id}/cancel-policy", "getCancelPolicy"],
    ["GET /delete-requests/{id}", "get_delete_request"],
    ["GET /files/{id}/can-delete"],
    ["GET /certificates/revoked", "Certificates_ListRevoked"],
    ["GET /trash"],
    ["GET /users/{id}/ban", undefined, "Get a user's ban"],
    ["GET /posts/{id}", "post", "Post details"],
    ["GET /post/{id}"],
    ["GET /posts/{id}/comments", "postComments"],
    ["GET /runs/{id}", "runStatus"],
    ["GET /updates", "updates", "Updates"],
    ["GET /senders", "senders"],
    ["GET /rules", undefined, "Set of rules in force"],
    ["GET /convert", "convertCurrency", "Convert an amount"],
    ["GET /sql", undefined, "Execute a query"],
    ["GET /software/update-status", "getUpdateStatus"],
    ["GET /reports/spending/tag", "spendingTag", "Spending, grouped by tag"],
    ["GET /stats/visits/share"],
    ["GET /timetable", undefined, "Schedule by season"],
  ],
  write: [
    ["POST /search", "search", "Search everything"],
    ["POST /#X-Amz-Target=Db_2012.DescribeTable", "DescribeTable"],
    ["PUT /notes/{id}"],
    ["PATCH /policies/{id}", "updateCancelPolicy"],
    ["POST /cancel-reasons", "createCancelReason"],
    ["POST /files/{id}/restore", "undoDelete", "Restore a deleted file"],
    ["POST /files/{id}:undelete"],
    ["POST /reindex", undefined, "Kicks off a reindex"],
    ["GET /sms", "sendSms"],
    ["GET /sendsms"],
    ["GET /messages/send"],
    ["GET /account", undefined, "Creates an account"],
    ["GET /views.update", "views_update"],
    ["GET /#Action=CreateQueue", "GET_CreateQueue"],
    ["GET /rest?method=photos.addTags"],
    ["GET /jobs/{id}/start"],
    ["GET /go", undefined, "Run a job"],
    ["GET /token", "getToken", "Generate a new access token"],
    ["GET /logout"],
    ["GET /photos/{id}/tag", "tagPhoto", "Tag a photo"],
    ["POST /posts/{id}/restore"],
    ["POST /transfers", "createTransfer"],
    ["POST /calls/{id}/transfer"],
    ["POST /repos/{id}/transfer/reject"],
    ["POST /groups/{id}/owners", "addGroupOwner"],
    ["POST /search/rebuild-index"],
    ["POST /apps/{id}/rollback/validate"],
    ["PUT /shutdown-schedule", "setShutdownSchedule"],
    ["POST /deletion/reject", undefined, "Reject a deletion request"],
  ],
  destructive: [
    ["DELETE /notes/{id}", "archiveNote"],
    ["POST /notes/{id}", "deleteNote"],
    ["POST /a", "repos/delete"],
    ["POST /a", "chat.delete"],
    ["POST /a", "Users_Delete"],
    ["POST /a", "Delete_Post"],
    ["POST /a", "issueDeleteComment"],
    ["POST /a", "list_delete"],
    ["POST /a", "bulkRemoveMembers"],
    ["POST /a", undefined, "Permanently deletes the file."],
    ["POST /a", undefined, "[Beta] Revoke a key"],
    ["POST /a", "deleteAll", "Start over"],
    ["POST /orders/{id}/cancel", "PostOrdersCancel"],
    ["POST /invoices/{id}/void", undefined, "Mark an invoice as void"],
    ["POST /v1/{name}:cancel"],
    ["POST /notes/bulk-delete"],
    ["PUT /wipe"],
    ["GET /auth.revoke"],
    ["GET /orders/{id}/cancel", "getOrdersCancel"],
    ["GET /users/delete/{id}"],
    ["GET /deleteUser"],
    ["GET /delete.php"],
    ["GET /cache/clear"],
    ["GET /a", "purgeCache"],
    ["GET /a", "search_delete"],
    ["GET /a", "getIt", "Cancel the order"],
    ["GET /#Action=DeleteQueue", "GET_DeleteQueue"],
    ["POST /repos/{id}/transfer"],
    ["PUT /a", "changeProjectOwner"],
    ["POST /a", undefined, "Transfers ownership of the team"],
    ["POST /backups/restore/{id}"],
    ["POST /a", undefined, "Roll back a release"],
    ["POST /servers/{id}/rebuild"],
    ["POST /a", undefined, "Shuts down the host."],
    ["GET /shutdown"],
    ["POST /account/deletion/confirm", undefined, "Confirm the deletion of an account"],
    ["POST /apps/{id}/secret", undefined, "Regenerate the client secret"],
  ],
};

describe.each(Object.entries(cases))("%s", (risk, examples) => {
  it.each(examples.map(([route, id, summary]) => ({ route, id, summary })))(
    "$route $id $summary",
    ({ route, ...sketch }) => {
      expect(endpointOf(route, sketch).risk).toBe(risk);
    },
  );
});

it.each([
  ["destructive", "Closes the case. <em>This cannot be undone.</em>"],
  ["destructive", "The case is permanently sealed."],
  ["destructive", "This will also delete its drafts."],
  ["write", "Closes the case. To remove it permanently, use DELETE."],
  ["write", "The case is not permanently closed."],
])("the spec's own warning counts: %s for %j", (risk, description) => {
  expect(endpointOf("POST /cases/{id}/close", { more: { description } }).risk).toBe(risk);
});

it("never goes below the method, whatever the words", () => {
  const word = fc.constantFrom(
    "get",
    "list",
    "search",
    "read",
    "delete",
    "user",
    "constructor",
    "status",
    "é",
  );
  const phrase = fc.array(word, { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(
      fc.constantFrom("POST", "PUT", "PATCH", "DELETE"),
      phrase,
      phrase,
      phrase,
      (method, path, id, summary) => {
        const { risk } = endpointOf(`${method} /${path.join("/")}`, {
          id: id.join("_"),
          summary: summary.join(" "),
        });
        expect(method === "DELETE" ? ["destructive"] : ["write", "destructive"]).toContain(risk);
      },
    ),
    { seed: 1 },
  );
});
