import type { Schema, Schemas } from "../runtime/plan/schema.js";
import type { SpecFaults } from "./faults.js";
import type { SpecNode } from "./node.js";
import type { Refs } from "./refs.js";

export type SpecVersion = "2.0" | "3.0" | "3.1" | "3.2";

/** The state that every part of the reader shares while one spec is read. */
export interface ReadContext {
  root: SpecNode;
  version: SpecVersion;
  refs: Refs;
  faults: SpecFaults;
  schemas: SchemaReader;
}

/** Converts the spec's schemas. `SchemaTable` implements it, and the code for each keyword calls back into it. */
export interface SchemaReader {
  readonly context: Omit<ReadContext, "schemas">;
  read(node: SpecNode): Schema;
  all(): Schemas;
  keyFor(reference: SpecNode): string | undefined;
  addSubtypes(node: SpecNode, schema: Schema): void;
}
