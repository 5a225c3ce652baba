# yaml-language-server: $schema=../../manifest.schema.json
version: 1
name: notes
spec: openapi.yaml
instructions: Each note is in one notebook and can have tags.

entities:
  notebook: { search: listNotebooks, query: q, labels: [name] }
  note: { search: listNotes, query: q, labels: [title] }

tools:
  find_notebooks:
    usecase: List notebooks, with how many notes each holds.
    notFor: { the notes themselves: find_notes }
    operation: listNotebooks

  find_notes:
    usecase: Find notes by text, notebook, tag or date.
    operation: listNotes
    examples: [{ notebook_id: Recipes, updated_since: 7d }]

  read_note:
    usecase: Read one note in full.
    notFor: { searching: find_notes }
    operation: getNote

  write_note:
    usecase: Write a new note, or edit or tag an existing one.
    actions: { create: createNote, edit: updateNote, tag: tagNote }
    examples: [{ action: create, notebook_id: Work, title: Packing list }]

  delete_note:
    usecase: Delete a note for good.
    operation: deleteNote

catalog: true
