import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { library } from "../report/fixture.js";
import { removeFolder, runCli, succeed, workspace } from "../support/generated.js";
import { launchBrowser } from "./browser.js";

let browser: Browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

/** Writes a report through the CLI and opens it. A second request or a script error fails the test. */
async function openReport(files: Record<string, string>, ...args: string[]) {
  const cwd = workspace(files);
  await succeed(runCli(["report", "--html", "out/report.html", ...args], { cwd }));
  const url = pathToFileURL(join(cwd, "out", "report.html")).href;
  // The policy is off, so that the escaping alone is what is tested.
  const page = await browser.newPage({ bypassCSP: "openapi.json" in files });
  const mishaps: string[] = [];
  page.on("request", (request) => request.url() !== url && mishaps.push(request.url()));
  page.on("pageerror", (error) => mishaps.push(error.message));
  page.on("console", (message) => mishaps.push(message.text()));
  onTestFinished(async () => {
    await page.close();
    removeFolder(cwd);
    expect(mishaps).toEqual([]);
  });
  await page.goto(url);
  return page;
}

const community = () => openReport({}, "-m", join(process.cwd(), "samples", "community", "intentgen.yaml"));

it("shows the community sample's flows, leads and tools, and traces a flow", async () => {
  const page = await community();
  expect(await page.innerText(".summary")).toMatch(
    /One tool for each endpoint\s+[\d,]+\s+This server\s+[\d,]+/,
  );
  expect(await page.innerText("#tool-find_spaces")).toContain("<usecase>Find spaces by name or topic");
  expect(await page.innerText('.leads [title^="find_spaces → get_space_activity"]')).toBe("●");

  await page.hover('.right [data-key="bulk_message"]');
  expect((await page.locator(".left .traced .label").allInnerTexts()).sort()).toEqual([
    "/members/{member_id}",
    "/messages",
  ]);

  await page.getByLabel("excluded").check();
  expect(await page.locator(".endpoints li:visible").count()).toBe(3);
});

it("follows the system's light or dark scheme, and fits a phone", async () => {
  const page = await community();
  const brightness = async (colorScheme: "light" | "dark") => {
    await page.emulateMedia({ colorScheme });
    return page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
  };
  expect(await brightness("light")).toBeGreaterThan(200);
  expect(await brightness("dark")).toBeLessThan(50);
  await page.setViewportSize({ width: 390, height: 800 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

it("searches 1,234 operations, and still follows a link to a tool that the search hides", async () => {
  const page = await openReport(
    library(({ paths }) => {
      for (let index = 0; index < 1228; index++) {
        paths[`/shelves${index}`] = {
          get: { summary: `Dust shelf ${index}.`, tags: [`room${index % 40}`], responses: {} },
        };
      }
    }),
  );
  expect(await page.innerText("#endpoint-count")).toBe("1,234");
  expect(await page.locator(".left .node").count()).toBeLessThan(20);

  await page.keyboard.press("/");
  await page.keyboard.type("DUST 1227");
  expect(await page.locator(".endpoints li:visible").allInnerTexts()).toEqual([
    expect.stringContaining("/shelves1227"),
  ]);
  expect(await page.isVisible("#no-tools")).toBe(true);

  await page.click(".endpoints li:visible a");
  expect(await page.isVisible("#tool-run_read_operation")).toBe(true);
});

it("shows markup in a spec or manifest as text", async () => {
  const markup = `"'></pre></script></style><x-bad onclick="1"><script>document.title="ran"</script>{{name}}&amp;`;
  const page = await openReport(
    library((spec, manifest) => {
      spec.info.title = markup;
      const list = spec.paths["/books"].get;
      Object.assign(list, { operationId: markup, summary: markup, tags: [markup] });
      Object.assign(list.parameters[2].schema, { enum: [markup], description: markup });
      spec.paths["/<x-bad>"] = { get: { summary: markup, responses: {} } };
      Object.assign(manifest, { name: markup, instructions: markup });
      Object.assign(manifest.tools.find_books, { usecase: markup, operation: "GET /books" });
      manifest.tools.get_book.next = [{ tool: "find_books", why: markup }];
    }),
  );
  expect(await page.locator("x-bad, [onclick]").count()).toBe(0);
  expect(await page.locator("script").count()).toBe(1);
  expect(await page.title()).toBe(`${markup} · intentgen report`);
  for (const part of [".instructions", "#tool-find_books > pre", "#tool-find_books dl", ".endpoints"]) {
    expect(await page.innerText(part)).toContain(markup);
  }
  expect(await page.getAttribute('.leads [title^="get_book → find_books"]', "title")).toContain(markup);
});
