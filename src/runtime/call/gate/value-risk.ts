import type { Risk } from "../../plan/endpoint.js";
import { flatten, type Schemas } from "../../plan/schema.js";
import { isRecord, own } from "../../text/json.js";
import { words } from "../../text/words.js";
import type { OperationCall } from "../context/exchange.js";

/** A request whose `endpoint.risk` takes its values into account. */
export interface AssessedCall extends OperationCall {
  /** The argument, such as `changetype: DELETE`, that raised the risk. */
  raisedBy?: string;
}

const DESTROYS =
  /^(delete|remove|destroy|purge|erase|wipe|drop|revoke|cancel|terminate|truncate|ban)(d|ed|led|ned|ped)?$/;

/** Keys that choose what a request does, unlike a title that happens to say "delete". */
const SELECTS =
  /(action|operation|type|mode|method|command|verb|state|status|kind|decision|change)s?$|(^|[^a-z])op$/;

/** Words that make a flag a setting for later, as in `delete_branch_on_merge`, or a safeguard against its verb. */
const SETTING =
  /^(on|after|when|at|if|upon|protection|protected|enabled|allowed|permission|access|notifications?|events?)$/;

/** Whether setting a flag such as `purge` or `deleteTable` destroys something. */
function isDestructiveFlag(key: string): boolean {
  const [verb = "", ...rest] = words(key);
  if (rest.length === 0) return DESTROYS.test(verb);
  // "Drop" also starts nouns, such as `drop_shadow` and `drop_off`.
  const isNoun =
    verb === "drop" && !/^(tables?|databases?|data|columns?|index|existing|all)$/.test(rest[0] ?? "");
  return DESTROYS.exec(verb)?.[1] === verb && !isNoun && !rest.some((word) => SETTING.test(word));
}

/** Finds an argument whose value makes a write destructive, such as `changetype: DELETE`. */
export function findDestructiveArgument(value: unknown, key = ""): string | undefined {
  if (value === true) return isDestructiveFlag(key) ? `${key}: true` : undefined;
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

/** Keys that give a read a command. `status` and `type` are missing, because on a read they filter. */
const COMMANDS = /(^| )(action|operation|op|mode|method|command|cmd|verb|do)$/;
const WRITES = /^(create|add|insert|update|edit|set|save|send|rename|move|reset|restart|start|stop)$/;
const READS = /^(list|get|show|read|view|search|query)$/;

function classifyCommand(verb: string): Risk {
  // "deleted" describes what to look for, and only "delete" is a command.
  if (DESTROYS.exec(verb)?.[1] === verb) return "destructive";
  return WRITES.test(verb) ? "write" : "read";
}

/** Finds an argument that makes a read act, such as `?action=delete` or `?purge=true`. */
function findCommand(call: OperationCall, schemas: Schemas): { risk: Risk; raisedBy: string } | undefined {
  const { endpoint, values } = call;
  for (const [key, value] of Object.entries(values)) {
    if (value === true && classifyCommand(key.toLowerCase()) === "destructive")
      return { risk: "destructive", raisedBy: `${key}: true` };
    if (typeof value !== "string" || !COMMANDS.test(words(key).join(" "))) continue;
    // The verb may come last, as in `method=photos.delete`.
    const verb = words(value).find((word) => READS.test(word) || classifyCommand(word) !== "read") ?? "";
    const risk = classifyCommand(verb);
    // `mode=edit` chooses a view.
    if (risk === "write" && /mode$/i.test(key)) continue;
    // On a list such as an audit log, `action=delete` is a filter, unless "list" is one of the actions too.
    const allowed = flatten(own(endpoint.fields, key)?.schema ?? {}, schemas).enum ?? [];
    const isFilter = endpoint.items && !allowed.some((one) => READS.test(words(String(one))[0] ?? ""));
    if (risk !== "read" && !isFilter) return { risk, raisedBy: `${key}: ${value}` };
  }
  return undefined;
}

/** Raises a request's risk where one of its values asks for more than the operation usually does. */
export function assessCall(call: OperationCall, schemas: Schemas): AssessedCall {
  const { endpoint, values } = call;
  if (endpoint.risk === "read") {
    const command = findCommand(call, schemas);
    return command
      ? { endpoint: { ...endpoint, risk: command.risk }, values, raisedBy: command.raisedBy }
      : call;
  }
  const raisedBy = findDestructiveArgument(values);
  return raisedBy ? { endpoint: { ...endpoint, risk: "destructive" }, values, raisedBy } : call;
}
