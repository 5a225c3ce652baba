import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { PACKAGE_ROOT } from "../../src/own-package.js";
import { startApi } from "../support/api.js";
import { connect, removeFolder, run, runCli, succeed, writeFiles } from "../support/generated.js";
import { SHOP, SHOP_TOOLS, shopManifest } from "../support/shop.js";

const RELEASED_COMMIT = "0bc9022";

const HANDLER = `import type { Api, Context, Item, PriceInputs } from "../handler-types.js";
import { Failure, type Hint } from "../runtime/failure.js";
import type { HandlerContext } from "../runtime/types.js";

const findItem = ({ api }: HandlerContext<Api>, id: number): Promise<Item> => api.getItem({ id });

export async function price({ id }: PriceInputs, context: Context) {
  const { name, price } = await findItem(context, id);
  const next: Hint[] = [{ tool: "find_items", arguments: {}, why: "See the others." }];
  if (price === undefined) throw new Failure("business", \`\${name} is not for sale.\`, { next });
  const orders = await context.api.listOrders().catch((error) => {
    if (error instanceof Failure) return error.report.errorCategory;
    throw error;
  });
  return { price, orders };
}
`;
const price = {
  usecase: "Price an item.",
  handler: "price",
  inputs: { id: { type: "integer", required: true } },
};

// Nothing above this folder has a node_modules, so whatever is found was installed.
const root = mkdtempSync(join(tmpdir(), "intentgen-upgrade-"));
const project = join(root, "project");
const server = join(project, "server");
const npm = (cwd: string, ...args: string[]) =>
  succeed(run("npm", [...args, "--prefer-offline", "--no-audit", "--no-fund"], { cwd }));
const intentgen = (...args: string[]) => runCli(args, { cwd: project, env: variables });

let api: Awaited<ReturnType<typeof startApi>>;
let variables: Record<string, string>;

beforeAll(async () => {
  const items = { "/items/1": { id: 1, name: "Lamp", price: 5 }, "/items/2": { id: 2, name: "Cat" } };
  api = await startApi(({ path }) => items[path]);
  variables = { SHOP_BASE_URL: api.url, SHOP_API_KEY: "key" };

  const [released, archive] = [join(root, "released"), join(root, "released.tar")];
  mkdirSync(released);
  await succeed(run("git", ["archive", "-o", archive, RELEASED_COMMIT], { cwd: PACKAGE_ROOT }));
  await succeed(run("tar", ["-xf", archive], { cwd: released }));
  await npm(released, "ci");
  writeFiles(project, {
    "openapi.json": SHOP,
    "intentgen.yaml": shopManifest({ ...SHOP_TOOLS, price }, { catalog: true }),
    "server/src/handlers/price.ts": HANDLER,
  });
  await succeed(run(process.execPath, [join(released, "bin", "intentgen.js"), "generate"], { cwd: project }));
  await npm(server, "install", "--save-exact", "is-number@7.0.0", "--ignore-scripts", "--package-lock-only");
  cpSync(server, join(project, "before"), { recursive: true });
}, 300_000);

afterAll(() => {
  api.close();
  removeFolder(root);
});

test("a server of the released version is upgraded in place, and its handler works unchanged", async () => {
  const refusal = { errorCategory: "business", message: "Cat is not for sale." };
  expect(JSON.parse((await intentgen("call", "price", '{"id": 2}')).stdout)).toMatchObject(refusal);

  expect((await succeed(intentgen("generate"))).stdout).toContain("npm install");
  await succeed(intentgen("generate", "--check"));
  expect(readFileSync(join(server, "src/handlers/price.ts"), "utf8")).toBe(HANDLER);
  expect(readdirSync(join(server, "src/runtime"), { recursive: true }).length).toBeLessThan(12);
  const { dependencies } = JSON.parse(readFileSync(join(server, "package.json"), "utf8"));
  expect(dependencies["is-number"]).toBe("7.0.0");

  // It reads the released server whole: there is no notice that only the tool lists were compared.
  expect(await intentgen("diff", "before", "server")).toMatchObject({ code: 0, stderr: "" });

  await npm(server, "install", "--omit=dev");
  expect(readdirSync(join(server, "node_modules"))).not.toContain("typescript");
  const { call, close } = await connect([join(server, "dist", "index.js")], { env: variables });
  onTestFinished(close);
  expect((await call("price", { id: 1 })).data).toEqual({ price: 5, orders: "not_found" });
  expect(await call("price", { id: 2 })).toMatchObject({ ...refusal, next: [{ tool: "find_items" }] });
  expect(JSON.parse((await intentgen("call", "price", '{"id": 2}')).stdout)).toMatchObject(refusal);

  await npm(server, "install");
  await npm(server, "run", "typecheck");
}, 300_000);
