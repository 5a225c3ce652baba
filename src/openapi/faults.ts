import type { Problem } from "../problem.js";
import { listed, shorten } from "../runtime/text/words.js";
import { printable } from "./files/refuse.js";
import type { SpecNode } from "./node.js";

export const FIX_SPEC = "Correct the spec, or fix it with an overlay.";

/** The spec faults that reading tolerates. Each has a message that says how it was handled, and a remedy. */
const FAULTS = {
  version: [
    "the OpenAPI version is missing or unknown, so the nearest was assumed",
    "Write `openapi: 3.1.0`.",
  ],
  repeatedKey: ["a key is written twice, and only the last is read", "Merge the two."],
  brokenRef: ["a broken $ref points to nothing, so what it stands for is left open", FIX_SPEC],
  circularRef: ["a $ref leads only back to itself, so what it stands for is left open", FIX_SPEC],
  operation: ["this is not an operation that can be read, so it is left out", FIX_SPEC],
  path: ["a path is not an OpenAPI path template, and was corrected", FIX_SPEC],
  repeatedId: ["an operationId is used twice", 'Name the later operation as "METHOD /path".'],
  parameter: ["a parameter has no name or no known place, so it is left out", FIX_SPEC],
  undeclaredParameter: ["a path parameter is not declared, so it is taken as text", FIX_SPEC],
  unusedParameter: ["a path parameter is not in its path, so it is left out", FIX_SPEC],
  style: ["a parameter's style is unknown, so the default is used", FIX_SPEC],
  keyword: ["a schema keyword has an invalid value, so it is ignored", FIX_SPEC],
  serverVariable: ["a server variable has no default", "Set `baseUrl` in the manifest."],
  scheme: [
    "a security scheme is undeclared or incomplete, so it is ignored",
    "Declare it under `auth` in the manifest.",
  ],
  link: ["a link names no operation of this spec, so it is ignored", FIX_SPEC],
} satisfies Record<string, [string, string]>;

export type SpecFault = keyof typeof FAULTS;

const SUBJECTS_SHOWN = 8;

/** Collects faults into one warning for each kind, placed at its first occurrence. */
export class SpecFaults {
  private readonly found = new Map<SpecFault, { first: SpecNode; subjects: Set<string> }>();

  note(fault: SpecFault, node: SpecNode, subject: string = node.key): undefined {
    const known = this.found.get(fault) ?? { first: node, subjects: new Set() };
    known.subjects.add(subject);
    this.found.set(fault, known);
  }

  warnings(): Problem[] {
    return [...this.found].map(([fault, { first, subjects }]) => {
      const [what, remedy] = FAULTS[fault];
      const names = listed([...subjects].map(quote), "and", SUBJECTS_SHOWN);
      return { place: first.place, message: `${what}: ${names}.`, remedy };
    });
  }
}

export const quote = (text: string): string => printable(JSON.stringify(shorten(text, 200)));
