import { isRecord } from "../runtime/text/json.js";
import type { SpecFaults } from "./faults.js";
import { refuse } from "./files/refuse.js";
import type { SpecNode } from "./node.js";
import type { SpecVersion } from "./read-context.js";

const CONVERT = "Convert it to OpenAPI first.";

/** Formats that people mistake for a spec: how to detect each, its name, and the remedy. */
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

/** Detects a document's OpenAPI version. If it is no spec, throws an error that says what it is instead. */
export function detectVersion(root: SpecNode, faults: SpecFaults): SpecVersion {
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
