import { Failure } from "../../../failure.js";
import { isRecord } from "../../../text/json.js";
import { didYouMean, listed } from "../../../text/words.js";

export const invalidAggregation = (argument: string, problem: string): Failure =>
  new Failure("validation", `The argument ${argument} does not fit the items.`, {
    issues: [{ argument, problem }],
    suggestion: "Correct it and call again.",
  });

/** What one field name met, over all the items. */
interface FieldUse {
  argument: string;
  name: string;
  isTopLevel: boolean;
  isFound: boolean;
  /** The keys of the objects that lacked it. */
  otherKeys: Set<string>;
  /** Set if it was read from a value that has no fields. */
  misuse?: "list" | "scalar";
}

const MAX_KEYS_SHOWN = 40;

/** Notices field names that no item has. Such a name reads as null, which would give a wrong number silently. */
export class FieldAudit {
  private readonly uses = new Map<unknown, FieldUse>();

  /** Records that a name was read from `parent`. `site` identifies the place where the name is written. */
  record(site: unknown, argument: string, name: string, parent: unknown, isTopLevel: boolean): void {
    if (parent === null || parent === undefined) return;
    const use = this.uses.get(site) ?? { argument, name, isTopLevel, isFound: false, otherKeys: new Set() };
    this.uses.set(site, use);
    if (use.isFound) return;
    if (!isRecord(parent)) use.misuse = Array.isArray(parent) ? "list" : "scalar";
    else if (Object.hasOwn(parent, name)) use.isFound = true;
    else for (const key of Object.keys(parent)) use.otherKeys.add(key);
  }

  /**
   * Throws for a name that no item has. A name among the spec's `declared` fields only gives a warning, since
   * many APIs leave an empty field out.
   */
  check(declared: string[]): string[] {
    const missing = [...this.uses.values()].filter(({ isFound }) => !isFound);
    return missing.map(({ argument, name, isTopLevel, otherKeys, misuse }) => {
      const quoted = JSON.stringify(name);
      if (isTopLevel && declared.includes(name))
        return `No item has a value for ${quoted}, so ${argument} read it as null.`;
      if (misuse === "list")
        throw invalidAggregation(
          argument,
          `${quoted} is read from a list. Write it as in contains(list[].${name}, 'x').`,
        );
      if (otherKeys.size === 0)
        throw invalidAggregation(argument, `${quoted} is read from a value that has no fields.`);
      const known = listed([...otherKeys], "and", MAX_KEYS_SHOWN);
      const remedy = didYouMean(name, otherKeys, argument === "where" ? "Text goes in 'single quotes'." : "");
      throw invalidAggregation(
        argument,
        `No item has the field ${quoted} there, only ${known}. ${remedy}`.trim(),
      );
    });
  }
}
