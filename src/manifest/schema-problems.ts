import * as z from "zod";
import type { Problem } from "../problem.js";
import { valueAt } from "../runtime/text/json.js";
import { didYouMean, listed, shorten } from "../runtime/text/words.js";
import type { Path, YamlSource } from "./location.js";

type ZodIssue = z.core.$ZodIssue;

const KINDS: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "a map of keys",
  record: "a map of keys",
};

/** Words each breach of a zod schema for the person who wrote the file. */
export function describeIssues(
  issues: ZodIssue[],
  schema: z.ZodType,
  source: YamlSource<unknown>,
): Problem[] {
  return issues.flatMap(narrowed).flatMap((issue): Problem[] => {
    const path = issue.path as Path;
    const where = path.length > 0 ? path.join(".") : "the file";
    if (issue.code === "unrecognized_keys") {
      const known = keysAt(schema, path);
      return issue.keys.map((key) => ({
        place: source.locate([...path, key], "key"),
        message: `${where} has no key ${JSON.stringify(key)}.`,
        remedy: didYouMean(key, known, `Use ${listed(known, "or", 40)}.`),
      }));
    }
    const value = valueAt(source.value, path.map(String));
    const place = source.locate(path);
    if (value === undefined || value === null) {
      const about = schemaAt(schema, path)?.description;
      const message = `${where} is ${value === null ? "empty" : "missing"}.`;
      return [{ place, message, remedy: `Give ${wanted(issue)}${about ? `: ${lowerFirst(about)}` : "."}` }];
    }
    const isQuoted = typeof value === "string" && /^(\d+|true|false)$/.test(value);
    const remedy = `Give ${wanted(issue)}${isQuoted ? ", without quotes" : ""}.`;
    const options = issue.code === "invalid_value" && !isQuoted ? issue.values.map(String) : [];
    return [
      {
        place,
        message: `${where} cannot be ${shorten(JSON.stringify(value), 60)}.`,
        remedy: typeof value === "string" ? `${remedy} ${didYouMean(value, options, "")}`.trim() : remedy,
      },
    ];
  });
}

const lowerFirst = (text: string): string =>
  text.replace(/^\p{Lu}(?!\p{Lu})/u, (first) => first.toLowerCase());

/** Where the value has the type of one branch of a union, that branch's issues say the most. */
export function narrowed(issue: ZodIssue): ZodIssue[] {
  if (issue.code !== "invalid_union") return [issue];
  const branch = issue.errors.find((errors) =>
    errors.every(
      ({ code, path }) => path.length > 0 || (code !== "invalid_type" && code !== "invalid_value"),
    ),
  );
  return branch?.flatMap((inner) => narrowed({ ...inner, path: [...issue.path, ...inner.path] })) ?? [issue];
}

function wanted(issue: ZodIssue): string {
  switch (issue.code) {
    case "invalid_type":
      return KINDS[issue.expected] ?? issue.expected;
    case "invalid_value":
      return listed(issue.values.map(String), "or");
    case "invalid_union":
      return listed([...new Set(issue.errors.flat().map(wanted))], "or");
    case "too_small":
      if (issue.origin === "string") return "some text";
      return `${issue.inclusive ? "at least" : "more than"} ${issue.minimum}${unitOf(issue.origin)}`;
    case "too_big":
      return `at most ${issue.maximum}${unitOf(issue.origin)}`;
    default:
      return `another value (${issue.message})`;
  }
}

const unitOf = (origin: string): string => (origin === "array" ? " in the list" : "");

export function keysAt(schema: z.ZodType, path: Path): string[] {
  const found = container(schemaAt(schema, path));
  return found instanceof z.ZodObject ? Object.keys(found.shape) : [];
}

function schemaAt(schema: z.ZodType, path: Path): z.ZodType | undefined {
  return path.reduce<z.ZodType | undefined>((current, key) => {
    const parent = container(current);
    if (parent instanceof z.ZodObject) return parent.shape[key];
    if (parent instanceof z.ZodRecord) return parent.valueType as z.ZodType;
    return parent instanceof z.ZodArray ? (parent.element as z.ZodType) : undefined;
  }, schema);
}

function container(schema: unknown): unknown {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault) return container(schema.unwrap());
  return schema instanceof z.ZodUnion
    ? schema.options.find((option) => option instanceof z.ZodObject)
    : schema;
}
