import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { pipeline } from "node:stream";
import { fileURLToPath } from "node:url";
import { afterEach, describe, expect, test, vi } from "vitest";
import { findProxy } from "../../../src/runtime/http/wire/proxy.js";
import { clientFor, closedPort, field, listen, READ, WRITE } from "./harness.js";

const pem = (name: string) => fileURLToPath(new URL(`certificates/${name}.pem`, import.meta.url));
const server = { cert: readFileSync(pem("server")), key: readFileSync(pem("server")) };
const mutual = { ...server, requestCert: true, ca: readFileSync(pem("client")) };
const TRUSTING = { CA_FILE: pem("server") };
const IDENTIFIED = { ...TRUSTING, CLIENT_CERT_FILE: pem("client") };

describe("TLS", () => {
  test("a private authority is trusted only where it is named", async () => {
    const { url, seen } = await listen(undefined, { tls: server });
    expect(await clientFor(url).fail(WRITE)).toMatchObject({
      outcome: "not_applied",
      isRetryable: false,
      suggestion: expect.stringContaining("T_CA_FILE"),
    });
    expect(seen).toEqual([]);
    const { send } = clientFor(url, { variables: TRUSTING });
    for (const target of [READ, READ, WRITE, WRITE]) await send(target);
    expect(seen).toHaveLength(4);
  });

  test("a client certificate is shown to the API", async () => {
    const { url } = await listen(undefined, { tls: mutual });
    expect(await clientFor(url, { variables: TRUSTING }).fail(READ)).toMatchObject({
      errorCategory: "auth",
      suggestion: expect.stringContaining("T_CLIENT_CERT_FILE"),
    });
    expect((await clientFor(url, { variables: IDENTIFIED }).send(READ)).status).toBe(200);
  });

  test("and to no origin that the API redirects to", async () => {
    const other = await listen(undefined, { tls: mutual });
    const { url } = await listen([{ status: 302, headers: { location: other.url } }], { tls: mutual });
    await clientFor(url, { variables: IDENTIFIED }).fail(READ);
    expect(other.seen).toEqual([]);
  });

  test("a wrong scheme, file or key is explained", async () => {
    const { url } = await listen();
    const secure = url.replace("http", "https");
    expect((await clientFor(secure).fail(WRITE)).message).toContain("does not speak TLS");
    expect(() => clientFor(url, { variables: { CA_FILE: pem("none") } })).toThrow("T_CA_FILE cannot be read");
    const variables = { ...IDENTIFIED, CLIENT_KEY_FILE: pem("server") };
    expect((await clientFor(secure, { variables }).fail(READ)).suggestion).toContain("T_CLIENT_KEY_FILE");
  });
});

describe("proxies", () => {
  afterEach(vi.unstubAllEnvs);
  function useProxy(scheme: string, url: string, noProxy = "") {
    for (const [name, value] of Object.entries({ [`${scheme}_proxy`]: url, no_proxy: noProxy, NO_PROXY: "" }))
      vi.stubEnv(name, value);
  }

  async function tunnelTo(port: number, refusal?: number, tls?: typeof server) {
    const proxy = await listen(undefined, { tls });
    const asked: string[] = [];
    proxy.server.on("connect", (request, socket) => {
      asked.push(request.url);
      if (refusal) return void socket.end(`HTTP/1.1 ${refusal} No\r\n\r\n`);
      const upstream = connect(port, "127.0.0.1", () => socket.write("HTTP/1.1 200 OK\r\n\r\n"));
      pipeline(socket, upstream, socket, () => {});
    });
    useProxy("https", proxy.url);
    return asked;
  }

  test("http_proxy gets the whole request, with its own credentials", async () => {
    const { url } = await closedPort();
    const proxy = await listen(({ headers }) => ({ json: headers["proxy-authorization"] }));
    useProxy("http", proxy.url.replace("//", "//me:proxy-pass-1@"));
    const { send } = clientFor(url);
    await send(READ);
    await send(READ);
    const { data } = await send({ ...WRITE, fields: { a: field("body", "a") } }, { a: 1 });
    const seen = {
      url: `${url}/items`,
      headers: { "proxy-authorization": `Basic ${btoa("me:proxy-pass-1")}` },
    };
    expect(proxy.seen).toMatchObject([seen, seen, { ...seen, body: Buffer.from('{"a":1}') }]);
    expect(data).toContain("[redacted]");
  });

  test("no_proxy goes round it", async () => {
    const [api, proxy] = [await listen(), await listen()];
    useProxy("http", proxy.url, "127.0.0.1");
    await clientFor(api.url).send(READ);
    expect([api.seen.length, proxy.seen.length]).toEqual([1, 0]);
  });

  test.each([
    ["corp.test", "http://api.corp.test", true],
    [".corp.test", "http://corp.test", true],
    ["a.test, CORP.test. b.test", "http://api.corp.test.", true],
    ["*.corp.test", "http://api.corp.test", true],
    ["*", "http://any.test", true],
    ["corp.test", "http://notcorp.test", false],
    ["corp.test:8080", "http://api.corp.test:8080", true],
    ["corp.test:8080", "http://api.corp.test", false],
    ["10.0.0.0/8", "http://10.2.3.4", true],
    ["10.0.0.0/8", "http://11.2.3.4", false],
    ["3.4,10.0.0.0/,10.0.0.0/99", "http://10.2.3.4", false],
    ["::1", "http://[::1]:81", true],
    ["[::1]:81", "http://[::1]:81", true],
    ["10.0.0.0/8,fd00::/8", "http://[fd12::1]", true],
  ])("no_proxy=%s covers %s: %s", (noProxy, url, isDirect) => {
    useProxy("http", "proxy.test:3128", noProxy);
    expect(findProxy(new URL(url))).toBe(isDirect ? undefined : "http://proxy.test:3128");
  });

  test("a proxy on TLS is trusted through the private authority, and sees no client certificate", async () => {
    const { url } = await closedPort();
    const proxy = await listen(undefined, { tls: { ...mutual, rejectUnauthorized: false } });
    const identified: boolean[] = [];
    proxy.server.on("secureConnection", (socket) => identified.push(socket.authorized));
    useProxy("http", proxy.url);
    expect((await clientFor(url).fail(READ)).suggestion).toContain("T_CA_FILE");
    await clientFor(url, { variables: IDENTIFIED }).send(WRITE);
    expect([proxy.seen.length, identified]).toEqual([1, [false]]);
  });

  test("and it tunnels to an API on TLS", async () => {
    const { url, port, seen } = await listen(undefined, { tls: mutual });
    await tunnelTo(port, undefined, server);
    await clientFor(url, { variables: IDENTIFIED }).send(WRITE);
    expect(seen).toHaveLength(1);
  });

  test("https_proxy tunnels, with the private authority and the client certificate", async () => {
    const { url, port, seen } = await listen(undefined, { tls: mutual });
    const asked = await tunnelTo(port);
    const { send } = clientFor(url, { variables: IDENTIFIED });
    for (const target of [READ, READ, WRITE]) await send(target);
    expect(seen).toHaveLength(3);
    expect(asked).toEqual([`127.0.0.1:${port}`, `127.0.0.1:${port}`]);
  });

  test.each([407, 502])("a tunnel refused with %i applies no write", async (status) => {
    const { url, port } = await listen(undefined, { tls: server });
    await tunnelTo(port, status);
    expect(await clientFor(url).fail(WRITE)).toMatchObject({
      outcome: "not_applied",
      message: expect.stringContaining(`the proxy answered ${status}`),
    });
  });

  test("nor does a proxy that is down", async () => {
    const { url } = await listen();
    const proxy = await closedPort();
    useProxy("http", proxy.url);
    expect(await clientFor(url).fail(WRITE)).toMatchObject({
      outcome: "not_applied",
      message: expect.stringContaining("proxy"),
    });
  });
});
