import { exceeds, type Risk } from "../../runtime/plan/endpoint.js";
import type { Schema } from "../../runtime/plan/schema.js";
import type { Input } from "../../runtime/plan/tool.js";
import { mapValues, own, stringifyShown } from "../../runtime/text/json.js";
import type { Narrowings } from "./narrowing.js";

export interface Change {
  /** Whether a call that worked may now fail, or need a permission that it did not need. */
  breaking: boolean;
  /** A tool, an action of one, a catalog operation, a toolset, a prompt or a resource. */
  subject: string;
  message: string;
}

export const breaking = (subject: string, message: string): Change => ({ breaking: true, subject, message });
export const compatible = (subject: string, message: string): Change => ({
  breaking: false,
  subject,
  message,
});

/** Schema comparers for both directions: the values that the new server lost, and those that it gained. */
export interface Comparers {
  lost: Narrowings;
  gained: Narrowings;
}

export function riskChanges(subject: string, before: Risk, after: Risk): Change[] {
  if (before === after) return [];
  return exceeds(after, before)
    ? [breaking(subject, `risk rose from ${before} to ${after}`)]
    : [compatible(subject, `risk fell from ${before} to ${after}`)];
}

type Arguments = Record<string, Input>;

export function argumentChanges(
  subject: string,
  before: Arguments,
  after: Arguments,
  { lost, gained }: Comparers,
): Change[] {
  const [old, now] = [asObject(before), asObject(after)];
  const named = (path: string, change: string): string => `argument ${path.slice(1)} ${change}`;
  const meanings = Object.entries(before).flatMap(([name, input]) => {
    const next = own(after, name);
    return next ? meaningChanges(subject, `argument ${name}`, input, next) : [];
  });
  return [
    ...lost.between(old, now).map((one) => breaking(subject, named(one.path, one.lost))),
    ...gained
      .between(now, old)
      .flatMap((one) => (one.gained ? [compatible(subject, named(one.path, one.gained))] : [])),
    ...meanings,
  ];
}

const asObject = (inputs: Arguments): Schema => ({
  type: "object",
  properties: mapValues(inputs, ({ schema = {} }) => ({ ...schema, readOnly: false })),
  required: Object.keys(inputs).filter((name) => own(inputs, name)?.required),
});

/** Lists the changes to an argument that its schema does not show: names, dates and defaults. */
function meaningChanges(subject: string, argument: string, before: Input, after: Input): Change[] {
  const shown = (value: unknown): string => (value === undefined ? "none" : stringifyShown(value));
  const [oldDefault, newDefault] = [shown(before.default), shown(after.default)];
  const isRebound = before.entity !== after.entity;
  return [
    isRebound && before.entity && breaking(subject, `${argument} no longer takes ${before.entity} names`),
    isRebound && after.entity && compatible(subject, `${argument} now takes ${after.entity} names`),
    before.date && !after.date && breaking(subject, `${argument} no longer takes periods such as "7d"`),
    after.date && !before.date && compatible(subject, `${argument} now takes periods such as "7d"`),
    oldDefault !== newDefault &&
      compatible(subject, `${argument} has default ${newDefault}, was ${oldDefault}`),
  ].filter((change) => typeof change === "object");
}
