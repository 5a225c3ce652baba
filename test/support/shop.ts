const item = { $ref: "#/components/schemas/Item" };
const id = { name: "id", in: "path", required: true, schema: { type: "integer" } };
const content = (schema: object) => ({ content: { "application/json": { schema } } });
const answers = (schema: object) => ({ 200: { description: "OK", ...content(schema) } });

/** A small API for tests of the CLI and the generated project. Its server is a port that nothing listens on. */
export const SHOP = {
  openapi: "3.0.3",
  info: { title: "Shop", version: "1" },
  servers: [{ url: "http://127.0.0.1:9" }],
  security: [{ apiKey: [] }],
  paths: {
    "/items": {
      get: {
        operationId: "listItems",
        summary: "List items",
        tags: ["items"],
        parameters: [{ name: "q", in: "query", schema: { type: "string" } }],
        responses: answers({ type: "array", items: item }),
      },
      post: {
        operationId: "createItem",
        summary: "Create an item",
        tags: ["items"],
        requestBody: { required: true, ...content(item) },
        responses: answers(item),
      },
    },
    "/items/{id}": {
      parameters: [id],
      get: { operationId: "getItem", summary: "Get an item", tags: ["items"], responses: answers(item) },
      delete: {
        operationId: "deleteItem",
        summary: "Delete an item",
        tags: ["items"],
        responses: { 204: { description: "Gone" } },
      },
    },
    "/orders": {
      get: {
        operationId: "listOrders",
        summary: "List orders",
        tags: ["orders"],
        responses: answers({ type: "array", items: { type: "object" } }),
      },
    },
  },
  components: {
    securitySchemes: { apiKey: { type: "apiKey", in: "header", name: "X-Key" } },
    schemas: {
      Item: {
        type: "object",
        required: ["id", "name"],
        properties: {
          id: { type: "integer", readOnly: true },
          name: { type: "string" },
          price: { type: "number" },
        },
      },
    },
  },
};

export const SHOP_TOOLS = {
  find_items: { usecase: "Find items by name.", operation: "listItems" },
  get_item: { usecase: "See one item.", operation: "getItem" },
  remove_item: { usecase: "Remove an item for good.", operation: "deleteItem" },
};

export const shopManifest = (tools: object = SHOP_TOOLS, more: object = {}) => ({
  version: 1 as const,
  name: "shop",
  spec: "openapi.json",
  tools,
  ...more,
});
