import type { ManifestSource } from "../../manifest/read.js";
import type { Api } from "../../openapi/api.js";
import type { Problem } from "../../problem.js";
import type { Plan } from "../../runtime/plan/plan.js";
import type { Reach } from "../reach.js";

/** The input of every rule. */
export interface RuleInput {
  api: Api;
  source: ManifestSource;
  /** The problems found while reading and validating the spec. */
  specFaults: Problem[];
  /** The lock file, and the operations that the spec had at the last generation, as `GET /path` by ID. */
  lock?: { file: string; operations: Record<string, string> };
  /** The code of the server's handlers, by their names in the manifest. */
  handlerSources?: Record<string, string>;
  /** Absent while the manifest has errors. */
  compiled?: { plan: Plan; reach: Map<string, Reach>; warnings: Problem[] };
}

export interface Finding extends Problem {
  /** The tools or operations that the finding is about. An entry `rule:subject` in `silence` hides it. */
  subjects: string[];
}

export type Rule = (review: RuleInput) => Finding[];
