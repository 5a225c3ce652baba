import { stem } from "./terms.js";

/**
 * Everyday words that can stand for each other, one group between commas; a hyphen joins the words of a phrase.
 * They are plain English and common software terms, none from one API.
 */
const GROUPS = `
  user person someone somebody anyone everyone member account, member participant attendee collaborator teammate,
  user colleague coworker employee staff teammate, customer client buyer contact, supplier vendor contact,
  contact subscriber recipient, admin administrator moderator, owner author creator, follower watcher subscriber,
  me my myself mine am-i current authenticated whoami self, who user member participant, profile account user identity, organization company business tenant workspace,
  team group, role permission access privilege acl collaborator, share permission acl access grant,
  issue ticket bug case incident problem, task todo job ticket, job run build workflow pipeline ci, comment note reply remark,
  label tag category, title name subject, rename name title, status state, close state status resolve, reopen state status,
  complete done finish resolve close, transition move status, assign assignee, approve review accept, reject decline deny dismiss,
  message mail email inbox, send mail email, message text sms chat dm, channel conversation room chat, thread reply conversation,
  notification alert, notify remind reminder, reaction emoji, like favorite star save bookmark, follow watch subscribe,
  unfollow unwatch unsubscribe, invite invitation, post article entry, post send publish submit, publish release,
  file document attachment, file content blob, folder directory, folder item children, image picture photo avatar,
  song track music, band artist, movie film video, listen play, music playback player, recording video, site website, link url,
  event meeting appointment, booking reservation appointment, schedule book reserve, free available availability,
  attend participant attendance, register registrant sign-up enroll, history log activity audit recent, log output,
  invoice bill, bill billing, payment charge transaction pay, refund reimburse money-back give-back, payout transfer withdrawal,
  balance credit owe funds, price cost rate pricing, plan subscription, discount coupon promotion voucher,
  product item sku catalog, order purchase buy, inventory stock, shipment delivery shipping, cart basket, store shop location,
  server instance machine vm host node, database db, kubernetes k8s, domain zone dns, region location zone,
  disk volume storage, backup snapshot, certificate cert ssl tls, deploy deployment release, application app,
  setting preference configuration config option, variable env environment, secret credential password, token key,
  webhook hook callback, version revision, statistic stats metric analytics usage insight, report summary, count total number,
  latest newest last recent, upcoming next scheduled, similar related recommendation, detail info information inspect describe,
  limit quota remaining left, vulnerability alert advisory, dispute chargeback, branch ref, error failure fail, diff compare change, search find query look-up look-for,
  copy duplicate clone fork, move transfer relocate, upload attach import, download export content,
  start begin launch boot resume power-on, stop halt pause shutdown shut-down power-off, restart reboot, rerun retry redo,
  run execute exec invoke, trigger dispatch invoke start, ask request, cancel abort terminate end void, enable activate turn-on, disable deactivate suspend turn-off,
  restore undelete recover untrash unarchive, rollback roll-back revert undo restore, prune clean-up purge, trash delete,
  resize scale bigger smaller grow shrink upgrade, block ban, kick remove, skip next, verify validate check confirm,
  login log-in sign-in authenticate, logout log-out sign-out, reset regenerate rotate, merge combine, sync refresh`;

const related = new Map<string, string[]>();
for (const text of GROUPS.split(",")) {
  const group = text
    .trim()
    .split(/\s+/)
    .map((phrase) => stem(phrase.replace("-", "")));
  for (const term of group) related.set(term, [...(related.get(term) ?? []), ...group]);
}

/** A phrase is given run together, as "signup". */
export const findSynonyms = (term: string): string[] => related.get(term) ?? [];
