// Lists each operation of the public specs as a tool of its own, and makes an example of each required argument.
// Usage: schemas [N], which takes every Nth spec (default 20) and the five named ones.

import { listedSchema } from "../../src/compile/listing/schema.js";
import { inferFields } from "../../src/infer/operations/fields.js";
import { loadSpec } from "../../src/openapi/load.js";
import { Problems } from "../../src/problem.js";
import { exampleValue } from "../../src/runtime/call/arguments/examples/value.js";
import { conform } from "../../src/runtime/call/arguments/validate.js";
import { mapValues } from "../../src/runtime/text/json.js";
import { schemaFaults } from "../support/profile.js";
import { directoryNames, directorySpec, SPECS } from "./specs.js";

const MIN_VALID_EXAMPLES = 0.999;

const stride = Number(process.argv[2] ?? 20);
const sample = directoryNames().filter((_, index) => index % stride === 0);
const specs = new Set([...Object.values(SPECS), ...sample.map(directorySpec)]);
const totals = { listed: 0, outside: 0, examples: 0, invalid: 0, milliseconds: 0 };

for (const spec of specs) {
  const loaded = await loadSpec(spec).catch((error) => {
    if (!(error instanceof Problems)) throw error;
  });
  const { operations = [], schemas = {} } = loaded?.api ?? {};
  for (const operation of operations) {
    const { fields } = inferFields(operation, schemas);
    const properties = mapValues(fields, ({ schema }) => schema);
    const required = Object.keys(fields).filter((name) => fields[name].required);
    for (const maxBytes of [5000, 1000]) {
      const start = performance.now();
      const listed = listedSchema(properties, required, schemas, maxBytes);
      totals.milliseconds += performance.now() - start;
      const faults = schemaFaults(listed, maxBytes);
      totals.listed++;
      if (faults.length > 0 && totals.outside++ < 20) console.log(`${spec} ${operation.id}: ${faults[0]}`);
    }
    for (const name of required) {
      const [breach] = conform(
        exampleValue(properties[name], schemas, name),
        properties[name],
        schemas,
      ).violations;
      totals.examples++;
      if (breach && totals.invalid++ < 40) console.log(`${spec} ${operation.id} ${name}: ${breach.problem}`);
    }
  }
}

const { listed, outside, examples, invalid, milliseconds } = totals;
console.log(`${specs.size} specs`);
console.log(
  `listed schemas within the profile: ${listed - outside} of ${listed}, ${(milliseconds / listed).toFixed(2)} ms each`,
);
console.log(`valid examples: ${examples - invalid} of ${examples}`);
process.exitCode = outside > 0 || 1 - invalid / examples < MIN_VALID_EXAMPLES ? 1 : 0;
