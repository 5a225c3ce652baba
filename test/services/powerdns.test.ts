import { afterAll, beforeAll, expect, it, onTestFinished, vi } from "vitest";
import { samplePath } from "../samples/sample.js";
import { Reply, startApi } from "../support/api.js";
import { type BuiltServer, buildServer, type Connection, runCli } from "../support/generated.js";
import { startPowerDns } from "./powerdns-server.js";

const manifest = samplePath("powerdns/intentgen.yaml");

let dns: Awaited<ReturnType<typeof startPowerDns>>;
let server: BuiltServer;
let tools: Connection;

const connectWith = (key: string, url = dns.url) =>
  server.connect({ POWERDNS_BASE_URL: url, POWERDNS_API_KEY_HEADER: key });

beforeAll(async () => {
  dns = await startPowerDns();
  server = await buildServer({ spec: `${dns.url}/api/docs`, manifest, headers: { "X-API-Key": dns.key } });
  tools = await connectWith(dns.key);
});

afterAll(async () => {
  await server?.remove();
  await dns?.remove();
});

async function seedZone(name: string, records: object[]) {
  const rrsets = [{ name: `www.${name}`, type: "A", ttl: 120, records }];
  const response = await dns.request("POST", "/zones", {
    name,
    kind: "Native",
    nameservers: [`ns.${name}`],
    rrsets,
  });
  expect(response.status).toBe(201);
}

/** The A record of www as PowerDNS holds it, with its values in order. */
async function storedRecord(zone: string) {
  const { rrsets } = JSON.parse(await (await dns.request("GET", `/zones/${zone}`)).text());
  const record = rrsets.find(({ type }) => type === "A");
  record?.records.sort((a, b) => (a.content < b.content ? -1 : 1));
  return record;
}

/** Makes a call, and confirms it where it is only previewed. */
async function confirmed(tool: string, input: Record<string, unknown>) {
  const result = await tools.call(tool, input);
  const confirmation = result.next?.find((hint) => hint.arguments.confirm);
  return confirmation ? tools.call(tool, confirmation.arguments) : result;
}

it("has at most eight tools, and passes `check --strict`", async () => {
  expect((await tools.client.listTools()).tools.length).toBeLessThanOrEqual(8);
  const spec = [`${dns.url}/api/docs`, "--header", `X-API-Key: ${dns.key}`];
  expect(await runCli(["check", ...spec, "-m", manifest, "--strict"])).toMatchObject({ code: 0, stderr: "" });
});

it("creates a zone, adds a record, finds it, and deletes the zone once that is confirmed", async () => {
  const created = await tools.call("create_zone", {
    name: "shop.example",
    nameservers: ["ns1.shop.example"],
  });
  expect(created.data).toMatchObject({ name: "shop.example.", kind: "Native" });

  const [hint] = created.next;
  const added = await tools.call(hint.tool, {
    ...hint.arguments,
    name: "www",
    type: "A",
    value: "192.0.2.1",
  });
  expect(added.data).toMatchObject({ name: "www.shop.example.", ttl: 3600, values: ["192.0.2.1"] });
  const found = await tools.call("find_records", { query: "www.shop.*" });
  expect(found.data).toMatchObject([{ name: "www.shop.example.", type: "A", content: "192.0.2.1" }]);

  const preview = await tools.call("delete_zone", { zone: "shop.example" });
  expect(preview.summary).toContain("shop.example");
  expect((await dns.request("GET", "/zones/shop.example.")).status).toBe(200);
  expect(await tools.call("delete_zone", preview.next[0].arguments)).not.toHaveProperty("isError");
  expect((await dns.request("GET", "/zones/shop.example.")).status).toBe(404);
});

it("gives PowerDNS's own reason for a bad record, and says what a good one looks like", async () => {
  await seedZone("bad.example.", [{ content: "192.0.2.1" }]);
  const failure = await tools.call("add_record", {
    zone: "bad.example",
    name: "www",
    type: "A",
    value: "soon",
  });
  expect(failure).toMatchObject({ errorCategory: "validation", isRetryable: false, outcome: "not_applied" });
  expect(failure.message).toMatch(/pars.* IP address/i);
  expect(failure.suggestion).toContain("192.0.2.1 for A");
  expect((await storedRecord("bad.example.")).records).toHaveLength(1);
});

it("names the variable to mend when the key is wrong", async () => {
  const { call } = await connectWith("not-the-key");
  for (const failure of [await call("find_zones"), await call("get_zone", { zone: "bad.example" })]) {
    expect(failure).toMatchObject({ errorCategory: "auth", isRetryable: false });
    expect(failure.suggestion).toContain("POWERDNS_API_KEY_HEADER");
    expect(JSON.stringify(failure)).not.toContain("not-the-key");
  }
});

it("adds a value by the zone's name in one call, keeps the others, and can undo it", async () => {
  const before = [
    { content: "192.0.2.1", disabled: false },
    { content: "192.0.2.2", disabled: true },
  ];
  await seedZone("keep.example.", before);

  const added = await tools.call("add_record", {
    zone: "Keep.Example",
    name: "WWW",
    type: "a",
    value: "192.0.2.3",
  });
  expect(added.data.values.sort()).toEqual(["192.0.2.1", "192.0.2.3"]);
  const records = [...before, { content: "192.0.2.3", disabled: false }];
  expect(await storedRecord("keep.example.")).toMatchObject({ ttl: 120, records });

  const undo = added.next.find(({ tool }) => tool === "remove_record");
  expect(await confirmed(undo.tool, undo.arguments)).not.toHaveProperty("isError");
  expect(await storedRecord("keep.example.")).toMatchObject({ ttl: 120, records: before });
});

it("accepts an IPv6 address that PowerDNS respells, and offers to undo it in that spelling", async () => {
  await seedZone("six.example.", [{ content: "192.0.2.1" }]);
  const { data, next } = await tools.call("add_record", {
    zone: "six.example",
    name: "www",
    type: "AAAA",
    value: "2001:DB8:0:0::1",
  });
  expect(data.values).toEqual(["2001:db8::1"]);
  expect(next.find(({ tool }) => tool === "remove_record").arguments.value).toBe("2001:db8::1");
});

it.each([
  ["@", "names.example."],
  ["names.example", "names.example."],
  ["a.b", "a.b.names.example."],
  ["mail.names.example.", "mail.names.example."],
  ["mynames.example", "mynames.example.names.example."],
])("takes the record name %s as %s", async (name, full) => {
  await dns.request("POST", "/zones", { name: "names.example.", kind: "Native", nameservers: [] });
  const { data } = await tools.call("add_record", {
    zone: "names.example",
    name,
    type: "TXT",
    value: '"hello"',
  });
  expect(data).toMatchObject({ name: full, values: ['"hello"'] });
});

it("suggests the zone that a misspelling is near, and lists the values when one to remove is not there", async () => {
  await seedZone("near.example.", [{ content: "192.0.2.1" }]);
  const record = { name: "www", type: "A", value: "192.0.2.9" };
  const misspelt = await tools.call("add_record", { zone: "naer.example", ...record });
  expect(misspelt).toMatchObject({ errorCategory: "not_found", outcome: "not_applied" });
  expect(misspelt.suggestion).toContain("near.example");

  const absent = await confirmed("remove_record", { zone: "near.example", ...record });
  expect(absent).toMatchObject({ outcome: "not_applied", message: expect.stringContaining("192.0.2.1") });
});

it("says so when the record is not as written, because someone else wrote in between", async () => {
  await seedZone("race.example.", [{ content: "192.0.2.1" }]);
  const theirs = { name: "www.race.example.", type: "A", ttl: 60, changetype: "REPLACE", records: [] };
  const between = await startApi(async ({ method, path }) => {
    const body = method === "PATCH" ? { rrsets: [theirs] } : undefined;
    const answer = await dns.request(method, path.replace("/api/v1/servers/localhost", ""), body);
    return new Reply(answer.status, body ? undefined : await answer.json());
  });
  onTestFinished(between.close);
  const { call } = await connectWith(dns.key, between.url);

  const failure = await call("add_record", {
    zone: "race.example",
    name: "www",
    type: "A",
    value: "192.0.2.2",
  });
  expect(failure).toMatchObject({
    outcome: "partial",
    message: expect.stringContaining("does not hold the values"),
  });
});

it("gives only hints that are valid calls", async () => {
  const needed = {
    name: "www",
    type: "A",
    value: "192.0.2.7",
    query: "*",
    nameservers: ["ns.hints.example"],
  };
  const calls = [
    { tool: "create_zone", arguments: { name: "hints.example", nameservers: needed.nameservers } },
    { tool: "add_record", arguments: { zone: "hints.example", name: "www", type: "A", value: "192.0.2.1" } },
    { tool: "get_zone", arguments: { zone: "hints.example" } },
    { tool: "get_zone", arguments: { zone: "hintz.example" } },
    { tool: "find_zones", arguments: {} },
    { tool: "find_records", arguments: { query: "*.hints.example" } },
    { tool: "find_records", arguments: { query: "nothing" } },
    {
      tool: "remove_record",
      arguments: { zone: "hints.example", name: "www", type: "A", value: "192.0.2.1" },
    },
    { tool: "delete_zone", arguments: { zone: "hints.example" } },
  ];
  let followed = 0;
  for (const call of calls) {
    const { next = [] } = await confirmed(call.tool, call.arguments);
    for (const { tool, arguments: given, needs = [] } of next) {
      const input = { ...given, ...Object.fromEntries(needs.map((name) => [name, needed[name]])) };
      expect(await tools.call(tool, input), JSON.stringify({ tool, input })).not.toHaveProperty("isError");
      followed++;
    }
  }
  expect(followed).toBeGreaterThanOrEqual(5);
});

it("is clear while PowerDNS is down, and works again once it is back, with no restart", async () => {
  await seedZone("outage.example.", [{ content: "192.0.2.1" }]);
  const { call } = await connectWith(dns.key);
  const record = { zone: "outage.example", name: "www", type: "A", value: "192.0.2.2" };
  expect(await call("find_zones")).not.toHaveProperty("isError");

  await dns.stop();
  const failures = [
    await call("find_zones"),
    await call("add_record", record),
    await call("create_zone", { name: "later.example", nameservers: ["ns.later.example"] }),
  ];
  await dns.start();
  for (const failure of failures) {
    expect(failure).toMatchObject({ errorCategory: "transient", isRetryable: true, outcome: "not_applied" });
    expect(failure.message).toMatch(/refused|reach|down|failing/i);
    expect(failure.suggestion).toBeTruthy();
  }

  const added = await vi.waitUntil(async () => (await call("add_record", record)).data, {
    timeout: 60_000,
    interval: 500,
  });
  expect(added.values.sort()).toEqual(["192.0.2.1", "192.0.2.2"]);
});
