import type { Endpoint, Field } from "../../runtime/plan/endpoint.js";
import { groupBy } from "../../runtime/text/collections.js";
import { own } from "../../runtime/text/json.js";
import { memoizeText } from "../../runtime/text/memoize.js";

/** `/spaces/{id}.json` and `/spaces/{space_id}/` are one place. */
const normalize = memoizeText((path) => path.replace(/\{[^}]*\}/g, "{}").replace(/(\.json|\.\{\})?\/?$/, ""));

/** Finds how operations relate by their paths, as a list and its members do. */
export class CollectionPaths {
  private readonly byPath: Map<string, Endpoint[]>;

  constructor(endpoints: Iterable<Endpoint>) {
    this.byPath = groupBy(endpoints, ({ path }) => [normalize(path)]);
  }

  /** Whether the path of a list is followed by an ID of what it lists, as `/spaces` is in `/spaces/{id}`. */
  hasMembers(list: Endpoint): boolean {
    return this.listMembers(list).length > 0;
  }

  /** Whether one of a list's records can be read under its path. */
  readsMembers(list: Endpoint): boolean {
    return this.listMembers(list).some(({ method, responseTypes }) => method === "GET" && responseTypes);
  }

  /** Whether records are created at the path of this list. */
  takesNew({ path, resource }: Endpoint): boolean {
    return this.at(path).some((other) => other.role === "create" && other.resource === resource);
  }

  /** The list that a path parameter picks from: `GET /orgs/{org}/hooks` for the `id` in `/orgs/{org}/hooks/{id}`. */
  findOwnList(endpoint: Endpoint, field: Field): Endpoint | undefined {
    const at = field.in === "path" ? endpoint.path.indexOf(`/{${field.name}}`) : -1;
    const beside = at < 0 ? [] : this.at(endpoint.path.slice(0, at));
    // `PUT /teams/{id}/members/{user_id}` may add someone whom the list does not have yet.
    const mayAdd =
      /^(PUT|POST)$/.test(endpoint.method) &&
      normalize(endpoint.path.slice(at)) === "/{}" &&
      !beside.some(({ method }) => method === "POST");
    const isList = ({ method, role, risk, resource }: Endpoint): boolean =>
      method === "GET" && role === "list" && risk === "read" && resource === field.resource;
    return mayAdd ? undefined : beside.find(isList);
  }

  /** For a write, the read of the last resource in its path: `GET /spaces/{id}` for `POST /spaces/{id}/archive`. */
  findSubject({ risk, path, fields }: Endpoint): Endpoint | undefined {
    const target = path.slice(0, path.lastIndexOf("}") + 1);
    const isSubject = (read: Endpoint): boolean =>
      read.method === "GET" &&
      read.risk === "read" &&
      read.path.replace(/(\.json)?\/?$/, "") === target &&
      Object.entries(read.fields).every(
        ([name, field]) => !field.required || field.in === "path" || own(fields, name)?.in === field.in,
      );
    return risk === "read" || target === "" ? undefined : this.at(target).findLast(isSubject);
  }

  private listMembers({ path, resource }: Endpoint): Endpoint[] {
    return this.at(`${normalize(path)}/{}`).filter(
      (member) => findLastParameter(member)?.resource === resource,
    );
  }

  private at(path: string): Endpoint[] {
    return this.byPath.get(normalize(path)) ?? [];
  }
}

export const findLastParameter = ({ path, fields }: Endpoint): Field | undefined => {
  const name = /\{([^{}]*)\}[^{]*$/.exec(path)?.[1];
  return Object.values(fields).find((field) => field.in === "path" && field.name === name);
};
