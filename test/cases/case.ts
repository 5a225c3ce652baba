import { readFileSync } from "node:fs";
import { parse } from "yaml";
import type { Scripted } from "../runtime/http/harness.js";

type Values = Record<string, unknown>;
type Pairs = [string, string][];

/** See README.md. */
export interface Case {
  name: string;
  openapi?: string;
  operation: string;
  define?: Values;
  pathItem?: Values;
  components?: Record<string, Values>;
  credentials?: Record<string, string>;
  send?: Record<string, unknown>;
  answers?: {
    status?: number;
    headers?: Record<string, string>;
    json?: unknown;
    text?: string;
    base64?: string;
    rows?: number;
    reset?: true;
  }[];
  request?: {
    path?: string;
    query?: Pairs;
    headers?: Record<string, string>;
    absentHeaders?: string[];
    json?: unknown;
    form?: Pairs;
    parts?: Pairs;
    text?: string;
    count?: number;
    minGapMs?: number;
  };
  result?: {
    isError: boolean;
    includes?: string[];
    excludes?: string[];
    fields?: Values;
    image?: true;
    maxTokens?: number;
  };
}

export const readCases = (file: string): Case[] =>
  parse(readFileSync(new URL(file, import.meta.url), "utf8"));

export const toolOf = ({ name }: Case) => name.replaceAll("-", "_");

/** Cases share one spec, in which each has its name in front of its path. */
export function specOf(version: string, cases: Case[]) {
  const paths = cases.map((one) => {
    const [method = "", path] = one.operation.split(" ");
    const operation = { operationId: toolOf(one), responses: { 200: { description: "ok" } }, ...one.define };
    return [`/${one.name}${path}`, { ...one.pathItem, [method.toLowerCase()]: operation }];
  });
  const components: Record<string, Values> = {};
  for (const [kind, named] of cases.flatMap((one) => Object.entries(one.components ?? {}))) {
    components[kind] = { ...components[kind], ...named };
  }
  const head = version === "2.0" ? { swagger: version } : { openapi: version, components };
  return { ...head, info: { title: "Cases", version: "1" }, paths: Object.fromEntries(paths) };
}

/** Names the values as the documentation says, without help from the code under test. */
export function argumentsOf({ send = {}, define }: Case) {
  const named: Values = {};
  const hasNamedFields = /"(properties|\$ref)"/.test(JSON.stringify(define ?? {}));
  for (const place of ["path", "query", "header", "cookie", "body"]) {
    const values = send[place] ?? {};
    const isWholeBody = place === "body" && "body" in send && !hasNamedFields;
    for (const [name, value] of Object.entries(isWholeBody ? { body: values } : values)) {
      const plain = name.replace(/\W+/g, "_").replace(/^_+|_+$/g, "");
      named[plain in named || plain === "dry_run" ? `${place}_${plain}` : plain] = value;
    }
  }
  return named;
}

export function scriptOf({ answers = [{ json: {} }] }: Case): Scripted[] {
  return answers.map(({ reset, rows, text, base64, ...answer }) => {
    if (reset) return "reset";
    if (rows) return { json: Array.from({ length: rows }, (_, id) => ({ id, name: `row ${id}` })) };
    const headers = { "content-type": "application/json", ...answer.headers };
    return { ...answer, headers, body: base64 ? Buffer.from(base64, "base64") : text };
  });
}
