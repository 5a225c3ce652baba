import { inferOperations, type OperationInfo } from "../infer/operations/operation-info.js";
import { isReadOnlyPost } from "../infer/operations/read-only-post.js";
import type { Manifest } from "../manifest/schema.js";
import type { Api } from "../openapi/api.js";
import type { Endpoint, Risk } from "../runtime/plan/endpoint.js";
import { isIrreversibleWrite } from "../runtime/plan/endpoint.js";

export const RISK_OVERRIDES_COMMENT = `Check these, because they are judged from the spec's words. A read is a POST that seems only to search,
which clients may run unasked. A destructive one seems impossible to undo, and gets a preview.`;

/** The risks that a method does not show, as the manifest's `operations`, and the endpoints with those risks. */
export function draftRiskOverrides(
  api: Api,
  endpoints: Endpoint[],
): { operations: NonNullable<Manifest["operations"]>; endpoints: Endpoint[] } {
  const risks = new Map(inferOperations(api).map((info) => [info.operation.id, judgeRisk(info)]));
  const overridden = endpoints.filter(({ id }) => risks.get(id));
  return {
    operations: Object.fromEntries(overridden.map(({ id }) => [id, { risk: risks.get(id) }])),
    endpoints: endpoints.map((endpoint) => {
      const risk = risks.get(endpoint.id);
      return risk ? { ...endpoint, risk, apparentRisk: undefined } : endpoint;
    }),
  };
}

function judgeRisk(info: OperationInfo): Risk | undefined {
  if (isIrreversibleWrite(info)) return "destructive";
  return isReadOnlyPost(info) ? "read" : undefined;
}
