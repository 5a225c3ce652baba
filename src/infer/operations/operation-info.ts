import type { Api, Operation } from "../../openapi/api.js";
import type { Risk, Role } from "../../runtime/plan/endpoint.js";
import type { Schema, Schemas } from "../../runtime/plan/schema.js";
import { memoize } from "../../runtime/text/memoize.js";
import { type Expectation, findListPath, findWrappedPath } from "../responses/envelope.js";
import { getElementSchema, schemaAt } from "../responses/shapes.js";
import { inferResponseShape } from "../responses/success.js";
import { extractNoun, isPlural, splitWords, squash } from "../text/nouns.js";
import { isIrreversible } from "./irreversible.js";
import { inferRisk, usesVerbAsNoun } from "./risk.js";
import { inferRole } from "./role.js";
import { createSubjectFinder, type Subject } from "./subject.js";
import { readWording, type Wording } from "./wording.js";

/** What can be inferred from one operation alone, before the API's resources have been named. */
export interface OperationInfo {
  operation: Operation;
  wording: Wording;
  subject: Subject;
  risk: Risk;
  /** What the method and the verbs alone suggest. */
  apparentRisk: Risk;
  role: Role;
  response?: Schema;
  items?: string[];
  /** The resource in the response or, for a list, one of its items. */
  item?: Item;
}

export interface Item {
  path: string[];
  schema: Schema;
}

export const inferOperations = memoize((api: Api): OperationInfo[] => {
  const worded = api.operations.map((operation) => ({ operation, wording: readWording(operation) }));
  const findSubject = createSubjectFinder(worded);
  return worded.map(({ operation, wording }) =>
    inferOperation(operation, wording, findSubject(operation, wording), api.schemas),
  );
});

function inferOperation(
  operation: Operation,
  wording: Wording,
  subject: Subject,
  schemas: Schemas,
): OperationInfo {
  const { method } = operation;
  const response = inferResponseShape(operation, schemas);
  const expected = expectCardinality(operation, wording, subject);
  const names = [...(wording.segments.at(-1)?.words ?? []), ...splitWords(subject.noun)];
  const list = response && findListPath(response, { expected, names }, schemas);
  const apparentRisk = inferRisk(method, wording);
  const risk =
    apparentRisk === "write" && usesVerbAsNoun(method, wording, list?.length === 0) ? "read" : apparentRisk;
  const listing =
    list !== undefined || (expected === "many" && (!response || isPaged(operation) || subject.isCollection));
  const role = inferRole({ method, risk, wording, subject, listing });
  const items = role === "list" || list?.length === 0 ? list : undefined;
  const item = response && locateItem(response, items, subject.noun, schemas);
  const irreversible = risk === "write" && isIrreversible(operation, wording, role);
  const info = { operation, wording, subject, role, response, items, item, apparentRisk };
  return { ...info, risk: irreversible ? "destructive" : risk };
}

const PAGING = /^(limit|page|cursor|offset|perpage|pagesize|pagetoken|maxresults)$/;

const isPaged = ({ parameters }: Operation): boolean =>
  parameters.some((parameter) => parameter.in === "query" && PAGING.test(squash(parameter.name)));

/** Whether the operation's wording suggests one resource or many. */
function expectCardinality(operation: Operation, wording: Wording, { isAction }: Subject): Expectation {
  const { idVerb, summaryVerb, pathVerb, segments } = wording;
  const tail = segments.at(-1);
  if ([idVerb, summaryVerb, pathVerb].some((verb) => verb?.role === "list")) return "many";
  if (tail?.parameters.length === 0 && isPlural(tail.words.at(-1))) return "many";
  if ([idVerb, summaryVerb].some((verb) => verb?.word === "find" && isPlural(verb.after[0]))) return "many";
  if (isAction && pathVerb?.role === "get" && pathVerb.word !== "find" && !extractNoun(pathVerb.after))
    return "one";
  return isPaged(operation) && !tail?.parameters.length ? "many" : "either";
}

export function locateItem(
  response: Schema,
  items: string[] | undefined,
  noun: string,
  schemas: Schemas,
): Item {
  const path = items ?? findWrappedPath(response, noun, schemas);
  return { path, schema: getElementSchema(schemaAt(response, path, schemas) ?? {}, schemas) };
}
