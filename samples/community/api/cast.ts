// The made-up people and events of the sample. Each near miss is someone whom a wrong filter would
// add to a story's answer, or drop from it. Ages are in days.

/** Name, description, and further fields. */
export const SPACES: [string, string, object?][] = [
  ["JavaScript", "The language, its runtimes and its tools."],
  ["Python", "From first scripts to packaging."],
  ["Java", "The JVM and its libraries."],
  ["Python Jobs", "Openings and career advice."],
  ["Rust", "Ownership, crates and embedded work."],
  ["Design", "Interfaces, type and accessibility."],
  ["Announcements", "News from the team."],
  ["Staff Room", "Where moderators compare notes.", { visibility: "private" }],
  ["Flash", "Kept for the memories.", { archived: true }],
];

export interface Person {
  name: string;
  headline: string;
  /** By space: how long ago they joined it. 0 is this week, on any day and in any time zone. */
  joined: Record<string, number>;
  /** Space, posts, comments, and how long ago they began to write them. */
  wrote?: [string, number, number, number][];
  moderates?: string;
  fields?: object;
}

export const PEOPLE: Person[] = [
  { name: "Robin Vale", headline: "Community manager", joined: { Announcements: 400, "Staff Room": 400 } },

  // The busiest in JavaScript, of whom Mira and Dev came to a recent workshop.
  {
    name: "Mira Okafor",
    headline: "Front-end lead",
    joined: { JavaScript: 380, "Staff Room": 200 },
    wrote: [["JavaScript", 6, 9, 25]],
    moderates: "JavaScript",
  },
  {
    name: "Tomas Lindqvist",
    headline: "Builds bundlers",
    joined: { JavaScript: 300 },
    wrote: [["JavaScript", 5, 7, 24]],
  },
  {
    name: "Dev Anand",
    headline: "Test engineer",
    joined: { JavaScript: 250 },
    wrote: [["JavaScript", 4, 6, 22]],
  },
  {
    name: "Yuki Harada",
    headline: "Game developer",
    joined: { JavaScript: 210 },
    wrote: [["JavaScript", 1, 8, 20]],
  },
  {
    name: "Carmen Ruiz",
    headline: "Freelancer",
    joined: { JavaScript: 190 },
    wrote: [["JavaScript", 4, 3, 18]],
  },
  // Busier than those, but long ago, or in another space.
  {
    name: "Olaf Brandt",
    headline: "On sabbatical",
    joined: { JavaScript: 390 },
    wrote: [["JavaScript", 8, 10, 110]],
  },
  {
    name: "Grace Mbeki",
    headline: "JVM tuner",
    joined: { Java: 350, JavaScript: 100 },
    wrote: [["Java", 7, 9, 26]],
    moderates: "Java",
  },

  // New in Python this week, and silent. Noor's account is old.
  { name: "Ines Carvalho", headline: "Biologist learning to code", joined: { Python: 0 } },
  { name: "Kofi Mensah", headline: "Data analyst", joined: { Python: 0 } },
  { name: "Noor Haddad", headline: "Illustrator", joined: { Design: 150, Python: 0 } },
  // New but has posted; silent but joined last week; new and silent in other spaces.
  { name: "Pavel Novak", headline: "Student", joined: { Python: 0 }, wrote: [["Python", 1, 0, 0]] },
  { name: "Hana Sato", headline: "Teacher", joined: { Python: 9 } },
  { name: "Leo Fontaine", headline: "Looking for work", joined: { "Python Jobs": 0, JavaScript: 0 } },

  {
    name: "Ada Whitlock",
    headline: "Maintains packaging tools",
    joined: { Python: 370, "Staff Room": 300 },
    wrote: [["Python", 5, 6, 27]],
    moderates: "Python",
  },
  { name: "Sam Rivera", headline: "Embedded engineer", joined: { Rust: 120 }, wrote: [["Rust", 3, 2, 15]] },
  { name: "Sam Rivera", headline: "Product designer", joined: { Design: 90 }, wrote: [["Design", 2, 1, 12]] },
  { name: "Wren Ashby", headline: "Mostly reads", joined: { Rust: 80 }, fields: { accepts_messages: false } },
  { name: "Max Profit", headline: "Ask me about coins", joined: { Design: 12 } },
];

/** Quiet members, enough to need several pages. */
export const CROWD: Person[] = ["Ari", "Bea", "Cal", "Dara", "Eli", "Fay"].flatMap((first, row) =>
  ["Alder", "Birch", "Cedar", "Hazel", "Larch", "Maple", "Rowan"].map((last, column) => ({
    name: `${first} ${last}`,
    headline: "",
    joined: { [column < 4 ? "JavaScript" : "Python"]: 40 + row * 30 + column, Announcements: 220 },
    wrote: column === 0 && row < 2 ? [["JavaScript", 0, 1, 10]] : [],
  })),
);

/** Space, title, kind, age, who came, and who only registered. */
export const EVENTS: [string, string, string, number, string[], string[]][] = [
  ["JavaScript", "Closures from scratch", "workshop", 75, ["Tomas Lindqvist", "Olaf Brandt"], []],
  ["JavaScript", "Testing async code", "workshop", 20, ["Mira Okafor", "Ari Alder", "Cal Birch"], []],
  ["JavaScript", "Show and tell", "meetup", 10, ["Carmen Ruiz", "Mira Okafor"], []],
  ["JavaScript", "Profiling in the browser", "workshop", 6, ["Dev Anand", "Cal Birch"], ["Yuki Harada"]],
  ["JavaScript", "Streams in depth", "workshop", -9, [], ["Tomas Lindqvist", "Mira Okafor"]],
  ["Python", "Packaging without tears", "workshop", 12, ["Ada Whitlock", "Bea Larch"], ["Eli Maple"]],
  ["Python", "Ask a maintainer", "ama", -4, [], ["Hana Sato"]],
];

export const TOPICS = [
  "error handling",
  "testing",
  "naming",
  "profiling",
  "logging",
  "code review",
  "caching",
];
export const TITLES = ["Notes on", "A question about", "What I learned about", "Tools for", "Rethinking"];
export const REPLIES = ["Thanks, that worked.", "Do you have a small example?", "We saw the same last year."];
