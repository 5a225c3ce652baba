import { isRecord } from "../runtime/text/json.js";
import type { Faults } from "./faults.js";
import { refuse } from "./files/refuse.js";
import type { SpecNode } from "./node.js";
import type { Version } from "./reading.js";

const CONVERT = "Convert it to OpenAPI first.";

/** What people hand over in place of a spec: how to tell it, what it is, and what to do. */
const LOOKALIKES: [(root: SpecNode) => unknown, string, string][] = [
  [(root) => root.raw("info") && root.raw("item"), "a Postman collection", CONVERT],
  [(root) => root.get("collection").raw("item") ?? root.raw("requests"), "a Postman collection", CONVERT],
  [(root) => root.raw("__export_format"), "an Insomnia export", CONVERT],
  [(root) => root.get("log").raw("entries"), "a HAR recording", CONVERT],
  [(root) => root.raw("swaggerVersion"), "Swagger 1", CONVERT],
  [(root) => root.raw("discoveryVersion"), "a Google Discovery document", CONVERT],
  [(root) => root.raw("asyncapi"), "an AsyncAPI document", "Give the spec of an HTTP API."],
  [(root) => root.raw("overlay"), "an OpenAPI Overlay", "List it under `overlays` in the manifest."],
  [(root) => root.raw("tools") && root.raw("name"), "an intentgen manifest", "Pass it with -m."],
  [(root) => root.raw("$schema"), "a JSON Schema", "Give the spec that refers to it."],
];

/** The version that a document is read as. Refuses one that is no spec, and says what it is. */
export function versionOf(root: SpecNode, faults: Faults): Version {
  const key = root.text("openapi") ? "openapi" : "swagger";
  const label = root.text(key).trim();
  if (!label && !isRecord(root.raw("paths"))) refuseLookalike(root);
  // Unquoted in YAML, 3.0 is the number 3.
  const [major, minor = "0"] = label.replace(/^v/i, "").split(".");
  if (major === "2") return "2.0";
  if (major === "3" && (minor === "0" || minor === "1" || minor === "2")) return `3.${minor}`;
  faults.note("version", root.get(key), label || "openapi");
  if (["definitions", "host", "basePath"].some((field) => root.get(field).exists)) return "2.0";
  return label ? "3.2" : "3.0";
}

function refuseLookalike(root: SpecNode): never {
  const place = { file: root.source.file };
  const known = LOOKALIKES.find(([matches]) => matches(root));
  if (known) refuse(place, `this is ${known[1]}, not an OpenAPI spec.`, known[2]);
  const message = "this is not an OpenAPI spec: it has no `openapi`, `swagger` or `paths` at the top.";
  refuse(place, message, "Give the main file of a Swagger 2.0 or OpenAPI 3 spec.");
}
