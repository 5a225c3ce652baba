import type { Risk, Role } from "../../runtime/plan/endpoint.js";
import { ASKS_WHETHER } from "../text/lexicon.js";
import { isPlural } from "../text/nouns.js";
import { isReadVerb, type Verb } from "../text/verbs.js";
import type { Subject } from "./subject.js";
import type { Wording } from "./wording.js";

interface Clues {
  method: string;
  risk: Risk;
  wording: Wording;
  subject: Subject;
  /** The response is a list or, where the spec does not describe it, the wording suggests one. */
  listing: boolean;
}

/** Infers what an operation does to its resource. */
export function inferRole({ method, risk, wording, subject, listing }: Clues): Role {
  if (method === "DELETE") return "delete";
  const verb = findMainVerb(wording, subject, risk);
  if (risk === "read" || (method === "POST" && risk === "write" && isReadVerb(verb))) {
    return verb?.role === "list" || (listing && !ASKS_WHETHER.has(verb?.word ?? "")) ? "list" : "get";
  }
  if (risk === "destructive") return verb?.role === "delete" ? "delete" : "act";

  const tail = wording.segments.at(-1);
  const atCollection = !subject.isAction && tail?.parameters.length === 0;
  const said = isReadVerb(verb) ? undefined : verb?.role;
  if (method === "POST" && atCollection && isPlural(tail.words.at(-1)) && said !== "update") return "create";
  if (said === "create") {
    // "Send" usually creates something, but `/invoices/{id}/send` does not create an invoice.
    if (subject.isAction && subject.segment?.parameters.length) return "act";
    const orUpdates = verb?.after[0] === "or" && !atCollection;
    return method === "PATCH" || (method === "PUT" && orUpdates) ? "update" : "create";
  }
  if (said && said !== "delete") return said;
  if (method === "PUT" || method === "PATCH") return "update";
  if (subject.isAction) return "act";
  return atCollection ? "create" : "update";
}

function findMainVerb(
  { idVerb, summaryVerb, pathVerb }: Wording,
  { isAction }: Subject,
  risk: Risk,
): Verb | undefined {
  const verbs = [isAction ? pathVerb : undefined, idVerb, summaryVerb].filter((verb) => verb !== undefined);
  if (risk === "destructive") return verbs.find(({ destroys }) => destroys) ?? pathVerb;
  // In `POST /messages/{id}/read` and `POST /loans/{id}/return` the verb is what the person did,
  // so the request is a write.
  if (risk === "write" && pathVerb?.after.length === 0 && /^(read|return|receive)$/.test(pathVerb.word)) {
    return { ...pathVerb, role: idVerb?.role === "get" && idVerb.word !== pathVerb.word ? "get" : "act" };
  }
  return (
    verbs.find((verb) => verb.sure || (verb === pathVerb && verb.before.length === 0)) ??
    verbs.find(({ before, plain }) => plain || before.length === 0)
  );
}
