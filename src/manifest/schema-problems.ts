import * as z from "zod";
import type { Problem } from "../problem.js";
import { valueAt } from "../runtime/text/json.js";
import { didYouMean, listed, lowerFirst, shorten } from "../runtime/text/words.js";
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

/** Turns zod's issues into messages for the person who wrote the file. */
export function describeIssues(
  issues: ZodIssue[],
  schema: z.ZodType,
  source: YamlSource<unknown>,
): Problem[] {
  return issues.flatMap(narrowIssue).flatMap((issue): Problem[] => {
    const path = issue.path as Path;
    const where = path.length > 0 ? path.join(".") : "the file";
    if (issue.code === "unrecognized_keys") {
      const known = listKnownKeys(schema, path);
      return issue.keys.map((key) => ({
        place: source.locate([...path, key], "key"),
        message: `${where} has no key ${JSON.stringify(key)}.`,
        remedy: didYouMean(key, known, `Use ${listed(known, "or", 40)}.`),
      }));
    }
    const value = valueAt(source.value, path.map(String));
    const place = source.locate(path);
    if (value === undefined || value === null) {
      const about = findZodSchema(schema, path)?.description;
      const message = `${where} is ${value === null ? "empty" : "missing"}.`;
      return [
        {
          place,
          message,
          remedy: `Give ${describeExpected(issue)}${about ? `: ${lowerFirst(about)}` : "."}`,
        },
      ];
    }
    const isQuoted = typeof value === "string" && /^(\d+|true|false)$/.test(value);
    const remedy = `Give ${describeExpected(issue)}${isQuoted ? ", without quotes" : ""}.`;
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

/** Replaces a union's issue with the issues of the branch whose type the value has, which are more specific. */
export function narrowIssue(issue: ZodIssue): ZodIssue[] {
  if (issue.code !== "invalid_union") return [issue];
  const branch = issue.errors.find((errors) =>
    errors.every(
      ({ code, path }) => path.length > 0 || (code !== "invalid_type" && code !== "invalid_value"),
    ),
  );
  return (
    branch?.flatMap((inner) => narrowIssue({ ...inner, path: [...issue.path, ...inner.path] })) ?? [issue]
  );
}

function describeExpected(issue: ZodIssue): string {
  switch (issue.code) {
    case "invalid_type":
      return KINDS[issue.expected] ?? issue.expected;
    case "invalid_value":
      return listed(issue.values.map(String), "or");
    case "invalid_union":
      return listed([...new Set(issue.errors.flat().map(describeExpected))], "or");
    case "too_small":
      if (issue.origin === "string") return "some text";
      return `${issue.inclusive ? "at least" : "more than"} ${issue.minimum}${describeUnit(issue.origin)}`;
    case "too_big":
      return `at most ${issue.maximum}${describeUnit(issue.origin)}`;
    default:
      return `another value (${issue.message})`;
  }
}

const describeUnit = (origin: string): string => (origin === "array" ? " in the list" : "");

export function listKnownKeys(schema: z.ZodType, path: Path): string[] {
  const found = unwrapContainer(findZodSchema(schema, path));
  return found instanceof z.ZodObject ? Object.keys(found.shape) : [];
}

function findZodSchema(schema: z.ZodType, path: Path): z.ZodType | undefined {
  return path.reduce<z.ZodType | undefined>((current, key) => {
    const parent = unwrapContainer(current);
    if (parent instanceof z.ZodObject) return parent.shape[key];
    if (parent instanceof z.ZodRecord) return parent.valueType as z.ZodType;
    return parent instanceof z.ZodArray ? (parent.element as z.ZodType) : undefined;
  }, schema);
}

function unwrapContainer(schema: unknown): unknown {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault)
    return unwrapContainer(schema.unwrap());
  return schema instanceof z.ZodUnion
    ? schema.options.find((option) => option instanceof z.ZodObject)
    : schema;
}
