import { ApiError, type Fields, type Handlers } from "../support/handler.js";
import { type RunningApi, serve, serveFromShell } from "../support/serve.js";
import { daysAgo, mentions, type Row, Table, within } from "../support/table.js";

const NOTEBOOKS = [
  ["Work", "Plans and meeting notes."],
  ["Workshop", "Things to build and mend."],
  ["Recipes", "What to cook."],
];

/** Notebook ID, title, body, tags, age in days. */
const NOTES: [number, string, string, string[], number][] = [
  [1, "Quarterly plan", "Ship the importer, then the search page.", ["planning"], 40],
  [3, "Lentil soup", "Onion, carrot, red lentils, cumin. Simmer for 25 minutes.", ["dinner"], 21],
  [2, "Bookshelf", "Six oak boards, 90 by 25 cm.", ["planning", "wood"], 12],
  [3, "Flatbread", "Flour, yoghurt and salt, in a dry pan.", ["dinner", "quick"], 5],
  [1, "Standup", "The importer is blocked on the review.", ["meeting"], 2],
];

/** Starts the Notes API with fresh data, on a free port unless one is given. */
export function startNotesApi(port = 0): Promise<RunningApi> {
  const notebooks = new Table("notebook", 1, { description: "" });
  const notes = new Table("note", 101, { body: "", tags: [], pinned: false });
  for (const [name, description] of NOTEBOOKS) notebooks.add({ name, description, created_at: daysAgo(60) });
  for (const [notebook_id, title, body, tags, age] of NOTES) {
    notes.add({ notebook_id, title, body, tags, created_at: daysAgo(age), updated_at: daysAgo(age) });
  }
  return serve(new URL("openapi.yaml", import.meta.url), handlers(notebooks, notes), port);
}

function handlers(notebooks: Table, notes: Table): Handlers {
  const counted = (notebook: Row): Fields => ({
    ...notebook,
    note_count: notes.where({ notebook_id: notebook.id }).length,
  });
  const tagsOf = (note: Row): string[] => note.tags as string[];
  const change = (note: Row, fields: Fields): Row => Object.assign(note, fields, { updated_at: daysAgo(0) });

  return {
    listNotebooks: ({ query }) =>
      notebooks.rows.filter((row) => mentions(row, ["name"], query.q)).map(counted),
    createNotebook: ({ body }) => {
      if (notebooks.where({ name: body.name }).length > 0) {
        throw new ApiError(409, "name_taken", `A notebook called "${body.name}" exists.`);
      }
      return counted(notebooks.add(body));
    },
    getNotebook: ({ path }) => counted(notebooks.get(path.notebook_id)),
    updateNotebook: ({ path, body }) => counted(Object.assign(notebooks.get(path.notebook_id), body)),
    deleteNotebook: ({ path }) => {
      notebooks.remove(notebooks.get(path.notebook_id));
      notes.remove(...notes.where(path));
    },
    listNotes: ({ query: { q, notebook_id, tag, updated_since, page, per_page } }) => {
      const found = notes
        .where({ notebook_id: notebook_id && notebooks.get(notebook_id).id })
        .filter((note) => mentions(note, ["title", "body"], q) && within(note.updated_at, updated_since))
        .filter((note) => tag === undefined || tagsOf(note).includes(String(tag)));
      const end = Number(page) * Number(per_page);
      return { items: found.slice(end - Number(per_page), end), total: found.length, page, per_page };
    },
    createNote: ({ path, body }) =>
      change(notes.add({ notebook_id: notebooks.get(path.notebook_id).id }), body),
    getNote: ({ path }) => notes.get(path.note_id),
    updateNote: ({ path, body }) => change(notes.get(path.note_id), body),
    deleteNote: ({ path }) => notes.remove(notes.get(path.note_id)),
    tagNote: ({ path, body }) => {
      const note = notes.get(path.note_id);
      return change(note, { tags: [...new Set([...tagsOf(note), body.tag])] });
    },
    listTags: () => {
      const used = notes.rows.flatMap(tagsOf).sort();
      return [...new Set(used)].map((name) => ({
        name,
        note_count: used.filter((tag) => tag === name).length,
      }));
    },
  };
}

await serveFromShell(import.meta.url, startNotesApi, 4010);
