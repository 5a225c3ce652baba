import pluralize from "pluralize";
import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { listToolOperations, MAIN_STEP } from "../../plan/route.js";
import { isNothing, isRecord, own, stringifyShown, valueAt } from "../../text/json.js";
import { listed, shorten, words } from "../../text/words.js";
import type { Exchange } from "../context/exchange.js";
import { type Invocation, warn } from "../context/invocation.js";
import { findLabel } from "../context/naming.js";
import type { Outcome } from "../requests/run.js";
import type { Session } from "../requests/session.js";
import { prepareRead } from "../steps/merge.js";
import { isSame } from "../steps/merge-values.js";

export interface Update {
  /** The outcome, with the resource read back if the API responded with nothing. */
  outcome: Outcome;
  /** A phrase such as `state from "open" to "closed"`. Undefined if the call was no update. */
  changes?: string;
}

const MAX_VALUE_LENGTH = 80;
const MAX_FIELDS = 8;

/** Says what a plain tool's update changed, going by the resource as the API gives it afterwards. */
export async function describeUpdate(session: Session, outcome: Outcome): Promise<Update> {
  const { route } = session.call;
  const { merge, writes } = outcome;
  const [write] = writes;
  const isUpdate = write && (merge || write.endpoint.role === "update") && write.response.status !== 202;
  if (!isUpdate || route.steps.length !== 1 || route.steps[0]?.id !== MAIN_STEP) return { outcome };

  const paths = merge?.changed ?? listBodyPaths(write);
  const { data } = write.response;
  const saysNothing = merge
    ? paths.every((path) => findShown(data, write, path) === undefined)
    : isNothing(data);
  const after = (saysNothing ? await readBack(session, write) : undefined) ?? data;
  const phrases = paths.flatMap((path) => {
    const name = path.at(-1);
    const [from, to] = [findShown(merge?.before.response.data, write, path), findShown(after, write, path)];
    if (to === undefined) return `${name} as given`;
    if (from === undefined) return `${name} is ${format(to)}`;
    if (!isSame(from, to)) return `${name} from ${format(from)} to ${format(to)}`;
    warn(session.call, `The API accepted the update, but ${name} is still ${format(to)}.`);
    return [];
  });
  const changes = paths.length > 0 ? listed(phrases, "and", MAX_FIELDS) || "no field changed" : undefined;
  if (!isNothing(data) || after === data || route.result !== undefined) return { outcome, changes };
  const shown = { ...write, response: { ...write.response, data: after } };
  return { outcome: { ...outcome, value: after, source: shown, lead: shown, writes: [shown] }, changes };
}

/** Adds the changes to a result's summary, unless the manifest words the summary itself. */
export function sayChanges(call: Invocation, summary: string, { outcome, changes }: Update): string {
  const { tool, route, given } = call;
  const { before, changed } = outcome.merge ?? {};
  if (before && changed?.length === 0) {
    const inputs = outcome.scope.inputs as Values | undefined;
    const blank = Object.keys(given).filter(
      (name) => own(route.inputs, name)?.isMerged && own(inputs, name) === undefined,
    );
    if (blank.length > 0)
      return `Nothing was changed. The API's spec does not let ${listed(blank, "or")} be empty, so that was left out.`;
    const label = findLabel(before.response.data);
    const name = label === undefined ? "" : ` ${JSON.stringify(label)}`;
    const subject = before.endpoint.role === "list" ? "the list" : `the ${before.endpoint.resource}${name}`;
    return `Nothing was changed: ${subject} already has these values.`;
  }
  return changes === undefined || tool.summary !== undefined
    ? summary
    : `${summary.replace(/\.$/, "")}: ${changes}.`;
}

/** The fields that a request set. A body that is one object, as in `{ ticket: {...} }`, wraps them. */
function listBodyPaths({ endpoint, values }: Exchange): string[][] {
  const given = Object.entries(values).filter(([name]) =>
    /body|payload/.test(own(endpoint.fields, name)?.in ?? ""),
  );
  const [[argument, value] = []] = given;
  const isWrapped = given.length === 1 && argument !== undefined && isRecord(value);
  return isWrapped ? Object.keys(value).map((key) => [argument, key]) : given.map(([name]) => [name]);
}

/** The write is made, so a failure to read its result is only a warning. */
async function readBack(session: Session, write: Exchange): Promise<unknown> {
  const { route, registry, permissions, program } = session.call;
  const subject = registry.find(write.endpoint.subject ?? "");
  const id = route.steps[0]?.merge?.read ?? (subject?.path === write.endpoint.path ? subject.id : undefined);
  if (id === undefined || permissions.hidden.has(id) || session.halt || session.used >= session.budget)
    return undefined;
  // A read that the manifest guards must not be had by writing.
  if (
    program.tools.some((tool) => tool.risk === "read" && tool.guards && listToolOperations(tool).includes(id))
  )
    return undefined;
  try {
    return (await session.send(await prepareRead(session, id, write))).response.data;
  } catch (error) {
    warn(
      session.call,
      `The update was made, but its result could not be read: ${Failure.from(error).message}`,
    );
    return undefined;
  }
}

/** A field's value in a response, with a name in place of each record: `assignee_id` is shown as "Ada Park". */
function findShown(data: unknown, { endpoint }: Exchange, [argument = "", ...inner]: string[]): unknown {
  const toName = (value: unknown): unknown => (isRecord(value) ? (findLabel(value) ?? value) : value);
  const path = [own(endpoint.fields, argument)?.name ?? argument, ...inner];
  const wrapped = isRecord(data) && !("id" in data) ? Object.values(data) : [];
  // The request's wrappers and the response's need not be the same.
  const records = [data, ...wrapped].flatMap((record) =>
    path.map((_, start) => valueAt(record, path.slice(start, -1))),
  );
  const found = Array.isArray(data)
    ? data
    : records
        .filter(isRecord)
        .map((record) => findField(record, path.at(-1) ?? ""))
        .find((value) => value !== undefined);
  return Array.isArray(found) ? found.map(toName) : toName(found);
}

function findField(record: Values, name: string): unknown {
  const wanted = words(name).join(" ");
  const [, stem, isPlural] = /^(.+) id(s)?$/.exec(wanted) ?? [];
  const names = [...(stem ? [isPlural ? pluralize(stem) : stem] : []), wanted];
  const keys = names.flatMap((one) => Object.keys(record).filter((key) => words(key).join(" ") === one));
  return own(record, keys[0] ?? name);
}

const format = (value: unknown): string =>
  value === null ? "none" : shorten(stringifyShown(value), MAX_VALUE_LENGTH);
