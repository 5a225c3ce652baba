import { CollectionPaths } from "../../infer/resources/collection-paths.js";
import { inferRecord } from "../../infer/resources/entity.js";
import {
  type Argument,
  chooseKey,
  type KeySource,
  takesPlainName,
  withKeysInUse,
} from "../../infer/resources/entity-key.js";
import { ID_KEYS, splitName } from "../../infer/resources/keys.js";
import { inferRoles } from "../../infer/resources/roles.js";
import { inferVocabulary } from "../../infer/resources/vocabulary.js";
import { classifySchema, getElementSchema } from "../../infer/responses/shapes.js";
import { plural } from "../../infer/text/nouns.js";
import type { Endpoint, Field, Reference } from "../../runtime/plan/endpoint.js";
import type { Entity } from "../../runtime/plan/plan.js";
import { getItemSchema, listTypes, type Schema } from "../../runtime/plan/schema.js";
import { groupBy } from "../../runtime/text/collections.js";
import { defined, own } from "../../runtime/text/json.js";
import { memoize } from "../../runtime/text/memoize.js";
import { words } from "../../runtime/text/words.js";
import type { Compilation } from "../compilation.js";

/** Says which entity an argument takes the names of, and which field of the record it is then sent. */
export class EntityIndex {
  readonly paths: CollectionPaths;
  private readonly byResource = new Map<string, string>();
  /** By the entries of the entities' `holds`. */
  private readonly byHeld = new Map<string, string>();
  private readonly heldObjects: Set<string>;
  private readonly takers: Map<string, Field[]>;
  private readonly allTakers: Set<Field>;
  private readonly sources = new Map<string, KeySource>();

  constructor(private readonly compilation: Compilation) {
    const { entities, endpoints, manifest } = compilation;
    this.paths = new CollectionPaths(endpoints.values());
    for (const name of Object.keys(entities)) {
      this.byResource.set(words(name).join(" "), name);
      for (const held of own(manifest.entities, name)?.holds ?? []) this.byHeld.set(held, name);
    }
    this.heldObjects = new Set([...this.byHeld.keys()].flatMap((held) => held.split(".").slice(0, -1)));
    // An entity may be named otherwise than the API names it, unless several share one search.
    for (const [name, { search }] of Object.entries(entities)) {
      const resource = endpoints.get(search)?.resource ?? "";
      const isAlone = Object.values(entities).filter((other) => other.search === search).length === 1;
      if (isAlone && !this.byResource.has(resource) && !/^(result|item|search)?$/.test(resource))
        this.byResource.set(resource, name);
    }
    const all = this.byResource.size > 0 ? [...endpoints.values()] : [];
    this.takers = groupBy(new Set(all.flatMap(({ fields }) => Object.values(fields))), (field) =>
      [this.findEntity(field) ?? []].flat(),
    );
    this.allTakers = new Set([...this.takers.values()].flat());
  }

  /** Whether a field of the API's operations holds some entity's IDs. */
  takes(field: Field): boolean {
    return this.allTakers.has(field);
  }

  /** The entity that `holds` gives this field. */
  findHolder(name: string): string | undefined {
    return this.byHeld.get(name);
  }

  /** Whether `holds` names a field inside an object of this name. */
  holdsWithin(name: string): boolean {
    return this.heldObjects.has(name);
  }

  findByResource(resource: string): string | undefined {
    return this.byResource.get(resource);
  }

  findByNoun(noun: string): string | undefined {
    const { api } = this.compilation;
    if (noun === "" || this.byResource.size === 0) return undefined;
    return (
      this.byResource.get(noun) ??
      this.byResource.get(inferVocabulary(api).findByRole(noun) ?? inferRoles(api).get(noun) ?? "")
    );
  }

  /** The entity whose IDs a field holds, by `holds`, by the field's resource or by its name. */
  findEntity({ name, schema, resource }: Pick<Field, "name" | "schema" | "resource">): string | undefined {
    const entity =
      this.byHeld.get(name) ??
      (resource === undefined
        ? this.findByNoun(this.guessNoun(name, schema))
        : this.byResource.get(resource));
    return entity !== undefined && this.holdsIds(schema) ? entity : undefined;
  }

  /** Undefined where the argument takes a name as it is, or asks for a key that the records lack. */
  inferReference(name: string, argument: Argument, search?: Endpoint): Reference | undefined {
    const { schemas } = this.compilation.api;
    const source = this.getSource(name, search);
    const isDoubtful = (one: Argument): boolean => chooseKey(one, source, schemas).basis === "doubtful";
    if (isDoubtful(argument) && !this.takers.get(name)?.every(isDoubtful)) return undefined;
    const reference = this.describeReference(name, argument, search);
    return reference.key !== undefined && takesPlainName(argument, reference.key) ? undefined : reference;
  }

  describeReference(name: string, argument: Argument, search?: Endpoint): Reference {
    const entity = own(this.compilation.entities, name);
    if (!entity) return { entity: name };
    const { key } = chooseKey(argument, this.getSource(name, search), this.compilation.api.schemas);
    return defined({ entity: name, key: key === entity.id ? undefined : key, search: search?.id });
  }

  getSource(name: string, list?: Endpoint): KeySource {
    const { api, entities, endpoints, manifest } = this.compilation;
    const { id, search: searchId } = entities[name] as Entity;
    const search = list ?? (endpoints.get(searchId) as Endpoint);
    const known = this.sources.get(`${name} ${search.id}`);
    if (known) return known;
    const record = inferRecord(search, api);
    const takers = this.takers.get(name) ?? [];
    const resource = takers.find((field) => field.resource)?.resource ?? words(name).join(" ");
    // An API of methods has no members under a list's path, and calls the list `channels.list`.
    const isOwnMethod = search.path.endsWith(`/${plural(resource)}.list`);
    const isOwn =
      search.resource === resource &&
      (this.paths.hasMembers(search) || isOwnMethod || record.noun === resource);
    const isDeclared = own(manifest.entities, name)?.id !== undefined;
    const source = withKeysInUse({ resource, record, id, isDeclared, isOwn }, takers, api.schemas);
    this.sources.set(`${name} ${search.id}`, source);
    return source;
  }

  /** "space" for `space_id`, or for a `space` that is a number. As text, it might hold anything. */
  private guessNoun(name: string, schema: Schema): string {
    const { schemas } = this.compilation.api;
    const { noun, key } = splitName(name);
    if (key !== "") return ID_KEYS.has(key) ? noun : "";
    const isList = schema.type === "array";
    const isNumber = isInteger(isList ? getElementSchema(schema, schemas) : schema);
    // A plural that is one number is a count.
    return isNumber && (isList || words(name).join(" ") === noun) ? noun : "";
  }

  private holdsIds(schema: Schema): boolean {
    const { schemas } = this.compilation.api;
    const item = getItemSchema(schema, schemas) ?? schema;
    const types = listTypes(item, schemas);
    // A field may take a name or a whole object. Only its text is looked up.
    return (
      types.length === 0 ||
      (["text", "number"].includes(classifySchema(item, schemas)) && !types.includes("boolean"))
    );
  }
}

const isInteger = ({ type, anyOf = [] }: Schema): boolean =>
  [type].flat().includes("integer") || anyOf.some(isInteger);

/** To be called once the entities are compiled. */
export const indexEntities = memoize((compilation: Compilation) => new EntityIndex(compilation));
