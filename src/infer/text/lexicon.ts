import type { Role } from "../../runtime/plan/endpoint.js";
import { wordSet } from "./nouns.js";

export interface Meaning {
  role: Role;
  destroys: boolean;
  /** The word is hardly ever anything but a verb. */
  plain: boolean;
}

/** A `plain` word is only ever a verb. A word in `alsoNouns` is just as often a noun. */
const GROUPS: { role: Role; destroys?: true; plain: string; alsoNouns?: string }[] = [
  { role: "list", plain: "browse enumerate list search", alsoNouns: "filter query scan" },
  {
    role: "get",
    plain:
      "can contains describe download exists fetch find get has is lookup read receive retrieve return show",
    alsoNouns: "check count info look preview view",
  },
  {
    role: "create",
    plain: "add append create insert register send submit",
    alsoNouns: "make new place post upload",
  },
  {
    role: "update",
    plain: "adjust configure edit modify rename replace save set update upsert",
    alsoNouns: "change patch put write",
  },
  { role: "delete", destroys: true, plain: "del delete destroy erase expunge purge remove rm" },
  {
    role: "act",
    destroys: true,
    plain: `abort cancel decommission deprovision deregister discard dispose evict forget kill prune redact revoke
      shred teardown terminate truncate uninstall unregister wipe`,
    alsoNouns: "ban clear drop flush kick reset trash void",
  },
  {
    role: "act",
    plain: `accept activate allocate analyze apply approve assign associate attach authenticate authorize
      buy calculate compute confirm convert deactivate decline decrement demote deny deploy detach detect disable
      disassociate disconnect dismiss enable enroll estimate evaluate execute extract finalize generate increment
      indicate initiate install invalidate invoke join logout migrate move notify parse pause predict promote publish
      reactivate reboot rebuild redeem regenerate reindex reject reload render renew reopen rerun resend reserve
      restart restore resume retry revert rollback rotate sell shutdown subscribe suspend toggle translate unarchive
      unassign unblock undelete undo unfollow unlink unlock unmute unpin unpublish unset unstar unsubscribe untag
      validate verify withdraw`,
    alsoNouns: `archive block capture charge clone close complete copy deliver end exchange follow fork grant import
      invite launch leave like lock mark merge mute open pay pin push refresh refund reply request restrict run
      schedule share skip star start stop sync tag transfer trigger turn vote`,
  },
];

export const MEANINGS: ReadonlyMap<string, Meaning> = new Map(
  GROUPS.flatMap(({ role, destroys = false, plain, alsoNouns }) => {
    const entries = (list: string, isPlain: boolean): [string, Meaning][] =>
      [...wordSet(list)].map((word) => [word, { role, destroys, plain: isPlain }]);
    return [...entries(plain, true), ...(alsoNouns ? entries(alsoNouns, false) : [])];
  }),
);

/** Verbs that change nothing when a GET uses them. */
export const HARMLESS =
  wordSet(`analyze authenticate authorize calculate compute convert deliver detect estimate
  evaluate extract new parse predict render translate validate`);

/** Verbs that a GET often uses for computing a result: "Execute a query", "Generate a chart". */
export const OFTEN_HARMLESS = wordSet("execute generate make open request run verify");

/** Verbs of a read whose result is yes or no. */
export const ASKS_WHETHER = wordSet("can check contains exists has is");
