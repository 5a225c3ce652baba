import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { fit } from "../../../../src/runtime/call/results/cap.js";
import { countTokens } from "../../../../src/runtime/text/count-tokens.js";
import { stringifyShown } from "../../../../src/runtime/text/json.js";

const LIMIT = 1000;
const rows = Array.from({ length: 5000 }, (_, id) => ({ id, name: `Row ${id}` }));
const noise = rows.map(({ name }) => createHash("sha256").update(name).digest("base64")).join("");
const tokensOf = (value: unknown) => countTokens(stringifyShown(value));

it.each<[string, unknown, string[], string]>([
  ["a list", rows, [], "items"],
  ["a list in an object", { page: { rows }, next: "c2" }, ["page", "rows"], "items"],
  ["one huge item", [{ id: 1, log: noise }], ["0", "log"], "characters"],
  ["a map", Object.fromEntries(rows.map((row) => [row.name, row])), [], "fields"],
  ["base64", noise, [], "characters"],
  ["CJK text", "統計資料の概要".repeat(9000), [], "characters"],
  ["emoji", "🦜".repeat(9000), [], "characters"],
  ["one long run", "a".repeat(2_000_000), [], "characters"],
  ["escapes", '\u0001"'.repeat(9000), [], "characters"],
  ["special tokens", "<|endoftext|>".repeat(9000), [], "characters"],
  ["big integers", rows.map(({ id }) => 2n ** 60n + BigInt(id)), [], "items"],
])("fills the limit with %s and no more", async (_, value, path, unit) => {
  const { data, cut } = await fit(value, LIMIT);
  expect(await tokensOf(data)).toBeLessThanOrEqual(LIMIT);
  expect(await tokensOf(data)).toBeGreaterThan(LIMIT * 0.9);
  expect(cut).toMatchObject({ path, unit });
  expect(stringifyShown(data)).not.toMatch(/\\ud[89a-f]/);
});

it("cuts at an item, and keeps what stands beside the list", async () => {
  const { data, cut } = await fit({ rows, total: 5000, next: "c2" }, LIMIT);
  expect(cut?.total).toBe(5000);
  expect(data).toEqual({ rows: rows.slice(0, cut?.kept), total: 5000, next: "c2" });
});

it("loads no tokenizer for a value with fewer bytes than the limit", async () => {
  vi.resetModules();
  vi.doMock("gpt-tokenizer/encoding/o200k_base", () => Promise.reject(new Error("Loaded.")));
  const fresh = await import("../../../../src/runtime/call/results/cap.js");
  await expect(fresh.fit("é".repeat(49), 100)).resolves.not.toHaveProperty("cut");
  await expect(fresh.fit("é".repeat(50), 100)).rejects.toThrow();
  vi.doUnmock("gpt-tokenizer/encoding/o200k_base");
});

it("tells of every cut", async () => {
  expect(await fit({ a: rows.slice(9), b: rows }, LIMIT)).toMatchObject({
    cut: { path: ["b"] },
    otherCuts: [{ path: ["a"] }],
  });
  expect(await fit([{ log: noise }, {}], LIMIT)).toMatchObject({
    cut: { kept: 1, total: 2 },
    otherCuts: [{ path: ["0", "log"] }],
  });
});

it("cuts a value if and only if it is over the limit", async () => {
  const values = fc.array(fc.oneof(fc.jsonValue(), fc.lorem({ maxCount: 200 })), { maxLength: 12 });
  const property = fc.asyncProperty(values, fc.integer({ min: 10, max: 400 }), async (value, limit) => {
    const { data, cut } = await fit(value, limit);
    expect(await tokensOf(data)).toBeLessThanOrEqual(limit);
    expect(cut !== undefined).toBe((await tokensOf(value)) > limit);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

it.each([rows.slice(0, 90), `${noise.slice(0, 900)}${" and so on".repeat(300)}`])(
  "leaves whole what fits to the token",
  async (value) => {
    expect(await fit(value, await tokensOf(value))).toEqual({ data: value });
  },
);
