import { mapValues, own } from "../text/json.js";
import type { Endpoint, Field } from "./endpoint.js";
import type { Catalog, Restriction } from "./plan.js";
import type { Program } from "./program.js";
import { findBoundArgument } from "./route.js";
import { restrictValues, type Schema, type Schemas } from "./schema.js";
import type { Input, Route } from "./tool.js";

/** An input with its schema filled in, and the field that it is passed to where it has none of its own. */
export interface InputParameter extends Input {
  schema: Schema;
}

/** Looks up a plan's operations and schemas. Those of the catalog are added when it is opened. */
export class OperationRegistry {
  readonly schemas: Schemas;
  private readonly endpoints: Map<string, Endpoint>;
  private readonly restrictions = new Map<string, Restriction[]>();
  private readonly parameters = new WeakMap<object, Record<string, InputParameter>>();
  private opened?: Promise<Catalog | undefined>;

  constructor(
    private readonly program: Pick<Program, "endpoints" | "schemas" | "catalog" | "defaults">,
    /** Changes each input's schema. The compiler uses it to mark what a plan's schemas have marked already. */
    private readonly adapt: (schema: Schema, name: string) => Schema = (schema) => schema,
  ) {
    this.schemas = Object.defineProperties({}, Object.getOwnPropertyDescriptors(program.schemas));
    this.endpoints = new Map(program.endpoints.map((endpoint) => [endpoint.id, endpoint]));
  }

  openCatalog(): Promise<Catalog | undefined> {
    this.opened ??= Promise.resolve(this.program.catalog?.()).then(
      (catalog) => catalog && this.add(catalog),
      (error) => {
        this.opened = undefined;
        throw error;
      },
    );
    return this.opened;
  }

  add(catalog: Catalog): Catalog {
    Object.defineProperties(this.schemas, Object.getOwnPropertyDescriptors(catalog.schemas));
    for (const endpoint of catalog.endpoints) this.endpoints.set(endpoint.id, endpoint);
    for (const restriction of catalog.restrictions) {
      this.restrictions.set(restriction.operation, [
        ...this.getRestrictions(restriction.operation),
        restriction,
      ]);
    }
    return catalog;
  }

  all(): Endpoint[] {
    return [...this.endpoints.values()];
  }

  find(id: string): Endpoint | undefined {
    return this.endpoints.get(id);
  }

  /** Like `find`, for an ID that the plan itself names and that must therefore exist. */
  get(id: string): Endpoint {
    const endpoint = this.endpoints.get(id);
    if (!endpoint) throw new Error(`The server has no operation "${id}". Generate it again.`);
    return endpoint;
  }

  getRestrictions(id: string): Restriction[] {
    return this.restrictions.get(id) ?? [];
  }

  getParameters(route: Route): Record<string, InputParameter> {
    return this.remembered(route, () =>
      mapValues(route.inputs, (input, name) => {
        const field = input.schema ? undefined : this.findField(route, name);
        const plain = input.schema ?? field?.schema ?? {};
        const schema = input.exact ? plain : this.adapt(plain, field?.name ?? name);
        const preset =
          input.defaultName === undefined ? undefined : own(this.program.defaults, input.defaultName);
        return {
          ...input,
          field,
          schema: input.enum ? restrictValues(schema, input.enum, this.schemas) : schema,
          default: input.default === undefined ? preset : input.default,
        };
      }),
    );
  }

  /** An operation's arguments as the API takes them: no names in place of IDs, no phrases for dates. */
  getExactParameters({ fields }: Endpoint): Record<string, InputParameter> {
    return this.remembered(fields, () =>
      mapValues(fields, (field) => ({ field, schema: field.schema, required: field.required, exact: true })),
    );
  }

  private remembered(
    key: object,
    make: () => Record<string, InputParameter>,
  ): Record<string, InputParameter> {
    const parameters = this.parameters.get(key) ?? make();
    this.parameters.set(key, parameters);
    return parameters;
  }

  findField({ inputs, steps }: Pick<Route, "inputs" | "steps">, input: string): Field | undefined {
    const nested = own(inputs, input)?.field;
    if (nested) return nested;
    for (const step of steps) {
      const argument = findBoundArgument(step, input);
      if (argument !== undefined) return own(this.find(step.operation ?? "")?.fields, argument);
    }
    return undefined;
  }
}
