import { Failure } from "../../failure.js";
import { isRecord } from "../../text/json.js";
import { words } from "../../text/words.js";
import type { Session } from "../requests/session.js";

const DESTROYS =
  /^(delete|remove|destroy|purge|erase|wipe|drop|revoke|cancel|terminate|truncate|ban)(d|ed|led|ned|ped)?$/;

/** Keys that choose what a request does, unlike a title that happens to say "delete". */
const SELECTS =
  /(action|operation|type|mode|method|command|verb|state|status|kind|decision|change)s?$|(^|[^a-z])op$/;

/** Finds an argument whose value makes a write destructive, such as `changetype: DELETE`. */
export function findDestructiveArgument(value: unknown, key = ""): string | undefined {
  if (value === true) return DESTROYS.test(words(key).join(" ")) ? `${key}: true` : undefined;
  if (typeof value === "string") {
    // "DELETE_ALL" is a command; "drop_down" is not.
    const verb = /^[\w$.-]{1,40}$/.test(value)
      ? words(value)
          .join(" ")
          .replace(/(?<!^drop) .*/, "")
      : "";
    const isVerb = DESTROYS.test(verb);
    return isVerb && SELECTS.test(words(key).join(" ")) ? `${key}: ${value}` : undefined;
  }
  // A list of words, such as the events that a webhook subscribes to, is not a command.
  const inner = Array.isArray(value)
    ? value.filter(isRecord).flatMap(Object.entries)
    : isRecord(value)
      ? Object.entries(value)
      : [];
  for (const [name, part] of inner) {
    const found = findDestructiveArgument(part, name);
    if (found) return found;
  }
  return undefined;
}

/** The last line of defence, for a value that no rehearsal could see. */
export function refuseUnconfirmed(session: Session, destroys: string | undefined): void {
  if (destroys === undefined || (session.cleared && session.call.permissions.maxRisk === "destructive"))
    return;
  session.halt = new Failure(
    "permission",
    `A write with ${destroys} destroys, and this call was not confirmed.`,
    {
      suggestion: "Tell the user that the tool needs `risk: destructive` in the manifest.",
    },
  );
  throw session.halt;
}
