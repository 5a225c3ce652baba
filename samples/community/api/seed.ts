import { daysAgo, type Row } from "../../support/table.js";
import { CROWD, EVENTS, PEOPLE, type Person, REPLIES, SPACES, TITLES, TOPICS } from "./cast.js";
import { type Database, ME } from "./database.js";

type Tables = Database["tables"];

const QUARTER_HOUR = 15 * 60_000;

/** Age 0 is the start of this quarter hour: no week begins later than that, in any time zone. */
const aged = (days: number): string =>
  days === 0 ? new Date(Date.now() - (Date.now() % QUARTER_HOUR)).toISOString() : daysAgo(days);

const inTurn = <T>(options: T[], turn: number): T => options[turn % options.length] as T;

/** Replaces all data with the cast's, dated back from now. */
export function seed({ tables }: Database): void {
  for (const table of Object.values(tables)) table.clear();
  const created_at = aged(400);
  tables.community.add({ name: "Lantern", tagline: "Learn in company.", signups_open: true, created_at });
  for (const [name, description, fields] of SPACES) {
    tables.space.add({
      name,
      slug: name.toLowerCase().replace(" ", "-"),
      description,
      created_at,
      ...fields,
    });
  }
  for (const person of [...PEOPLE, ...CROWD]) addWriting(tables, addMember(tables, person), person);
  addEvents(tables);
  addModeration(tables);
  addOddments(tables);
}

function addMember(tables: Tables, { name, headline, joined, moderates, fields }: Person): Row {
  const namesakes = tables.member.where({ name }).length;
  const email = `${name.toLowerCase().replace(" ", ".")}${namesakes ? namesakes + 1 : ""}@example.com`;
  const created_at = aged(Math.max(...Object.values(joined)));
  const member = tables.member.add({ name, email, headline, created_at, ...fields });
  for (const [space, age] of Object.entries(joined)) {
    tables.membership.add({
      space_id: tables.space.one({ name: space }).id,
      member_id: member.id,
      role: space === moderates ? "moderator" : "member",
      joined_at: aged(age),
    });
  }
  return member;
}

/** Spreads a person's posts over the first half of their time, and comments after the post they answer. */
function addWriting(tables: Tables, author: Row, { wrote = [] }: Person): void {
  for (const [space, posts, comments, age] of wrote) {
    const by = { space_id: tables.space.one({ name: space }).id, author_id: author.id };
    for (let index = 0; index < posts; index++) {
      const topic = inTurn(TOPICS, tables.post.rows.length);
      const title = `${inTurn(TITLES, tables.post.rows.length)} ${topic} in ${space}`;
      const body = `Here is how my team goes about ${topic}. What would you change?`;
      tables.post.add({ title, body, ...by, created_at: aged(age * (1 - index / posts / 2)) });
    }
    for (let index = 0; index < comments; index++) {
      const created_at = aged(age / 2 - index / 4);
      const earlier = tables.post
        .where({ space_id: by.space_id })
        .filter((post) => post.created_at < created_at);
      const post_id = inTurn(earlier, index).id;
      tables.comment.add({ body: inTurn(REPLIES, index), post_id, ...by, created_at });
    }
  }
}

function addEvents(tables: Tables): void {
  for (const [space, title, kind, age, came, registered] of EVENTS) {
    const space_id = tables.space.one({ name: space }).id;
    const created_at = aged(age + 14);
    const event_id = tables.event.add({ title, kind, space_id, starts_at: aged(age), created_at }).id;
    for (const name of [...came, ...registered]) {
      const status = came.includes(name) ? "attended" : "registered";
      tables.attendee.add({ event_id, member_id: tables.member.one({ name }).id, status, created_at });
    }
  }
}

/** Spam in a post and in a comment, an unfounded report, and a locked post. */
function addModeration(tables: Tables): void {
  const design = tables.space.one({ name: "Design" }).id;
  const [honest] = tables.post.where({ space_id: design });
  const spam = {
    space_id: design,
    author_id: tables.member.one({ name: "Max Profit" }).id,
    created_at: aged(2),
  };
  const post = tables.post.add({
    title: "Double your coins overnight",
    body: "Send me one, get two.",
    ...spam,
  });
  const comment = tables.comment.add({ body: "Forget fonts, buy coins.", post_id: honest?.id, ...spam });
  const report = { reporter_id: tables.member.one({ name: "Noor Haddad" }).id, created_at: aged(1) };
  tables.report.add({ post_id: post.id, reason: "spam", ...report });
  tables.report.add({ post_id: honest?.id, comment_id: comment.id, reason: "spam", ...report });
  tables.report.add({ post_id: honest?.id, reason: "off_topic", ...report });
  tables.post.add({
    title: "House rules",
    body: "Be kind, stay on topic, and sell nothing.",
    space_id: tables.space.one({ name: "Announcements" }).id,
    author_id: ME,
    pinned: true,
    locked: true,
    created_at: aged(399),
  });
}

/** A row or two for each table that no story needs. */
function addOddments(tables: Tables): void {
  const member_id = tables.member.one({ name: "Mira Okafor" }).id;
  const space_id = tables.space.one({ name: "JavaScript" }).id;
  const created_at = aged(35);
  const badge_id = tables.badge.add({ name: "Mentor", description: "Helps newcomers.", created_at }).id;
  tables.badge.add({ name: "Speaker", description: "Led an event.", created_at });
  tables.award.add({ member_id, badge_id, created_at });
  tables.invitation.add({ space_id, email: "jo.penn@example.com", sent_at: created_at, created_at });
  tables.reaction.add({ post_id: tables.post.one({ space_id }).id, member_id: ME, emoji: "thanks" });
  tables.message.add({
    sender_id: ME,
    recipient_id: member_id,
    body: "Could you run a workshop?",
    created_at,
  });
  tables.webhook.add({ url: "https://hooks.example.com/reports", topics: ["report.created"], created_at });
  const rows = structuredClone(tables.event.rows);
  tables.export.add({ dataset: "events", status: "ready", rows, row_count: rows.length });
}
