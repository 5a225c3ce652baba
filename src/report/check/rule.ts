import type { ManifestSource } from "../../manifest/read.js";
import type { Api } from "../../openapi/api.js";
import type { Problem } from "../../problem.js";
import type { Plan } from "../../runtime/plan/plan.js";
import type { Reach } from "../reach.js";

/** What the rules look at. */
export interface Review {
  api: Api;
  source: ManifestSource;
  /** What reading and validating the spec found. */
  specFaults: Problem[];
  /** The spec's operations when the server was last generated, as `GET /path` by ID, and the file that says so. */
  lock?: { file: string; operations: Record<string, string> };
  /** Absent while the manifest has errors. */
  compiled?: { plan: Plan; reach: Map<string, Reach>; warnings: Problem[] };
}

export interface Finding extends Problem {
  /** The tools or operations that it is about. `rule:subject` in `silence` leaves it out. */
  subjects: string[];
}

export type Rule = (review: Review) => Finding[];
