import type { Risk, Role } from "../runtime/plan/endpoint.js";
import { isPlural } from "./nouns.js";
import type { Subject } from "./subject.js";
import { reads } from "./verbs.js";
import type { Wording } from "./wording.js";

interface Clues {
  method: string;
  risk: Risk;
  wording: Wording;
  subject: Subject;
  /** It answers with a list or, where its answer is not described, looks as if it does. */
  listing: boolean;
}

export function roleOf({ method, risk, wording, subject, listing }: Clues): Role {
  if (method === "DELETE") return "delete";
  const { ofId, ofSummary, ofPath, steps } = wording;
  const verbs = [subject.isAction ? ofPath : undefined, ofId, ofSummary].filter((verb) => verb !== undefined);
  const verb =
    verbs.find(({ sure }) => sure) ?? verbs.find(({ before, plain }) => plain || before.length === 0);

  if (risk === "read" || (method === "POST" && risk === "write" && reads(verb))) {
    const asksWhether = verb?.word === "contains" || verb?.word === "exists";
    return verb?.role === "list" || (listing && !asksWhether) ? "list" : "get";
  }
  if (risk === "destructive") return verbs.some(({ role }) => role === "delete") ? "delete" : "act";
  const tail = steps.at(-1);
  const atCollection = !subject.isAction && tail?.parameters.length === 0;
  if (method === "POST" && atCollection && isPlural(tail.words.at(-1)) && verb?.role !== "update")
    return "create";
  if (verb && !reads(verb)) return verb.role;
  if (method === "PUT" || method === "PATCH") return "update";
  if (subject.isAction) return "act";
  return atCollection ? "create" : "update";
}
