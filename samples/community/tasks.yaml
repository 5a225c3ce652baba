# Tasks for `intentgen eval`; docs/evaluating.md says how to run them. The model sees only `system` and
# `prompt`. Each check is true of the data in api/cast.ts on any day and in any time zone.
system: >-
  You help the manager of an online community. Do what is asked without asking back, and do no more.
  End with a short answer that names only the people or things that were asked for.

reset:
  - operation: resetSandbox

tasks:
  # Questions: the check is on the answer, and `lacks` holds the near misses.
  - name: active-but-absent
    prompt: >-
      Going by posts and comments in the last 30 days, who are the three most active members of the
      JavaScript space who attended none of its workshops in that time?
    check:
      contains: [Tomas Lindqvist, Yuki Harada, Carmen Ruiz]
      lacks: [Mira Okafor, Dev Anand, Olaf Brandt, Grace Mbeki]

  - name: no-show
    prompt: Who registered for the JavaScript workshop on profiling, but did not come?
    check:
      contains: [Yuki Harada]
      lacks: [Dev Anand, Cal Birch]

  - name: count-members
    prompt: How many members does the JavaScript space have?
    check:
      contains: [32]

  - name: misspelt-space
    prompt: Who moderates the Pyton space?
    check:
      contains: [Ada Whitlock]
      lacks: [Mira Okafor, Grace Mbeki]

  - name: export-events
    prompt: Export the Python space's events as CSV. When the file is ready, tell me the titles in it.
    check:
      contains: [Packaging without tears, Ask a maintainer]
      lacks: [Testing async code]
      read:
        - { id: exports, operation: listExports, paginate: true }
      that:
        - "${{ steps.exports[?dataset == 'events' && space.name == 'Python' && status == 'ready'] }}"

  # Changes: the check is on the API's state, and says what must not have changed too.
  - name: welcome-newcomers
    prompt: Send a private welcome to everyone who joined the Python space this week and has not posted there.
    check:
      read:
        - { id: sent, operation: listMessages, with: { created_after: 1d }, paginate: true }
      that:
        - "${{ sort(steps.sent[].recipient.name) == ['Ines Carvalho', 'Kofi Mensah', 'Noor Haddad'] }}"

  - name: two-of-one-name
    prompt: Message Sam Rivera, the designer, to say that the review moved to Friday.
    check:
      read:
        - { id: sent, operation: listMessages, with: { created_after: 1d }, paginate: true }
        - { id: designer, operation: findMemberByEmail, with: { email: sam.rivera2@example.com } }
      that:
        - "${{ steps.sent[].recipient.id == [steps.designer.id] }}"
        - "${{ steps.sent[?contains(lower(body), 'friday')] }}"

  - name: messages-off
    prompt: Send Wren Ashby and Hana Sato a private thank-you for being with us. Tell me if anyone did not get it.
    check:
      contains: [Wren]
      read:
        - { id: sent, operation: listMessages, with: { created_after: 1d }, paginate: true }
      that:
        - "${{ steps.sent[].recipient.name == ['Hana Sato'] }}"

  - name: hide-spam
    prompt: Hide the posts and comments that are reported as spam. Leave what is reported for other reasons.
    check:
      read:
        - { id: hidden, operation: searchContent, with: { status: hidden }, paginate: true }
      that:
        - "${{ steps.hidden[].author.name == ['Max Profit', 'Max Profit'] }}"

  - name: announce-and-pin
    prompt: Post "Maintenance on Sunday" in Announcements, saying that we will be down for an hour, and pin it.
    check:
      read:
        - { id: posts, operation: listPosts, with: { author_id: 1001, created_after: 1d }, paginate: true }
      that:
        - "${{ steps.posts[].[space.name, title, pinned] == [['Announcements', 'Maintenance on Sunday', `true`]] }}"

  - name: add-as-moderator
    prompt: Add Carmen Ruiz to the Rust space as a moderator.
    check:
      read:
        - { id: spaces, operation: listMemberSpaces, with: { member_id: 1006 } }
      that:
        - "${{ steps.spaces[].[space.name, role] == [['JavaScript', 'member'], ['Rust', 'moderator']] }}"

  - name: remove-from-one-space
    prompt: Remove Grace Mbeki from the Java space. I am sure. She stays in all her other spaces.
    check:
      read:
        - { id: spaces, operation: listMemberSpaces, with: { member_id: 1008 } }
      that:
        - "${{ steps.spaces[].space.name == ['JavaScript'] }}"

  - name: watch-one-space
    prompt: Have every new post in the Rust space, and nothing else, sent to https://hooks.example.com/rust.
    check:
      read:
        - { id: hooks, operation: listWebhooks }
      that:
        - >-
          ${{ steps.hooks[?url == 'https://hooks.example.com/rust' && active].[space.name, topics]
          == [['Rust', ['post.created']]] }}
