import type { Api, Operation } from "../openapi/api.js";
import type { Risk, Role } from "../runtime/plan/endpoint.js";
import type { Schema, Schemas } from "../runtime/schema.js";
import { answerShape } from "./answer.js";
import { listPath, wrappedPath } from "./envelope.js";
import { memoize } from "./memoize.js";
import { isPlural, wordsOf } from "./nouns.js";
import { riskOf } from "./risk.js";
import { roleOf } from "./role.js";
import { elementOf, schemaAt } from "./shapes.js";
import { type Subject, subjectFinder } from "./subject.js";
import { type Wording, wordingOf } from "./wording.js";

/** What one operation says of itself, before the API's things have their names. */
export interface Outline {
  operation: Operation;
  wording: Wording;
  subject: Subject;
  risk: Risk;
  role: Role;
  answer?: Schema;
  items?: string[];
  /** The thing in its answer, or one of the listed things. */
  item?: Item;
}

export interface Item {
  path: string[];
  schema: Schema;
}

export const outlinesOf = memoize((api: Api): Outline[] => {
  const worded = api.operations.map((operation) => ({ operation, wording: wordingOf(operation) }));
  const subjectOf = subjectFinder(worded);
  return worded.map(({ operation, wording }) => {
    const subject = subjectOf(operation, wording);
    const risk = riskOf(operation.method, wording);
    const answer = answerShape(operation, api.schemas);
    const expected = looksLikeListing(operation, wording);
    const names = [...(wording.steps.at(-1)?.words ?? []), ...wordsOf(subject.noun)];
    const list = answer && listPath(answer, { expected, names }, api.schemas);
    const role = roleOf({
      method: operation.method,
      risk,
      wording,
      subject,
      listing: list ? true : !answer && expected,
    });
    const items = role === "list" || list?.length === 0 ? list : undefined;
    const item = answer && itemOf(answer, items, subject.noun, api.schemas);
    return { operation, wording, subject, risk, role, answer, items, item };
  });
});

function looksLikeListing({ parameters }: Operation, { ofId, ofSummary, ofPath, steps }: Wording): boolean {
  const tail = steps.at(-1);
  return (
    [ofId, ofSummary, ofPath].some((verb) => verb?.role === "list") ||
    (tail?.parameters.length === 0 && isPlural(tail.words.at(-1))) ||
    parameters.some(
      (parameter) => parameter.in === "query" && /^(limit|page|cursor|offset)$/i.test(parameter.name),
    )
  );
}

export function itemOf(answer: Schema, items: string[] | undefined, noun: string, schemas: Schemas): Item {
  const path = items ?? wrappedPath(answer, noun, schemas);
  return { path, schema: elementOf(schemaAt(answer, path, schemas) ?? {}, schemas) };
}
