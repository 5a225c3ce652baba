import type { Api, Operation } from "../../openapi/api.js";
import type { Risk, Role } from "../../runtime/plan/endpoint.js";
import type { Schema, Schemas } from "../../runtime/plan/schema.js";
import { type Expectation, listPath, wrappedPath } from "../responses/envelope.js";
import { elementOf, schemaAt } from "../responses/shapes.js";
import { answerShape } from "../responses/success.js";
import { memoize } from "../text/memoize.js";
import { isPlural, nounOf, squash, wordsOf } from "../text/nouns.js";
import { riskOf } from "./risk.js";
import { roleOf } from "./role.js";
import { type Subject, subjectFinder } from "./subject.js";
import { type Wording, wordingOf } from "./wording.js";

/** What can be inferred from one operation alone, before the API's resources have been named. */
export interface Outline {
  operation: Operation;
  wording: Wording;
  subject: Subject;
  risk: Risk;
  role: Role;
  answer?: Schema;
  items?: string[];
  /** The resource in the response or, for a list, one of its items. */
  item?: Item;
}

export interface Item {
  path: string[];
  schema: Schema;
}

export const outlinesOf = memoize((api: Api): Outline[] => {
  const worded = api.operations.map((operation) => ({ operation, wording: wordingOf(operation) }));
  const findSubject = subjectFinder(worded);
  return worded.map(({ operation, wording }) =>
    inferOperation(operation, wording, findSubject(operation, wording), api.schemas),
  );
});

function inferOperation(operation: Operation, wording: Wording, subject: Subject, schemas: Schemas): Outline {
  const { method } = operation;
  const risk = riskOf(method, wording);
  const answer = answerShape(operation, schemas);
  const expected = expectCardinality(operation, wording, subject);
  const names = [...(wording.steps.at(-1)?.words ?? []), ...wordsOf(subject.noun)];
  const list = answer && listPath(answer, { expected, names }, schemas);
  const listing =
    list !== undefined || (expected === "many" && (!answer || isPaged(operation) || subject.isCollection));
  const role = roleOf({ method, risk, wording, subject, listing });
  const items = role === "list" || list?.length === 0 ? list : undefined;
  const item = answer && itemOf(answer, items, subject.noun, schemas);
  return { operation, wording, subject, risk, role, answer, items, item };
}

const PAGING = /^(limit|page|cursor|offset|perpage|pagesize|pagetoken|maxresults)$/;

const isPaged = ({ parameters }: Operation): boolean =>
  parameters.some((parameter) => parameter.in === "query" && PAGING.test(squash(parameter.name)));

/** Whether the operation's wording suggests one resource or many. */
function expectCardinality(operation: Operation, wording: Wording, { isAction }: Subject): Expectation {
  const { ofId, ofSummary, ofPath, steps } = wording;
  const tail = steps.at(-1);
  if ([ofId, ofSummary, ofPath].some((verb) => verb?.role === "list")) return "many";
  if (tail?.parameters.length === 0 && isPlural(tail.words.at(-1))) return "many";
  if ([ofId, ofSummary].some((verb) => verb?.word === "find" && isPlural(verb.after[0]))) return "many";
  if (isAction && ofPath?.role === "get" && ofPath.word !== "find" && !nounOf(ofPath.after)) return "one";
  return isPaged(operation) && !tail?.parameters.length ? "many" : "either";
}

export function itemOf(answer: Schema, items: string[] | undefined, noun: string, schemas: Schemas): Item {
  const path = items ?? wrappedPath(answer, noun, schemas);
  return { path, schema: elementOf(schemaAt(answer, path, schemas) ?? {}, schemas) };
}
