import fc from "fast-check";
import { expect, test } from "vitest";
import { startRuntime } from "../../../../support/runtime.js";
import { createPagedApi, type PagingStyle, pagingStyles } from "./paged-api.js";

const RUNS = { seed: 13, numRuns: 120 };

const manifest = {
  operations: { listRows: { risk: "read" } },
  tools: {
    page: { usecase: "A page.", operation: "listRows" },
    all: { usecase: "All.", steps: [{ id: "rows", operation: "listRows", paginate: true }] },
  },
};

const start = (way: PagingStyle) => startRuntime({ ...createPagedApi(way), manifest });
const idsUpTo = (count: number) => Array.from({ length: count }, (_, index) => index + 1);
const idsIn = ({ data }) => data.map(({ id }) => id);

/** Without a total, a server can lose items in ways that leave no trace in any response. */
function isUndetectable({ fault, total, style, signal }: PagingStyle) {
  if (total !== "none") return false;
  if (fault === "deletesRow") return style === "page" || style === "offset";
  return fault === "refusesDeepPages" && signal !== "flag";
}

test("a walk gives every item once, or says that some are missing", async () => {
  const property = fc.asyncProperty(
    pagingStyles.filter((way) => !isUndetectable(way)),
    async (way) => {
      const result = await (await start(way)).call("all");
      const ids = idsIn(result);
      expect(new Set(ids).size).toBe(ids.length);
      if (result.warnings) expect(result.warnings).toEqual([expect.stringMatching(/^Only .* were read/)]);
      else expect(ids.filter((id) => id > 0)).toEqual(idsUpTo(way.count));

      // A server that answers every page number with its one page looks like one that ignores the number.
      const isAmbiguous =
        way.pastTheEnd === "lastPage" && way.total === "none" && way.count <= way.largestSize;
      if (way.fault === "none" && !isAmbiguous) expect(result.warnings).toBeUndefined();
    },
  );
  await fc.assert(property, RUNS);
}, 120_000);

test("the hints of a sound API lead through every item once", async () => {
  // One response cannot show where counting starts, so the spec or the response must say it.
  const isKnown = ({ style, first, isFirstDocumented, signal }: PagingStyle) =>
    style !== "page" || first === 1 || isFirstDocumented || signal === "pageNumber";
  const sound = pagingStyles
    .map((way) => ({ ...way, fault: "none", pastTheEnd: "empty" }) as const)
    .filter(isKnown);
  const property = fc.asyncProperty(sound, fc.constantFrom(undefined, 4, 20), async (way, limit) => {
    const { call, follow } = await start(way);
    const size = way.hasSizeArgument && limit ? { limit } : undefined;
    let result = await call(
      "page",
      size && (way.place === "query" || way.style === "opaqueLink" ? size : { pagination: size }),
    );
    const ids = [];
    for (let pages = 0; pages < 20; pages++) {
      ids.push(...idsIn(result));
      const more = result.next?.find(({ tool, why }) => tool === "page" && /more\.|next page/.test(why));
      if (!more) break;
      result = await follow(more);
    }
    expect(ids).toEqual(idsUpTo(way.count));
  });
  await fc.assert(property, RUNS);
}, 120_000);
