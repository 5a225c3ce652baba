import type { Values } from "../../../plan/endpoint.js";
import { sumDecimals, toDecimal } from "../../../text/decimal.js";
import { isRecord, own, stringifyShown } from "../../../text/json.js";
import { shorten } from "../../../text/words.js";
import { findLabel } from "../../context/naming.js";
import { findItemId } from "../paging/continuation.js";
import { type FieldAudit, invalidAggregation } from "./field-audit.js";

/** A dotted field of `group_by` or `sum`. */
export interface DottedField {
  argument: "group_by" | "sum";
  name: string;
  keys: string[];
}

/** `labels[].name` means the same as `labels.name`. */
export const parseField = (argument: DottedField["argument"], name: string): DottedField => ({
  argument,
  name,
  keys: name.replace(/\[\*?\]|"/g, "").split("."),
});

/** The element that is chosen from each list, while an item is counted once for each element. */
type Choices = Map<unknown[], number>;

interface FieldVisitor {
  choices?: Choices;
  onKey?(parent: unknown, key: string, depth: number): void;
  onOpenList?(list: unknown[]): void;
}

/** Reads a field's values by their place in the item. It goes into every element of a list that has no chosen one. */
function readField(item: unknown, keys: string[], visitor: FieldVisitor): Map<string, unknown> {
  const found = new Map<string, unknown>();
  const visit = (value: unknown, depth: number, place: string): void => {
    if (Array.isArray(value)) {
      const chosen = visitor.choices?.get(value);
      if (chosen === undefined && value.length > 0) visitor.onOpenList?.(value);
      for (const index of chosen === undefined ? value.keys() : [chosen])
        visit(value[index], depth, `${place}/${index}`);
    } else if (depth === keys.length) {
      if (value !== null && value !== undefined) found.set(place, value);
    } else {
      // A key may itself contain dots, as `@odata.type` does.
      const rest = keys.slice(depth).join(".");
      const isWhole = isRecord(value) && Object.hasOwn(value, rest);
      const key = isWhole ? rest : (keys[depth] ?? "");
      visitor.onKey?.(value, key, depth);
      if (isRecord(value)) visit(own(value, key), isWhole ? keys.length : depth + 1, place);
    }
  };
  visit(item, 0, "");
  return found;
}

export function auditFields(items: unknown[], fields: DottedField[], audit: FieldAudit): void {
  for (const { argument, name, keys } of fields) {
    const onKey = (parent: unknown, key: string, depth: number): void =>
      audit.record(`${argument} ${name} ${depth}`, argument, key, parent, depth === 0);
    for (const item of items) readField(item, keys, { onKey });
  }
}

/** Lists every way to choose one element from each list that the fields pass through. */
function* listChoices(item: unknown, fields: DottedField[], choices: Choices): Generator<Choices> {
  const open: unknown[][] = [];
  for (const { keys } of fields) readField(item, keys, { choices, onOpenList: (list) => open.push(list) });
  const [list] = open;
  if (!list) return yield choices;
  for (const index of list.keys()) yield* listChoices(item, fields, new Map(choices).set(list, index));
}

interface Group {
  values: unknown[];
  count: number;
  /** For each summed field, its values by item and place, so that no value is added to a group twice. */
  amounts: Map<string, unknown>[];
}

/** Counts and sums items by group, largest count first. With no `groupBy` there is one row. */
export function tallyItems(items: unknown[], groupBy: DottedField[], sums: DottedField[]): Values[] {
  const createGroup = (values: unknown[]): Group => ({
    values,
    count: 0,
    amounts: sums.map(() => new Map()),
  });
  const groups = new Map<string, Group>(groupBy.length === 0 ? [["[]", createGroup([])]] : []);
  for (const [index, item] of items.entries()) {
    for (const choices of listChoices(item, groupBy, new Map())) {
      const values = groupBy.map(
        ({ keys }) => readField(item, keys, { choices }).values().next().value ?? null,
      );
      const identity = stringifyShown(values.map((value) => findItemId(value) ?? value));
      const group = groups.get(identity) ?? createGroup(values);
      groups.set(identity, group);
      group.count++;
      for (const [column, { keys }] of sums.entries()) {
        for (const [place, amount] of readField(item, keys, { choices }))
          group.amounts[column]?.set(index + place, amount);
      }
    }
  }
  return [...groups.values()].sort((a, b) => b.count - a.count).map((group) => toRow(group, groupBy, sums));
}

function toRow({ values, count, amounts }: Group, groupBy: DottedField[], sums: DottedField[]): Values {
  // An object, such as a whole assignee, is shown by its name.
  const show = (value: unknown): unknown =>
    isRecord(value) ? (findLabel(value) ?? findItemId(value) ?? value) : value;
  const isTaken = (name: string): boolean => name === "count" || groupBy.some((field) => field.name === name);
  return Object.fromEntries([
    ...groupBy.map(({ name }, column) => [name === "count" ? "group(count)" : name, show(values[column])]),
    ["count", count],
    ...sums.map(({ name }, column) => [
      isTaken(name) ? `sum(${name})` : name,
      addUp(name, [...(amounts[column]?.values() ?? [])]),
    ]),
  ]);
}

function addUp(name: string, values: unknown[]): number | string {
  const amounts = values.filter((value) => value !== "");
  const wrong = amounts.find((value) => toDecimal(value) === undefined);
  if (wrong === undefined) return sumDecimals(amounts);
  throw invalidAggregation(
    "sum",
    `${name} holds ${shorten(stringifyShown(wrong), 120)}, which is no number.`,
  );
}
