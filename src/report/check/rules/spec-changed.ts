import type { Path } from "../../../manifest/location.js";
import type { Place } from "../../../problem.js";
import { specChanges } from "../../spec-changes.js";
import type { Finding, Rule, RuleInput } from "../rule.js";

const REGENERATE = "Run `intentgen generate` to take the change in.";

/** Works without a plan, since a changed spec is the usual reason why a manifest stops compiling. */
export const specChanged: Rule = ({ api, source, lock, compiled }) => {
  if (!lock) return [];
  const before = new Map(Object.entries(lock.operations));
  const now = new Map(api.operations.map(({ id, method, path }) => [id, `${method} ${path}`]));
  const { added, gone, renamed, moved } = specChanges(before, now);
  const named = (id: string, route?: string): string => (id === route ? id : `${id} (${route})`);
  const mentions = mentionsIn(source);
  /** Places a finding at the manifest line that must change, or else at the lock file. */
  const finding = (id: string, message: string, edit?: string): Finding => {
    const place = edit === undefined ? undefined : mentions(id);
    return {
      subjects: [id],
      place: place ?? { file: lock.file },
      message,
      remedy: (place && edit) ?? REGENERATE,
    };
  };
  const isUncovered = (id: string): boolean => compiled?.reach.get(id)?.kind === "uncovered";

  return [
    ...renamed.map(({ from, to }) =>
      finding(from, `the spec renamed ${from} to ${named(to, now.get(to))}.`, `Write ${to} here.`),
    ),
    ...gone.map((id) =>
      finding(id, `${named(id, before.get(id))} is gone from the spec.`, "Remove or replace it here."),
    ),
    ...moved.map(({ id, from, to }) => finding(id, `the spec moved ${id} from ${from} to ${to}.`)),
    ...added.map((id) => ({
      ...finding(id, `${named(id, now.get(id))} is new in the spec.`),
      ...(isUncovered(id) && { remedy: "Give it a tool or exclude it, then run `intentgen generate`." }),
    })),
  ];
};

/**
 * Creates a function that finds where the manifest first mentions a text, as a value or as a key of
 * `operations`.
 */
function mentionsIn({ manifest, locate }: RuleInput["source"]): (text: string) => Place | undefined {
  const paths = new Map<string, Path>();
  const visit = (value: unknown, path: Path): void => {
    if (typeof value === "string" && !paths.has(value)) paths.set(value, path);
    if (typeof value !== "object" || value === null) return;
    for (const [key, part] of Object.entries(value)) visit(part, [...path, key]);
  };
  const { tools, entities, exclude, operations = {} } = manifest;
  visit({ tools, entities, exclude }, []);
  return (text) => {
    const path = paths.get(text);
    if (path) return locate(path);
    return Object.hasOwn(operations, text) ? locate(["operations", text], "key") : undefined;
  };
}
