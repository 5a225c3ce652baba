import type { OperationInfo } from "../operations/operation-info.js";
import type { PathSegment } from "../operations/path-segments.js";
import { isFilter } from "../operations/subject.js";
import { ID_KEYS, isWordFor, NOT_IDS, splitName } from "./keys.js";
import type { Vocabulary } from "./vocabulary.js";

/** The resource whose ID a path parameter holds. `own` is the operation's resource. */
export function findResourceInPath(
  name: string,
  info: OperationInfo,
  own: string,
  vocabulary: Vocabulary,
): string | undefined {
  const { role, subject, wording } = info;
  const at = wording.segments.findIndex(({ parameters }) => parameters.includes(name));
  const [previous, step, next] = [at - 1, at, at + 1].map((index) => wording.segments[index]);
  if (!step) return undefined;
  const { noun, key } = splitName(name);
  const called = NOT_IDS.has(noun) && key === "" ? undefined : vocabulary.findByRole(noun);
  const isLastOfStep = step.parameters.at(-1) === name;
  const listed = step === subject.segment ? own : vocabulary.nameSegment(step, previous);

  // A segment that is no noun, as in `/v1/{name}:cancel` or `/users/delete/{id}`, leaves the operation's own resource.
  if (listed === "" || isFilter(step, previous) || (!next && subject.isAction)) {
    const isOwn = (!next || subject.isAction) && isLastOfStep && (noun === "" || isWordFor(noun, own));
    return called ?? (isOwn ? own : undefined);
  }
  if (` ${listed}`.endsWith(` ${noun}`)) return listed;
  // `/members/{user_id}` and `/starred/{repo}` take another resource's ID; `/commits/{ref}` takes a commit's.
  if (called && (key !== "" || (isLastOfStep && !vocabulary.isFetched(listed)))) return called;
  if (isWordFor(noun, listed)) return listed;
  // What follows a list's own noun narrows the list: `/actions/{app_id}`.
  if (role === "list" && step === subject.segment && !subject.isAction) {
    return called ?? (ID_KEYS.has(key) && noun ? noun : undefined);
  }
  return findIdParameter(step, listed) === name ? listed : undefined;
}

/** Which of a segment's parameters is its resource's ID: the one named for it, or called `id`, or else the last. */
function findIdParameter({ parameters }: PathSegment, resource: string): string | undefined {
  const rivals = parameters.filter((name) => !NOT_IDS.has(name));
  return (
    rivals.find((name) => isWordFor(splitName(name).noun, resource)) ??
    rivals.find((name) => splitName(name).noun === "") ??
    rivals.at(-1)
  );
}
