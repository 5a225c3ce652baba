// The one list of verbs. Inference reads specs with it, search reads queries, and `check` compares tools' names.

/** The plain request that a verb stands for. "Archive" and "rename" both ask for an update. */
export type BasicVerb = "list" | "get" | "create" | "update" | "delete";

export interface VerbMeaning {
  /** The role of an operation that is named with this verb. */
  role: BasicVerb | "act";
  /** Absent for an action that resembles none of the basic verbs, such as "approve". */
  basic?: BasicVerb;
  destroys: boolean;
  /** The word is hardly ever anything but a verb. */
  plain: boolean;
  /** People say the word, but in a spec it is no reliable sign of what an operation does. */
  spokenOnly: boolean;
}

interface VerbGroup extends Pick<VerbMeaning, "role" | "basic"> {
  destroys?: true;
  plain?: string;
  /** Words that are just as often nouns. */
  alsoNouns?: string;
  /** A verb of two words is written as one. */
  spoken?: string;
}

const GROUPS: VerbGroup[] = [
  { role: "list", plain: "browse enumerate list search", alsoNouns: "filter query scan", spoken: "lookfor" },
  { role: "get", basic: "list", plain: "find", alsoNouns: "count look" },
  {
    role: "get",
    plain: "can contains describe download exists fetch get has is lookup read receive retrieve return show",
    alsoNouns: "check info preview view",
    spoken: "display giveme inspect see tell",
  },
  {
    role: "create",
    plain: "add append create insert register send submit",
    alsoNouns: "make new place post upload",
    spoken: "give provision setup signup spinup",
  },
  {
    role: "update",
    plain: "adjust configure edit modify rename replace set update upsert",
    alsoNouns: "change patch",
    spoken: "correct fix reschedule resize scale turnoff turnon",
  },
  { role: "update", basic: "create", plain: "save", alsoNouns: "put write" },
  {
    role: "delete",
    destroys: true,
    plain: "del delete destroy erase expunge purge remove rm",
    spoken: "cleanup getrid takedown",
  },
  {
    role: "act",
    basic: "delete",
    destroys: true,
    plain: "cancel discard kill revoke teardown terminate uninstall wipe",
    alsoNouns: "clear drop kick",
  },
  {
    role: "act",
    destroys: true,
    plain:
      "abort decommission deprovision deregister dispose evict forget prune redact shred truncate unregister",
    alsoNouns: "ban flush reset trash void",
  },
  { role: "act", basic: "delete", alsoNouns: "end" },
  { role: "act", basic: "create", plain: "attach generate publish", alsoNouns: "grant invite launch" },
  {
    role: "act",
    basic: "update",
    plain: "activate assign deactivate disable enable move reopen toggle",
    alsoNouns: "archive close mark turn",
  },
  {
    role: "act",
    plain: `accept allocate analyze apply approve associate authenticate authorize buy calculate compute confirm
      convert decline decrement demote deny deploy detach detect disassociate disconnect dismiss enroll estimate
      evaluate execute extract finalize increment indicate initiate install invalidate invoke join logout migrate
      notify parse pause predict promote reactivate reboot rebuild redeem regenerate reindex reject reload render
      renew rerun resend reserve restart restore resume retry revert rollback rotate sell shutdown subscribe suspend
      translate unarchive unassign unblock undelete undo unfollow unlink unlock unmute unpin unpublish unset unstar
      unsubscribe untag validate verify withdraw`,
    alsoNouns: `block capture charge clone complete copy deliver exchange follow fork import leave like lock merge
      mute open pay pin push refresh refund reply request restrict run schedule share skip star start stop sync tag
      transfer trigger vote`,
  },
];

const splitList = (text = ""): string[] => text.split(/\s+/).filter(Boolean);

export const VERBS: ReadonlyMap<string, VerbMeaning> = new Map(
  GROUPS.flatMap(({ role, basic = role === "act" ? undefined : role, destroys = false, ...lists }) =>
    (["plain", "alsoNouns", "spoken"] as const).flatMap((kind) =>
      splitList(lists[kind]).map((word): [string, VerbMeaning] => [
        word,
        { role, basic, destroys, plain: kind === "plain", spokenOnly: kind === "spoken" },
      ]),
    ),
  ),
);

/** Verbs that say no more than their basic verb does. "Archive" is not one, because it also says how. */
export const GENERIC_VERBS: ReadonlySet<string> = new Set(
  splitList(`list enumerate get show see view display fetch retrieve return read tell giveme create add make new put
    setup spinup update edit change modify set fix correct adjust mark turn delete remove destroy erase drop getrid
    teardown takedown`),
);
