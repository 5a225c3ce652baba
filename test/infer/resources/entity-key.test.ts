import { expect, test } from "vitest";
import { chooseKey } from "../../../src/infer/resources/entity-key.js";

const [text, integer] = [{ type: "string" }, { type: "integer" }];
const described = (description: string) => ({ ...text, description });
const properties = {
  id: integer,
  iid: integer,
  number: integer,
  parent_id: integer,
  slug: text,
  login: text,
  name: text,
};
const paths = Object.fromEntries(Object.keys(properties).map((name) => [name, name]));
const record = { noun: "project", properties, paths, id: "id", labels: ["name"] };

test.each([
  ["project_id", "path", integer, "id", "usual"],
  ["parent_id", "path", integer, "id", "usual"],
  ["to_project_id", "body", integer, "id", "usual"],
  ["project_iid", "path", integer, "iid", "stated"],
  ["index", "path", integer, "number", "stated"],
  ["project_slug", "query", text, "slug", "stated"],
  ["selected_usernames", "body", { type: "array", items: text }, "login", "stated"],
  ["project", "query", described("The project's slug."), "slug", "stated"],
  ["project", "query", described("The project's ID or name."), "id", "usual"],
  ["project", "query", described("The project whose name is shown."), "id", "assumed"],
  ["project_pk", "path", text, "id", "assumed"],
  ["head", "path", text, "id", "doubtful"],
  ["project_code", "path", text, "id", "doubtful"],
  ["uid", "query", integer, "id", "doubtful"],
])("%s in the %s, as %j, takes %s (%s)", (name, place, schema, key, basis) => {
  const source = { resource: "project", record, id: "id", isOwn: true };
  expect(chooseKey({ name, in: place, schema }, source, {})).toEqual({ key, basis });
});
