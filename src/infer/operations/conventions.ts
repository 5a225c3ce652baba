import { findIfMatchArgument } from "../../runtime/http/etag.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import type { Schemas } from "../../runtime/plan/schema.js";
import { findMostCommon, groupBy } from "../../runtime/text/collections.js";
import { classifySchema } from "../responses/shapes.js";

/** Specs describe a convention well in one place and thinly in the next. These fill the gaps in place. */
export function shareConventions(endpoints: Endpoint[], schemas: Schemas): void {
  shareCursors(endpoints);
  shareFirstPages(endpoints);
  shareTimestamps(endpoints, schemas);
  markEtagSources(endpoints);
}

/** A write that takes `If-Match` needs the ETag of its resource, whether or not the spec lists that header. */
function markEtagSources(endpoints: Endpoint[]): void {
  const writes = endpoints.filter((endpoint) => endpoint.risk !== "read" && findIfMatchArgument(endpoint));
  if (writes.length === 0) return;
  const resources = new Set(writes.map(({ resource }) => resource));
  // An action such as `/orders/{id}/cancel` takes the ETag of `/orders/{id}`.
  const paths = new Set(writes.flatMap(({ path }) => [path, path.replace(/[/:][^/:{}]+$/, "")]));
  for (const endpoint of endpoints) {
    const isRelated = endpoint.role !== "list" && resources.has(endpoint.resource);
    if (isRelated || paths.has(endpoint.path)) endpoint.showsEtag = true;
  }
}

/** An API puts the next cursor in the same place in all its lists. */
function shareCursors(endpoints: Endpoint[]): void {
  const pagings = endpoints.flatMap(({ paging }) => (paging?.style === "cursor" ? paging : []));
  for (const group of groupBy(pagings, ({ argument = "" }) => [argument]).values()) {
    const usual = findMostCommon(group.flatMap(({ next }) => (next ? JSON.stringify(next) : [])));
    if (usual) for (const paging of group) paging.next ??= JSON.parse(usual);
  }
}

/** If an API's documented lists all count their pages from the same number, its other lists do too. */
function shareFirstPages(endpoints: Endpoint[]): void {
  const pagings = endpoints.flatMap(({ paging }) => (paging?.style === "page" ? paging : []));
  for (const group of groupBy(pagings, ({ argument = "" }) => [argument]).values()) {
    const documented = group.flatMap((paging) => paging.first ?? []);
    const [first, ...others] = new Set(documented);
    // One list among many may be documented wrongly.
    const isConvention = others.length === 0 && documented.length >= Math.min(3, group.length / 2);
    if (isConvention) for (const paging of group) paging.first = first;
  }
}

/** If `since` is documented as a Unix time in some operations, an undocumented `since` is taken as one too. */
function shareTimestamps(endpoints: Endpoint[], schemas: Schemas): void {
  const fields = endpoints.flatMap(({ fields }) => Object.values(fields));
  const dated = new Set(fields.filter(({ date }) => date?.startsWith("unix")).map(({ name }) => name));
  const namesakes = fields.filter(
    ({ name, schema }) =>
      dated.has(name) &&
      /^(oldest|latest|since|until)$|timestamp$/i.test(name) &&
      classifySchema(schema, schemas) === "number",
  );
  for (const group of groupBy(namesakes, ({ name }) => [name]).values()) {
    const [format, ...others] = new Set(group.flatMap(({ date }) => date ?? []));
    if (format && others.length === 0) for (const field of group) if (!field.resource) field.date = format;
  }
}
