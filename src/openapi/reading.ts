import type { Schema, Schemas } from "../runtime/plan/schema.js";
import type { Faults } from "./faults.js";
import type { SpecNode } from "./node.js";
import type { Refs } from "./refs.js";

export type Version = "2.0" | "3.0" | "3.1" | "3.2";

/** What every part of the reader shares while one spec is read. */
export interface Reading {
  root: SpecNode;
  version: Version;
  refs: Refs;
  faults: Faults;
  schemas: SchemaReader;
}

/** Converts the spec's schemas. `SchemaTable` implements it, and the code for each keyword calls back into it. */
export interface SchemaReader {
  readonly reading: Omit<Reading, "schemas">;
  read(node: SpecNode): Schema;
  all(): Schemas;
  keyFor(reference: SpecNode): string | undefined;
  addSubtypes(node: SpecNode, schema: Schema): void;
}
