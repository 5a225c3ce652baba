import type { ManifestSource } from "../manifest/read.js";
import type { Api } from "../openapi/api.js";
import type { Problem } from "../problem.js";
import type { Plan } from "../runtime/plan/plan.js";

/** A spec and a manifest, and the plan that they give. */
export interface Compiled {
  api: Api;
  source: ManifestSource;
  plan: Plan;
  warnings: Problem[];
  /** Why nothing may reach an operation, by its ID. */
  excluded: Map<string, string>;
}
