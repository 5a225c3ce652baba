import fc from "fast-check";
import { type Received, Reply } from "../../../../support/api.js";

/** The ways in which list operations differ. `fault` is what a broken or busy server does. */
export const pagingStyles = fc.record({
  count: fc.integer({ min: 0, max: 34 }),
  style: fc.constantFrom("page", "offset", "cursor", "lastId", "opaqueLink"),
  first: fc.constantFrom(0, 1),
  isFirstDocumented: fc.boolean(),
  place: fc.constantFrom("query", "objectParameter", "bodyObject"),
  hasSizeArgument: fc.boolean(),
  defaultSize: fc.constantFrom(2, 3, 10),
  largestSize: fc.constantFrom(10, 15, 1000),
  /** Whether a server that caps the size still counts pages by the size that was asked for. */
  countsByAskedSize: fc.boolean(),
  total: fc.constantFrom("none", "body", "header"),
  signal: fc.constantFrom("none", "flag", "pageNumber", "linkHeader", "bodyLink", "proxiedLink"),
  pastTheEnd: fc.constantFrom("empty", "notFound", "lastPage"),
  isResponseDescribed: fc.boolean(),
  fault: fc.constantFrom(
    "none",
    "none",
    "none",
    "ignoresPosition",
    "refusesDeepPages",
    "insertsRow",
    "deletesRow",
  ),
});

export type PagingStyle = typeof pagingStyles extends fc.Arbitrary<infer Style> ? Style : never;

const [text, integer] = [{ type: "string" }, { type: "integer" }];
const POSITIONS = {
  page: "page",
  offset: "offset",
  cursor: "cursor",
  lastId: "starting_after",
  opaqueLink: "",
};

/** A spec and a server for one list of rows with the IDs 1 to `count`. */
export function createPagedApi(way: PagingStyle) {
  const { style, signal, fault } = way;
  const name = POSITIONS[style];
  const first = style === "page" ? way.first : 0;
  const place = style === "opaqueLink" ? "query" : way.place;
  const hasLinks = style === "opaqueLink" || (/link/i.test(signal) && place !== "bodyObject");
  const hasBodyLink = hasLinks && signal !== "linkHeader";

  const description = way.isFirstDocumented ? `Counted from ${first}.` : "Where to start.";
  const inputs = {
    ...(name && { [name]: style === "cursor" ? text : { ...integer, description } }),
    ...(way.hasSizeArgument && { limit: integer }),
  };
  const outputs = {
    rows: { type: "array", items: { properties: { id: integer, name: text } } },
    ...(way.total === "body" && { total: integer }),
    ...(style === "cursor" && { next_cursor: text }),
    ...(signal === "flag" && { has_more: { type: "boolean" } }),
    ...(hasBodyLink && { next_url: text }),
  };
  const schema = way.isResponseDescribed ? { properties: outputs } : {};
  const holder = { type: "object", properties: inputs };
  const parameters = Object.entries(place === "query" ? inputs : { pagination: holder });
  const operation = {
    operationId: "listRows",
    ...(place === "bodyObject"
      ? {
          requestBody: {
            content: { "application/json": { schema: { properties: { pagination: holder } } } },
          },
        }
      : { parameters: parameters.map(([key, type]) => ({ name: key, in: "query", schema: type })) }),
    responses: { 200: { description: "OK", content: { "application/json": { schema } } } },
  };
  const paths =
    place === "bodyObject" ? { "/rows/search": { post: operation } } : { "/rows": { get: operation } };

  const rows = Array.from({ length: way.count }, (_, index) => ({ id: index + 1, name: `Row ${index + 1}` }));
  let requests = 0;
  function answer(request: Received) {
    if (++requests === 2 && fault === "insertsRow") rows.unshift({ id: 0, name: "Row 0" });
    if (requests === 2 && fault === "deletesRow") rows.shift();
    const given = place === "bodyObject" ? (request.body?.pagination ?? {}) : request.query;
    const asked = Number(given.limit ?? way.defaultSize);
    const size = Math.min(asked, way.largestSize);
    const stride = way.countsByAskedSize && !hasLinks && signal !== "pageNumber" ? asked : size;
    const position = fault === "ignoresPosition" ? undefined : given[name || "at"];
    const afterId = (id: number) => rows.filter((row) => row.id <= id).length;
    let start = 0;
    if (position !== undefined && style === "page") start = Math.max(Number(position) - first, 0) * stride;
    else if (position !== undefined)
      start = style === "offset" ? Number(position) : afterId(Number(String(position).replace("c", "")));

    if (fault === "refusesDeepPages" && start > 0) return new Reply(422, { message: "Too deep." });
    if (start > 0 && start >= rows.length && way.pastTheEnd === "notFound") return new Reply(404, {});
    if (start > 0 && start >= rows.length && way.pastTheEnd === "lastPage" && style === "page")
      start = Math.floor((rows.length - 1) / size) * size;

    const page = rows.slice(start, start + size);
    const more = start + size < rows.length;
    const cursor = `c${page.at(-1)?.id}`;
    const next =
      { page: start / size + first + 1, offset: start + size, lastId: page.at(-1)?.id }[style] ?? cursor;
    const query = new URLSearchParams({ ...request.query, [name || "at"]: String(next) });
    const url = `${signal === "proxiedLink" ? "https" : "http"}://${request.headers.host}/rows?${query}`;
    const body = {
      rows: page,
      ...(way.total === "body" && { total: rows.length }),
      ...(style === "cursor" && { next_cursor: more ? cursor : null }),
      ...(signal === "flag" && { has_more: more }),
      ...(signal === "pageNumber" &&
        style === "page" && { page: start / size + first, total_pages: Math.ceil(rows.length / size) }),
      ...(hasBodyLink && { next_url: more ? url : null }),
    };
    return new Reply(200, body, {
      ...(way.total === "header" && { "x-total-count": String(rows.length) }),
      ...(hasLinks && !hasBodyLink && more && { link: `<${url}>; rel="next"` }),
    });
  }
  return { spec: { paths }, answer };
}
