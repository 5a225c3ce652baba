// These pages are made from the code. `npx vitest run test/docs -u` writes them anew.
import { expect, test } from "vitest";
import * as z from "zod";
import {
  auth,
  entity,
  manifestSchema,
  operationOverride,
  paging,
  prompt,
  resource,
  sharedArgument,
} from "../../src/manifest/schema.js";
import {
  argumentOverride,
  cap,
  errorWording,
  hint,
  input,
  step,
  tool,
} from "../../src/manifest/tool-schema.js";
import { ALL_SETTINGS } from "../../src/runtime/all-settings.js";
import { CALL_SETTINGS } from "../../src/runtime/call/context/settings.js";
import { SERVE_SETTINGS } from "../../src/runtime/frontends/mcp/settings.js";
import { HTTP_SETTINGS } from "../../src/runtime/http/settings.js";
import { SCRIPT_SETTINGS } from "../../src/runtime/sandbox/settings.js";
import { upperSnake } from "../../src/runtime/settings.js";
import { STORE_SETTINGS } from "../../src/runtime/store/settings.js";
import { TELEMETRY_SETTINGS } from "../../src/runtime/telemetry/settings.js";

const row = (cells: string[]) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
const table = (head: string[], rows: string[][]) =>
  [row(head), `|${"---|".repeat(head.length)}`, ...rows.map(row)].join("\n");

const TYPE_NAMES = {
  string: "text",
  integer: "whole number",
  boolean: "true, false",
  array: "list",
  object: "map",
};

function typeOf(schema): string {
  if (schema.anyOf) return schema.anyOf.map(typeOf).join(", ");
  const values = schema.enum ?? ("const" in schema ? [schema.const] : undefined);
  const types = [schema.type ?? "any"].flat().map((type) => TYPE_NAMES[type] ?? type);
  return values?.map((value) => `\`${value}\``).join(", ") ?? types.join(", ");
}

test("docs/manifest-keys.md lists every key", async () => {
  const sections = {
    "The top level": manifestSchema,
    "`tools.<name>`": tool,
    "A tool's `arguments.<name>`": argumentOverride,
    "A tool's `inputs.<name>`": input,
    "A tool's `steps[]`": step,
    "A tool's `next[]` and `undo`": hint,
    "A tool's `caps[]`": cap,
    "`errors[]`": errorWording,
    "The top level's `arguments.<name>`": sharedArgument,
    "`entities.<name>`": entity,
    "`operations.<operation>`": operationOverride,
    "An operation's `paging`": paging,
    "`auth.<name>`": auth,
    "`prompts.<name>`": prompt,
    "`resources.<name>`": resource,
  };
  const parts = Object.entries(sections).map(([title, schema]) => {
    const { properties = {}, required = [] } = z.toJSONSchema(schema);
    const rows = Object.entries(properties).map(([key, property]) => [
      `\`${key}\`${required.includes(key) ? " (required)" : ""}`,
      typeOf(property),
      property.description,
    ]);
    return `## ${title}\n\n${table(["key", "takes", "meaning"], rows)}\n`;
  });
  const lead =
    "# Manifest keys\n\nThis page is generated from the manifest's schema. [manifest.md](manifest.md) explains the keys with examples.\n";
  await expect([lead, ...parts].join("\n")).toMatchFileSnapshot("../../docs/manifest-keys.md");
});

test("docs/settings.md lists every setting", async () => {
  const sections = {
    "Tool calls": CALL_SETTINGS,
    Scripts: SCRIPT_SETTINGS,
    "Requests to the API": HTTP_SETTINGS,
    "Logs and audit": TELEMETRY_SETTINGS,
    "Serving over HTTP": SERVE_SETTINGS,
    "Shared state": STORE_SETTINGS,
  };
  expect(Object.values(sections).flatMap(Object.keys)).toEqual(Object.keys(ALL_SETTINGS));
  const parts = Object.entries(sections).map(([title, settings]) => {
    const rows = Object.entries(settings).map(([key, { default: value, about, secret, oneOf }]) => [
      `\`${upperSnake(key)}\``,
      secret ? "" : `\`${key}\``,
      value === "" ? "" : `\`${value}\``,
      oneOf ? `${about} One of ${oneOf.filter(Boolean).join(", ")}.` : about,
    ]);
    return `## ${title}\n\n${table(["variable", "manifest key", "default", "meaning"], rows)}\n`;
  });
  const lead = `# Settings

Each variable starts with the manifest's name in upper snake case, as in \`NOTES_READ_ONLY\`. A setting can also be a key
under the manifest's \`settings\`, unless it is a secret. If both are set, the variable wins. [Running](running.md) explains
the variables for the API's address, and [Signing in](signing-in.md) those for its credentials. A server's own
\`.env.example\` lists them all.
`;
  await expect([lead, ...parts].join("\n")).toMatchFileSnapshot("../../docs/settings.md");
});
