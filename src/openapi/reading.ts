import type { Faults } from "./faults.js";
import type { SpecNode } from "./node.js";
import type { Refs } from "./refs.js";
import type { SchemaTable } from "./schemas/table.js";

export type Version = "2.0" | "3.0" | "3.1" | "3.2";

/** What every part of the reader shares while one spec is read. */
export interface Reading {
  root: SpecNode;
  version: Version;
  refs: Refs;
  faults: Faults;
  schemas: SchemaTable;
}
