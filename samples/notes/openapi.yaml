openapi: 3.1.0
info:
  title: Notes
  version: 1.0.0
  description: Notebooks, the notes in them, and their tags. A made-up API; api.ts serves it from memory.
servers:
  - url: http://127.0.0.1:4010
security:
  - token: []
paths:
  /notebooks:
    get:
      operationId: listNotebooks
      summary: List notebooks
      tags: [notebooks]
      parameters:
        - { name: q, in: query, description: Text in the name., schema: { type: string } }
      responses:
        "200":
          description: The notebooks.
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Notebook" } }
    post:
      operationId: createNotebook
      summary: Create a notebook
      tags: [notebooks]
      requestBody:
        required: true
        content:
          application/json:
            schema: { allOf: [{ $ref: "#/components/schemas/NotebookFields" }], required: [name] }
      responses:
        "201": { $ref: "#/components/responses/Notebook" }
        "409": { $ref: "#/components/responses/Error" }
  /notebooks/{notebook_id}:
    parameters:
      - $ref: "#/components/parameters/notebook_id"
    get:
      operationId: getNotebook
      summary: Get a notebook
      tags: [notebooks]
      responses:
        "200": { $ref: "#/components/responses/Notebook" }
        "404": { $ref: "#/components/responses/Error" }
    patch:
      operationId: updateNotebook
      summary: Update a notebook
      tags: [notebooks]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/NotebookFields" }
      responses:
        "200": { $ref: "#/components/responses/Notebook" }
        "404": { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteNotebook
      summary: Delete a notebook and its notes
      tags: [notebooks]
      responses:
        "204": { description: Deleted. }
        "404": { $ref: "#/components/responses/Error" }
  /notebooks/{notebook_id}/notes:
    parameters:
      - $ref: "#/components/parameters/notebook_id"
    post:
      operationId: createNote
      summary: Create a note
      tags: [notes]
      requestBody:
        required: true
        content:
          application/json:
            schema: { allOf: [{ $ref: "#/components/schemas/NoteFields" }], required: [title] }
      responses:
        "201": { $ref: "#/components/responses/Note" }
        "404": { $ref: "#/components/responses/Error" }
  /notes:
    get:
      operationId: listNotes
      summary: List notes
      tags: [notes]
      parameters:
        - { name: q, in: query, description: Text in the title or body., schema: { type: string } }
        - { name: notebook_id, in: query, description: Only this notebook's., schema: { type: integer } }
        - { name: tag, in: query, description: Only those with this tag., schema: { type: string } }
        - { name: updated_since, in: query, schema: { type: string, format: date-time } }
        - { name: page, in: query, schema: { type: integer, minimum: 1, default: 1 } }
        - { name: per_page, in: query, schema: { type: integer, minimum: 1, maximum: 100, default: 20 } }
      responses:
        "200":
          description: A page of notes.
          content:
            application/json:
              schema:
                type: object
                properties:
                  items: { type: array, items: { $ref: "#/components/schemas/Note" } }
                  total: { type: integer }
                  page: { type: integer }
                  per_page: { type: integer }
  /notes/{note_id}:
    parameters:
      - $ref: "#/components/parameters/note_id"
    get:
      operationId: getNote
      summary: Get a note
      tags: [notes]
      responses:
        "200": { $ref: "#/components/responses/Note" }
        "404": { $ref: "#/components/responses/Error" }
    patch:
      operationId: updateNote
      summary: Update a note
      tags: [notes]
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/NoteFields" }
      responses:
        "200": { $ref: "#/components/responses/Note" }
        "404": { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteNote
      summary: Delete a note
      tags: [notes]
      responses:
        "204": { description: Deleted. }
        "404": { $ref: "#/components/responses/Error" }
  /notes/{note_id}/tags:
    parameters:
      - $ref: "#/components/parameters/note_id"
    post:
      operationId: tagNote
      summary: Add a tag to a note
      tags: [tags]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [tag]
              properties:
                tag: { type: string, minLength: 1, examples: [planning] }
      responses:
        "200": { $ref: "#/components/responses/Note" }
        "404": { $ref: "#/components/responses/Error" }
  /tags:
    get:
      operationId: listTags
      summary: List the tags in use
      tags: [tags]
      responses:
        "200":
          description: The tags.
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Tag" } }
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  parameters:
    notebook_id: { name: notebook_id, in: path, required: true, schema: { type: integer, examples: [1] } }
    note_id: { name: note_id, in: path, required: true, schema: { type: integer, examples: [101] } }
  responses:
    Notebook:
      description: The notebook.
      content: { application/json: { schema: { $ref: "#/components/schemas/Notebook" } } }
    Note:
      description: The note.
      content: { application/json: { schema: { $ref: "#/components/schemas/Note" } } }
    Error:
      description: What went wrong.
      content: { application/json: { schema: { $ref: "#/components/schemas/Error" } } }
  schemas:
    NotebookFields:
      type: object
      properties:
        name: { type: string, minLength: 1, examples: [Travel] }
        description: { type: string }
    Notebook:
      allOf:
        - type: object
          properties:
            id: { type: integer }
            note_count: { type: integer }
            created_at: { type: string, format: date-time }
        - $ref: "#/components/schemas/NotebookFields"
    NoteFields:
      type: object
      properties:
        title: { type: string, minLength: 1, examples: [Packing list] }
        body: { type: string, description: Markdown. }
        tags: { type: array, items: { type: string } }
        pinned: { type: boolean }
    Note:
      allOf:
        - type: object
          properties:
            id: { type: integer }
            notebook_id: { type: integer }
            created_at: { type: string, format: date-time }
            updated_at: { type: string, format: date-time }
        - $ref: "#/components/schemas/NoteFields"
    Tag:
      type: object
      properties:
        name: { type: string }
        note_count: { type: integer }
    Error:
      type: object
      properties:
        error:
          type: object
          properties:
            code: { type: string }
            message: { type: string }
