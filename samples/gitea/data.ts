// What the seed puts into Gitea. The company, its people and their work are all invented.

export const ORGANIZATION = "acme";

/** Full names by login. The first is the administrator, and the token is hers. */
export const PEOPLE = {
  mira: "Mira Okafor",
  awhitlock: "Ada Whitlock",
  bsalas: "Bruno Salas",
  cwei: "Chen Wei",
  dhaddad: "Dalia Haddad",
  enwosu: "Emeka Nwosu",
};

export type Login = keyof typeof PEOPLE;

export const LABELS = ["bug", "feature", "docs", "question", "security", "stale", "urgent"];
export const MILESTONES = ["v1.3", "v1.4", "v1.5", "Backlog"];

export interface Issue {
  title: string;
  body?: string;
  author: Login;
  labels: string[];
  milestone?: string;
  assignees: Login[];
  closed: boolean;
  comments?: [author: Login, text: string][];
}

/** A branch with one commit. It gets a pull request where it has a title. */
export interface Branch {
  name: string;
  author: Login;
  file: string;
  title?: string;
}

export interface Repository {
  name: string;
  description: string;
  files: Record<string, string>;
  issues: Issue[];
  branches: Branch[];
  releases: string[];
}

/** Picks from lists in an order that looks random and is the same on every run. */
function createPicker(seed: number): <Item>(items: readonly Item[]) => Item {
  let state = seed;
  return <Item>(items: readonly Item[]): Item => {
    state = (state * 48_271) % 2_147_483_647;
    return items[state % items.length] as Item;
  };
}

const TITLES: Record<string, string[]> = {
  bug: [
    "% fails after a timeout",
    "% shows old data",
    "% is slow for large accounts",
    "% loses its settings",
  ],
  feature: ["Export % as CSV", "Add a dark theme to %", "Translate % into Spanish", "Add shortcuts to %"],
  docs: ["Describe the limits of %", "Add screenshots of %", "Explain how to test %"],
  question: ["Who owns %?", "Can % work offline?"],
  security: ["Limit the request rate of %", "Review the permissions of %"],
};

const KINDS = [
  "bug",
  "bug",
  "bug",
  "bug",
  "feature",
  "feature",
  "feature",
  "docs",
  "docs",
  "question",
  "security",
];
const ASSIGNEES: Login[][] = [
  [],
  [],
  [],
  ["awhitlock"],
  ["bsalas"],
  ["cwei"],
  ["dhaddad"],
  ["dhaddad"],
  ["enwosu"],
  ["awhitlock", "cwei"],
];

/** Ordinary issues, so that the few which the tasks name are not alone. `isStale` labels some of them. */
function inventIssues(count: number, areas: string[], isStale: (issue: Issue) => boolean): Issue[] {
  const pick = createPicker(count);
  return Array.from({ length: count }, (): Issue => {
    const kind = pick(KINDS);
    const title = pick(TITLES[kind] ?? []).replace("%", pick(areas));
    const issue: Issue = {
      title: title.charAt(0).toUpperCase() + title.slice(1),
      body: `Reported by ${pick(["a customer", "support", "the night build"])} on ${pick(["staging", "production"])}.`,
      author: pick(Object.keys(PEOPLE) as Login[]),
      labels: [kind],
      milestone: pick([...MILESTONES, "v1.4", undefined]),
      assignees: pick(ASSIGNEES),
      closed: pick([true, false, false]),
    };
    return isStale(issue) ? { ...issue, labels: [kind, "stale"] } : issue;
  });
}

const shop: Repository = {
  name: "shop",
  description: "The web shop",
  files: {
    "config/payments.yaml": "provider: paywell\ncurrency: EUR\ntimeout_seconds: 45\nretries: 2\n",
    "config/shipping.yaml": "carrier: parcelia\ntimeout_seconds: 20\nfree_above: 60\n",
    "CONTRIBUTING.md": "Open a pull request against main, and ask one person to review it.\n",
  },
  issues: [
    ...inventIssues(
      240,
      [
        "the cart",
        "search",
        "the order history",
        "invoices",
        "the wish list",
        "returns",
        "the stock report",
        "gift cards",
      ],
      ({ milestone, assignees }) => milestone === undefined && assignees.length === 0,
    ).toSpliced(
      57,
      0,
      {
        title: "Checkout rounds the VAT twice",
        body: "An order of three mugs is one cent too dear.",
        author: "dhaddad",
        labels: ["bug", "urgent"],
        milestone: "v1.5",
        assignees: ["enwosu"],
        closed: false,
      },
      {
        title: "Coupon codes with a hyphen are rejected",
        author: "cwei",
        labels: ["bug"],
        assignees: ["bsalas"],
        closed: false,
        comments: [
          ["awhitlock", "I can reproduce this on staging."],
          ["bsalas", "Until it is fixed, type the code with an underscore in place of the hyphen."],
          ["cwei", "Thank you, I have told support."],
        ],
      },
    ),
  ],
  branches: [
    { name: "payment-retries", author: "cwei", file: "retry.md", title: "Retry failed payments" },
    { name: "cache-thumbnails", author: "bsalas", file: "cache.md", title: "Cache product thumbnails" },
    { name: "drop-legacy-feed", author: "bsalas", file: "feed.md", title: "Drop the legacy feed" },
    { name: "invoice-footer", author: "awhitlock", file: "footer.md", title: "Add a footer to invoices" },
    { name: "fix-readme-typos", author: "mira", file: "typos.md" },
  ],
  releases: ["v1.2.0", "v1.3.0"],
};

const mobile: Repository = {
  name: "mobile",
  description: "The app for phones",
  files: {},
  issues: [
    ...inventIssues(
      170,
      ["the home screen", "sign-in", "the scanner", "the store map", "order tracking", "the widget"],
      ({ labels: [kind], milestone }) => kind !== "security" && (milestone === "Backlog" || !milestone),
    ),
    {
      title: "Push notifications arrive twice",
      author: "enwosu",
      labels: ["bug"],
      assignees: ["cwei"],
      closed: false,
    },
    { title: "Two alerts for every order", author: "dhaddad", labels: ["bug"], assignees: [], closed: false },
  ],
  branches: [],
  releases: [],
};

export const REPOSITORIES = [shop, mobile];
