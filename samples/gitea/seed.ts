import {
  LABELS,
  type Login,
  MILESTONES,
  ORGANIZATION,
  PEOPLE,
  REPOSITORIES,
  type Repository,
} from "./data.js";

/** Sends one request to Gitea's API, as the administrator or on behalf of `author`. */
export type Send = (
  method: string,
  path: string,
  body?: object,
  author?: Login,
) => Promise<{ id: number; number: number }>;

export function createSender(url: string, token: string): Send {
  return async (method, path, body, author) => {
    const response = await fetch(`${url}/api/v1${path}`, {
      method,
      headers: {
        authorization: `token ${token}`,
        "content-type": "application/json",
        ...(author && { sudo: author }),
      },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}: ${text}`);
    return text && JSON.parse(text);
  };
}

/** Fills a Gitea that has only its administrator. Requests go one by one, so issue numbers never vary. */
export async function seed(send: Send): Promise<void> {
  await send("POST", "/orgs", { username: ORGANIZATION, full_name: "Acme" });
  const team = await send("POST", `/orgs/${ORGANIZATION}/teams`, {
    name: "developers",
    permission: "write",
    includes_all_repositories: true,
    units: ["repo.code", "repo.issues", "repo.pulls", "repo.releases"],
  });
  for (const [index, [username, full_name]] of Object.entries(PEOPLE).entries()) {
    if (index > 0) {
      const account = { email: `${username}@acme.example`, password: crypto.randomUUID() };
      await send("POST", "/admin/users", { username, ...account, must_change_password: false });
    }
    await send("PATCH", `/admin/users/${username}`, { login_name: username, full_name });
    await send("PUT", `/teams/${team.id}/members/${username}`);
  }
  for (const repository of REPOSITORIES) await seedRepository(send, repository);
}

async function seedRepository(send: Send, repository: Repository): Promise<void> {
  const { name, description, files, issues, branches, releases } = repository;
  await send("POST", `/orgs/${ORGANIZATION}/repos`, {
    name,
    description,
    auto_init: true,
    default_branch: "main",
  });
  const post = (path: string, body: object, author?: Login): ReturnType<Send> =>
    send("POST", `/repos/${ORGANIZATION}/${name}/${path}`, body, author);

  const ids = new Map<string | undefined, number>();
  for (const label of LABELS) ids.set(label, (await post("labels", { name: label, color: "#4a7fb5" })).id);
  for (const title of MILESTONES) ids.set(title, (await post("milestones", { title })).id);
  for (const [path, text] of Object.entries(files)) await post(`contents/${path}`, { content: btoa(text) });
  for (const tag of releases) await post("releases", { tag_name: tag, name: tag, target_commitish: "main" });

  for (const { author, labels, milestone, comments = [], ...issue } of issues) {
    const references = { labels: labels.map((label) => ids.get(label)), milestone: ids.get(milestone) };
    const { number } = await post("issues", { ...issue, ...references }, author);
    for (const [commenter, body] of comments) await post(`issues/${number}/comments`, { body }, commenter);
  }
  for (const { name: head, author, file, title } of branches) {
    await post(`contents/notes/${file}`, { content: btoa(`${head}\n`), new_branch: head }, author);
    if (title) await post("pulls", { title, head, base: "main" }, author);
  }
}
