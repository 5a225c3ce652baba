import type { Problem } from "../../problem.js";
import { didYouMean, listed } from "../../runtime/text/words.js";
import type { Finding, Rule, RuleInput } from "./rule.js";
import { lockedOperation, openOperation } from "./rules/catalog-access.js";
import { irreversibleWrite } from "./rules/irreversible-write.js";
import { longExpression } from "./rules/long-expression.js";
import { loweredRisk } from "./rules/lowered-risk.js";
import { tooManyArguments, tooManyTools } from "./rules/size.js";
import { specChanged } from "./rules/spec-changed.js";
import { unknownField } from "./rules/unknown-field.js";
import { unobtainableId } from "./rules/unobtainable-id.js";
import { unreachedOperation } from "./rules/unreached-operation.js";
import { confusableTools, vagueUsecase } from "./rules/wording.js";

const asFindings = (problems: Problem[] = []): Finding[] =>
  problems.map((problem) => ({ ...problem, subjects: [] }));

/** The rules by the names that `silence` uses, in the order that their advice is shown. */
export const RULES: Record<string, Rule> = {
  "spec-changed": specChanged,
  "manifest-warning": ({ compiled }) => asFindings(compiled?.warnings),
  "unknown-field": unknownField,
  "lowered-risk": loweredRisk,
  "irreversible-write": irreversibleWrite,
  "locked-operation": lockedOperation,
  "open-operation": openOperation,
  "too-many-tools": tooManyTools,
  "too-many-arguments": tooManyArguments,
  "confusable-tools": confusableTools,
  "vague-usecase": vagueUsecase,
  "long-expression": longExpression,
  "unobtainable-id": unobtainableId,
  "unreached-operation": unreachedOperation,
  "spec-fault": ({ specFaults }) => asFindings(specFaults),
};

export interface Advice extends Finding {
  rule: string;
}

/** Runs the rules, and returns the findings that the manifest does not silence. */
export function collectAdvice(review: RuleInput): Advice[] {
  const silence = new Set(review.source.manifest.silence?.map((entry) => entry.replace(/\s*:\s*/, ":")));
  return Object.entries(RULES).flatMap(([rule, find]) =>
    (silence.has(rule) ? [] : find(review))
      .filter(({ subjects }) => !subjects.some((subject) => silence.has(`${rule}:${subject}`)))
      .map((finding) => ({ ...finding, rule })),
  );
}

/** Reports the entries of `silence` that name no rule. */
export function unknownRules({ manifest, locate }: RuleInput["source"]): Problem[] {
  const names = Object.keys(RULES);
  return (manifest.silence ?? []).flatMap((entry, index) => {
    const rule = entry.replace(/\s*:.*/s, "");
    if (names.includes(rule)) return [];
    const remedy = didYouMean(rule, names, `Use ${listed(names, "or")}.`);
    return {
      place: locate(["silence", index]),
      message: `there is no rule ${JSON.stringify(rule)}.`,
      remedy,
    };
  });
}
