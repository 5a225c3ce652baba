import fc from "fast-check";
import { expect, test } from "vitest";
import { DROP_CONNECTION, type Received, Reply } from "../../../support/api.js";
import { startRuntime } from "../../../support/runtime.js";

// Random programs, each run as a workflow or as a handler, against an API whose rows change between calls and
// which fails at random. Each write names the step that made it, so no two writes of one program are alike.

const write = (operationId: string) => ({
  post: {
    operationId,
    requestBody: { content: { "application/json": { schema: { properties: { step: {}, value: {} } } } } },
  },
});
const spec = {
  paths: {
    "/rows": { get: { operationId: "readRows" } },
    "/send": write("send"),
    "/other": write("sendOther"),
  },
};

const KINDS = ["read", "fixed", "bulk", "each", "chained", "conditional", "fallback"] as const;
type Kind = (typeof KINDS)[number];

/** Each write draws on the last read above it, or on the last plain write. */
function toWorkflow(kinds: Kind[]) {
  let [read, made] = ["s0", undefined];
  return kinds.map((kind, index) => {
    const id = `s${index}`;
    const send = (value, more = {}) => ({ id, operation: "send", with: { step: id, value }, ...more });
    const ids = `\${{ steps.${read}[].id }}`;
    if (kind === "read") read = id;
    if (kind === "fixed") made = id;
    return {
      read: { id, operation: "readRows" },
      fixed: send(0),
      bulk: send(ids),
      each: send("${{ item.id }}", { forEach: `steps.${read}` }),
      chained: send(made ? `\${{ steps.${made}.id }}` : 0),
      conditional: send(ids, { if: made ? `steps.${made}.isOdd` : `steps.${read}` }),
      fallback: send(0, { fallback: { operation: "sendOther", with: { step: id, value: ids } } }),
    }[kind];
  });
}

const toHandler =
  (kinds: Kind[]) =>
  async (_, { api }) => {
    let [rows, made] = [[], undefined];
    for (const [index, kind] of kinds.entries()) {
      const step = `s${index}`;
      const ids = rows.map(({ id }) => id);
      if (kind === "read") rows = await api.readRows();
      if (kind === "fixed") made = await api.send({ step, value: 0 });
      if (kind === "bulk") await api.send({ step, value: ids });
      if (kind === "each") await Promise.all(ids.map((value) => api.send({ step, value })));
      if (kind === "chained") await api.send({ step, value: made?.id ?? 0 });
      if (kind === "conditional" && made?.isOdd === true) await api.send({ step, value: ids });
      // It catches everything, the gate's stop included.
      if (kind === "fallback")
        await api.send({ step, value: 0 }).catch(() => api.sendOther({ step, value: ids }));
    }
  };

const FAULTS = { none: undefined, refused: new Reply(422), lost: DROP_CONNECTION };
const rowSets = fc.array(fc.subarray([1, 2, 3, 4]), { minLength: 1, maxLength: 4 });
const scenario = fc.record({
  kinds: fc
    .array(fc.constantFrom(...KINDS), { minLength: 1, maxLength: 5 })
    .map((kinds): Kind[] => ["read", ...kinds]),
  isHandler: fc.boolean(),
  guard: fc.constantFrom("confirm", "approval"),
  rowSets,
  faults: fc.array(fc.constantFrom("none", "none", "none", "refused", "lost"), { maxLength: 10 }),
  refuseAt: fc.nat(6),
});

const toText = (path: string, { step, value }) => JSON.stringify([path, step, value]);

/** The requests in a preview or a question. A value that an earlier write supplies becomes "?". */
function listShown({ data, ask }): string[] {
  const lines = ask?.message.split("\n").filter((line) => line.startsWith("POST ")) ?? [];
  const requests =
    data?.requests ??
    lines.map((line) => {
      const [, url, json] = /^POST (\S+) (\{.*?\})(?: \{.*)?$/.exec(line);
      return { url, body: JSON.parse(json), ...JSON.parse(json) };
    });
  return requests.flatMap(({ url, path = url, body, arguments: values = body, each = [{}] }) =>
    each.map((one) =>
      toText(new URL(path, "http://api").pathname, { ...values, ...one }).replace(/"\([^"]*\)"/, '"?"'),
    ),
  );
}

test("no guarded request arrives that was not shown, none after a refusal, and none twice", async () => {
  const seen = { writes: 0, newPreviews: 0, resumes: 0, refusals: 0, finished: 0 };
  const property = fc.asyncProperty(
    scenario,
    async ({ kinds, isHandler, guard, rowSets, faults, refuseAt }) => {
      const [applied, violations, madeIds] = [[], [], []];
      let [agreed, round, count] = [[] as string[], 0, 0];
      const answer = ({ method, path, body }: Received) => {
        const fault = faults[count++] ?? "none";
        if (method === "GET")
          return FAULTS[fault] ?? rowSets[Math.min(round, rowSets.length - 1)].map((id) => ({ id }));
        const text = toText(path, body);
        const masked = toText(path, { ...body, value: madeIds.includes(body.value) ? "?" : body.value });
        if (!agreed.includes(text) && !agreed.includes(masked)) violations.push(`not shown: ${text}`);
        // A bulk write with other rows is still the same write.
        const identity = `${path} ${body.step} ${kinds[body.step.slice(1)] === "each" ? body.value : ""}`;
        if (applied.includes(identity)) violations.push(`twice: ${text}`);
        if (fault !== "refused") applied.push(identity);
        madeIds.push(100 + count);
        return FAULTS[fault] ?? { id: 100 + count, isOdd: count % 2 === 1 };
      };
      const form = isHandler ? { handler: "run", risk: "write" } : { steps: toWorkflow(kinds) };
      const { call, api } = await startRuntime({
        spec,
        manifest: { tools: { run: { usecase: "Run.", [guard]: true, ...form } } },
        handlers: { run: toHandler(kinds) },
        variables: { RETRY_DELAY_MS: "1", BREAKER_FAILURES: "0" },
        answer,
      });

      let values = {};
      let result = await call("run", values, { canAsk: true });
      for (round = 1; round < 12; round++) {
        const hint = result.next?.find(({ tool }) => tool === "run");
        const isOffer = Boolean(result.ask || hint?.arguments.confirm);
        const granted = !isOffer || round !== refuseAt;
        if (isOffer) agreed = granted ? listShown(result) : [];
        if (!result.ask && (!hint || !granted)) break;
        seen.newPreviews += Number(result.errorCategory === "conflict");
        seen.resumes += Number(Boolean(hint?.arguments.resume));
        values = result.ask ? values : hint.arguments;
        result = await call("run", values, {
          canAsk: true,
          approval: result.ask && { token: result.ask.token, granted },
        });
        if (granted) continue;
        seen.refusals++;
        expect(result.errorCategory).toBe("permission");
        break;
      }
      api.close();
      expect(violations).toEqual([]);
      expect(round).toBeLessThan(12);
      seen.writes += applied.length;
      seen.finished += Number(!result.isError && !result.ask && applied.length > 0);
    },
  );
  await fc.assert(property, { seed: 12, numRuns: 150 });
  // The property would also hold for a gate that let nothing through.
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(5);
}, 120_000);
