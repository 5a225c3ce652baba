import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { removeFolder, runCli, workspace } from "../../support/generated.js";
import { drafted, LIBRARY, listedIn, specOf } from "../specs.js";

async function draftFor(requests: string[], operations = LIBRARY, maxTools?: number) {
  const notices: string[] = [];
  const result = await drafted(specOf(operations), {
    requests,
    maxTools,
    onNotice: (notice) => notices.push(notice),
  });
  return { ...result, notices };
}

test("a request gets a tool, which is listed first and worded from it", async () => {
  expect(await listedIn(LIBRARY)).not.toContain("GET /windows");
  const { tools, plan, notices } = await draftFor(["which windows do we have"]);
  expect(Object.keys(tools)[0]).toBe("find_windows");
  expect(tools.find_windows.usecase).toBe(
    'Find windows by text, or see one in full. Use it for requests such as "which windows do we have".',
  );
  expect(plan.tools).toHaveLength(15);
  expect(notices).toEqual([]);
});

test("a requested operation joins its resource's tool, and costs no other tool its place", async () => {
  const operations = { ...LIBRARY, "POST /books/{book_id}/rebind": { summary: "Rebind a book" } };
  const [plain, asked] = [await draftFor([], operations), await draftFor(["rebind this book"], operations)];
  expect(plain.tools.manage_book.actions.rebind).toBeUndefined();
  expect(asked.tools.manage_book.actions.rebind).toBe("POST /books/{book_id}/rebind");
  expect(Object.keys(asked.tools).sort()).toEqual(Object.keys(plain.tools).sort());
});

test("a request may ask for what programs usually call", async () => {
  expect(await listedIn({ ...LIBRARY, "POST /webhooks": {} }, { requests: ["add a webhook"] })).toContain(
    "POST /webhooks",
  );
});

test("a request that matches nothing, or finds no room, is named in a notice", async () => {
  const { notices, tools } = await draftFor(["list the lamps", "bake a pizza", "list the desks"], LIBRARY, 5);
  expect(Object.keys(tools)).toEqual(["find_lamps"]);
  expect(notices).toEqual([
    expect.stringMatching(/^No operation matches the request "bake a pizza"/),
    expect.stringMatching(/^There is no room .* "list the desks"/),
  ]);
});

test("requests stay text, and a use case quotes only as many as fit", async () => {
  const many = Array.from({ length: 200 }, (_, at) => `list the books of "shelf" ${at} \${{ inputs.q }}`);
  const { tools, yaml } = await draftFor(many);
  expect(tools.find_books.usecase).toContain("\"list the books of 'shelf' 0");
  expect(yaml).not.toContain("${{");
});

test("init and generate read the requests from a file", async () => {
  const cwd = workspace({
    "openapi.json": JSON.stringify(specOf(LIBRARY)),
    "requests.txt": "\ufeff# From the help desk\r\n- list the windows\r\n\r\nbake a pizza\r\n",
    "empty.txt": "\n",
  });
  onTestFinished(() => removeFolder(cwd));
  for (const command of ["init", "generate"]) {
    const { stderr } = await runCli(
      [command, "openapi.json", "--for", "requests.txt", "-m", `${command}.yaml`],
      { cwd },
    );
    expect(stderr.match(/No operation matches the request "[^"]*"/g)).toEqual([
      'No operation matches the request "bake a pizza"',
    ]);
    expect(parse(readFileSync(join(cwd, `${command}.yaml`), "utf8")).tools.find_windows.usecase).toContain(
      '"list the windows"',
    );
  }
  expect((await runCli(["init", "openapi.json", "--for", "empty.txt"], { cwd })).stderr).toContain(
    "empty.txt: this file has no requests.",
  );
  expect((await runCli(["init", "openapi.json", "--for", "lost.txt"], { cwd })).stderr).toContain(
    "lost.txt: the file of requests cannot be read",
  );
});
