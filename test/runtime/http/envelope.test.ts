import { describe, expect, test } from "vitest";
import { Reply } from "../../support/api.js";
import { startRuntime } from "../../support/runtime.js";
import { endpoint, READ, start, WRITE } from "./harness.js";

describe("a result code inside a 200", () => {
  test.each([
    [{ code: 40001, msg: "库存不足", data: null }, "not_applied"],
    [{ code: "1002", message: "Недостаточно средств" }, "not_applied"],
    [{ code: 3007, msg: "Hakuna bidhaa", data: {}, timestamp: 1 }, "not_applied"],
    [{ ret: -1, msg: "在庫がありません" }, "not_applied"],
    [{ errno: 2, errmsg: "재고 없음", data: [] }, "not_applied"],
    [{ resultCode: "E1001", resultMsg: "Rupture de stock" }, "not_applied"],
    [{ Code: "OutOfStock", Message: "Nichts mehr da", Data: null }, "not_applied"],
    [{ codigo: 17, mensaje: "Sin existencias" }, "not_applied"],
    [{ status: 403, message: "Geen toegang" }, "not_applied"],
    [{ header: { resultCode: "03", resultMsg: "NODATA" } }, "not_applied"],
    [{ meta: { code: 400, error_message: "Too late" }, data: false }, "not_applied"],
    [{ code: 422, msg: "Ugyldig", data: { name: "tom" } }, "unknown"],
    [{ code: 500, msg: "Out of stock", data: null }, "unknown"],
    [{ code: 1, msg: "Hakuna bidhaa", data: null }, "unknown"],
    [{ code: 0, msg: "添加失败", data: null }, "unknown"],
  ])("%j is a failure, and the write is %s", async (json, outcome) => {
    const { fail, seen } = await start([{ json }]);
    expect(await fail(WRITE)).toMatchObject({ outcome, isRetryable: false });
    expect((await fail(READ)).message).toContain("says that it failed");
    expect(seen).toHaveLength(2);
  });

  test.each([
    { code: 0, msg: "", data: null },
    { code: 0, msg: "no error" },
    { code: 0, msg: "3 imported, 0 failed" },
    { code: "000000", msg: "Sawa", data: null },
    { error_code: "0000" },
    { errcode: 0, errmsg: "not modified" },
    { code: 200, msg: "Nothing was found", data: [] },
    { code: 1, msg: "操作成功", data: null },
    { code: 10000, message: "Sawa", data: { name: "x" } },
    { code: 20000, data: null },
    { code: 481516, message: "Code sent" },
    { code: 481516 },
    { code: "SPRING10", message: "Ten percent off" },
    { code: "FR", name: "France" },
    { code: 503, message: "Service Unavailable", host: "a.example.com" },
    { id: 4, code: 500, message: "A logged error" },
    { status: 2, message: "Queued" },
  ])("%j is a success", async (json) => {
    const { send } = await start([{ json }]);
    expect((await send(READ)).data).toEqual(json);
    expect((await send(WRITE)).data).toEqual(json);
  });

  test("a code that may mean either names the setting that settles it", async () => {
    const script = [{ json: { code: 1, msg: "Sawa" } }, { json: { code: 0, msg: "Hapana", data: { a: 1 } } }];
    expect((await (await start(script)).fail(WRITE)).message).toContain("T_SUCCESS_CODES");
    const { send, fail } = await start(script, { variables: { SUCCESS_CODES: "1, 200" } });
    await send(WRITE);
    expect((await fail(WRITE)).message).toContain("Hapana");
  });
});

describe("an `errors` rule", () => {
  const spec = {
    paths: { "/stock": { get: { operationId: "getStock", responses: { 200: { description: "ok" } } } } },
  };
  const stock = { usecase: "Read the stock.", operation: "getStock" };
  const wording = { category: "business", message: "Sold out." };

  test.each([
    [{ code: 1 }, { code: 1, data: { left: 0 } }, true],
    [{ code: "GONE" }, { status: "GONE" }, true],
    [{ code: "GONE", status: 200 }, { id: 3, result: { reason: "GONE" } }, true],
    [{ code: "GONE", status: 200 }, "<r><code>GONE</code></r>", true],
    [{ code: "GONE", status: 409 }, { status: "GONE" }, false],
    [{ code: "GONE" }, { id: 3, status: "GONE" }, false],
    [{ code: "GONE" }, { items: [{ status: "GONE" }] }, false],
  ])("%j on %j fails the call: %s", async (rule, body, fails) => {
    const manifest = { tools: { stock }, errors: [{ ...rule, ...wording }] };
    const result = await (await startRuntime({ spec, manifest, answer: () => body })).call("stock");
    expect(result.message?.slice(0, 9)).toBe(fails ? "Sold out." : undefined);
  });

  test("of one tool is not bypassed by what another tool cached", async () => {
    const manifest = {
      tools: { stock, strict: { ...stock, usecase: "Check it.", errors: [{ code: 1, ...wording }] } },
    };
    const answer = () => new Reply(200, { code: 1, data: { left: 0 } }, { "cache-control": "max-age=60" });
    const { call } = await startRuntime({ spec, manifest, answer });
    expect((await call("stock")).isError).toBeUndefined();
    expect((await call("strict")).errorCategory).toBe("business");
  });
});

describe("an ID that is only in Location", () => {
  const CREATE = endpoint("POST /items", { role: "create" });

  test.each([
    ["/items/7", "7"],
    ["items/a%20b/", "a b"],
    ["https://cdn.example.com/v2/items/7/summary?x=1", "7"],
    ["/things/7.json", "7"],
    ["/items?id=7", "7"],
    ["/items('a-1')", "a-1"],
    ["/items", undefined],
  ])("%s gives %j", async (location, id) => {
    const { send } = await start([{ status: 201, headers: { location } }]);
    expect((await send(CREATE)).data).toEqual({ id, location });
  });

  test.each([
    [200, { state: "new" }, { id: "7", location: "/items/7", state: "new" }],
    [201, { item: { key: 7 } }, { item: { key: 7 } }],
    [201, { count: 7 }, { id: "7", location: "/items/7", count: 7 }],
    [201, { id: "own" }, { id: "own" }],
    [202, { state: "new" }, { state: "new" }],
  ])("a %i with the body %j gives %j", async (status, json, data) => {
    const { send } = await start([{ status, json, headers: { location: "/items/7" } }]);
    expect((await send(CREATE)).data).toEqual(data);
  });
});
