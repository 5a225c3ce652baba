# yaml-language-server: $schema=../../manifest.schema.json
#
# An API of 96 operations as 14 tools. Each tool finishes something that a person would ask for.
# Whatever this file leaves unsaid is inferred from the spec: types, paging, dates, risk and most hints.
version: 1
name: community
spec: openapi.yaml
instructions: >-
  A space is a topic area. Members join spaces; posts and events belong to one; comments answer posts.
  You act as the community manager.

# Every argument that holds one of these IDs also takes a name.
entities:
  space: { search: listSpaces, query: q, labels: [name, slug] }
  member: { search: listMembers, query: q, labels: [name, email] }
  post: { search: searchContent, query: q, labels: [title], with: { type: post } }

# Corrections and additions to what the spec says.
operations:
  listSpaces: { cacheSeconds: 30 }
  sendMessage:
    errors:
      - code: messages_off
        category: business
        suggestion: Only the member can turn messages on. Tell the user, or reach them with a post.
  createComment:
    errors:
      - code: post_locked
        category: business
        suggestion: A moderator locked it on purpose. Unlock it only if the user says so.

tools:
  # One operation, with friendlier argument names and a hint of our own before the inferred ones.
  find_spaces:
    usecase: Find spaces by name or topic, with their sizes.
    notFor: { posts and comments: find_content }
    operation: listSpaces
    examples: [{ q: java }]
    arguments:
      per_page: { default: 25 }
    fields: [id, name, description, visibility, archived, member_count, post_count]
    next:
      - if: "${{ result }}"
        tool: get_space_activity
        arguments: { space: "${{ result[0].id }}" }
        why: "Who is active in ${{ result[0].name }}, or in any space above."

  # The arguments given choose the operation.
  find_members:
    usecase: Search the whole community's members, or look one up by ID or email.
    notFor: { who is in a space: get_space_members }
    lookup: [getMember, findMemberByEmail, listMembers]
    arguments:
      member_id: { rename: member }
    examples: [{ q: designer }, { member: Mira Okafor }]

  find_content:
    usecase: Search posts and comments, read a thread, or see what is reported.
    notFor: { who writes most: get_space_activity }
    operation: searchContent
    arguments:
      space_id: { rename: space }
      author_id: { rename: author, entity: member }
      post_id: { rename: post, entity: post }
      created_after: { rename: since }
    examples: [{ q: testing, space: Python, since: 30d }]
    next:
      - if: "${{ result[?open_reports && type == 'post' && status == 'published'] }}"
        tool: moderate_content
        arguments:
          action: hide_post
          post: "${{ result[?open_reports && type == 'post' && status == 'published'] | [0].id }}"
        why: Hide this reported post, if the report is right.
      - if: "${{ result[?open_reports && status == 'hidden'] }}"
        tool: moderate_content
        arguments:
          action: resolve_report
          report_id: "${{ result[?status == 'hidden'].open_reports[] | [0].id }}"
        why: Close the report on what is hidden already.
      - if: "${{ result && !inputs.post }}"
        tool: find_content
        arguments: { post: "${{ result[0].post.id || result[0].id }}" }
        why: Read the first result's whole thread.

  # A workflow. The first three steps run together; the others only compute.
  get_space_activity:
    usecase: Rank a space's most active members by their posts and comments in a period.
    notFor: { new or silent members: get_space_members }
    inputs:
      space: { entity: space, required: true }
      since: { format: relative-date, default: 30d }
      exclude: { type: array, entity: member, description: "Members to leave out, by name or ID." }
    examples: [{ space: JavaScript, since: 7d }]
    steps:
      - &read_space { id: space, operation: getSpace, with: { space_id: "${{ inputs.space }}" } }
      - id: posts
        operation: listPosts
        with: &published_in_period
          space_id: "${{ inputs.space }}"
          created_after: "${{ inputs.since }}"
          status: published
        paginate: true
      - id: comments
        operation: listSpaceComments
        with: *published_in_period
        paginate: true
      - id: counted
        result: "${{ [steps.posts, steps.comments][] | [?!contains($.inputs.exclude || `[]`, author.id)] }}"
      - id: authors
        forEach: "${{ values(group_by(steps.counted, &to_string(author.id))) }}"
        result:
          member_id: "${{ item[0].author.id }}"
          name: "${{ item[0].author.name }}"
          posts: "${{ length(item[?title]) }}"
          comments: "${{ length(item[?post]) }}"
    result: "${{ sort_by(steps.authors, &(-posts - comments))[:25] }}"
    summary: >-
      Ranked ${{ length(result) }} of ${{ length(steps.authors) }} active members of
      ${{ steps.space.name }}${{ inputs.exclude ? ', apart from those excluded' : '' }}.
    next:
      - if: "${{ result && !inputs.exclude }}"
        tool: get_space_events
        arguments: { space: "${{ inputs.space }}", since: "${{ inputs.since }}" }
        why: Which events they came to in that time.

  # `forEach` fetches a part for each item, so that the model need not.
  get_space_events:
    usecase: List a space's past and coming events, with who came and who only registered.
    inputs:
      space: { entity: space, required: true }
      kind: {} # as in the spec
      since: { format: relative-date, default: 30d }
      until: { format: relative-date }
    examples: [{ space: JavaScript, kind: workshop }]
    steps:
      - *read_space
      - id: listed
        operation: listSpaceEvents
        with:
          space_id: "${{ inputs.space }}"
          kind: "${{ inputs.kind }}"
          starts_after: "${{ inputs.since }}"
          starts_before: "${{ inputs.until }}"
          status: scheduled
        paginate: 50
      - id: events
        forEach: "${{ steps.listed }}"
        operation: listAttendees
        with: { event_id: "${{ item.id }}" }
        paginate: true
        result:
          id: "${{ item.id }}"
          title: "${{ item.title }}"
          kind: "${{ item.kind }}"
          starts_at: "${{ item.starts_at }}"
          upcoming: "${{ item.upcoming }}"
          # A null leaves its key out.
          attended: "${{ item.upcoming ? `null` : answer[?status == 'attended'].member }}"
          only_registered: "${{ answer[?status == 'registered'].member }}"
      - id: attended
        result: "${{ values(group_by(steps.events[].attended[], &to_string(id)))[*][0].id }}"
    result: "${{ steps.events }}"
    summary: >-
      Found ${{ length(result) }} event(s) in ${{ steps.space.name }}, ${{ length(result[?upcoming]) }} still to come;
      ${{ length(steps.attended) }} member(s) came to at least one.
    next:
      - if: "${{ steps.attended }}"
        tool: get_space_activity
        arguments:
          space: "${{ inputs.space }}"
          since: "${{ inputs.since }}"
          exclude: "${{ steps.attended }}"
        why: The most active members who came to none of these.

  # The hint carries the IDs into the next call, and leaves only the words to the model.
  get_space_members:
    usecase: List who is in a space, or who joined it lately, with how much each has posted there.
    notFor: { the most active: get_space_activity }
    inputs:
      space: { entity: space, required: true }
      joined_after: { format: relative-date }
      role: {}
    examples: [{ space: Python, joined_after: this week }]
    steps:
      - *read_space
      - id: members
        operation: listSpaceMembers
        with:
          space_id: "${{ inputs.space }}"
          joined_after: "${{ inputs.joined_after }}"
          role: "${{ inputs.role }}"
        paginate: 100
      - id: stats
        forEach: "${{ steps.members }}"
        operation: getMemberStats
        with: { member_id: "${{ item.member.id }}", space_id: "${{ inputs.space }}" }
        result:
          member_id: "${{ item.member.id }}"
          name: "${{ item.member.name }}"
          role: "${{ item.role }}"
          joined_at: "${{ item.joined_at }}"
          posts: "${{ answer.posts }}"
          comments: "${{ answer.comments }}"
    summary: >-
      Of the ${{ steps.space.member_count }} members of ${{ steps.space.name }}, ${{ length(result) }}
      ${{ inputs.joined_after ? 'joined in that time' : 'are listed' }};
      ${{ length(result[?posts == `0`]) }} of those never posted there.
    next:
      - if: "${{ inputs.joined_after && result[?posts == `0`] }}"
        tool: bulk_message
        arguments: { recipients: "${{ result[?posts == `0`].member_id }}" }
        why: Welcome the newcomers who have not posted.

  # The argument `action` chooses the operation. A result offers the `undo`.
  publish_content:
    usecase: Publish a post, comment on one, or schedule an event.
    notFor: { private words: send_direct_message }
    actions: { post: createPost, comment: createComment, event: createEvent }
    arguments:
      space_id: { rename: space }
      post_id: { rename: post }
    examples: [{ action: post, space: Python, title: Release notes, body: Version 2 is out. }]
    errors:
      - code: space_archived
        category: business
        suggestion: An archived space takes no posts. Ask the user which space to use.
        tool: find_spaces
        arguments: { archived: false }
    next:
      - if: "${{ inputs.action != 'event' }}"
        tool: find_content
        arguments: { post: "${{ inputs.post || result.id }}" }
        why: Read the thread, and any replies.
    undo:
      if: "${{ inputs.action == 'post' }}"
      tool: moderate_content
      arguments: { action: hide_post, post: "${{ result.id }}" }
      why: Take the post down again.

  moderate_content:
    usecase: Hide, restore, pin or lock content, or close a report on it. Nothing is deleted.
    notFor: { seeing what is reported: find_content }
    actions:
      hide_post: hidePost
      restore_post: restorePost
      hide_comment: hideComment
      restore_comment: restoreComment
      pin: pinPost
      unpin: unpinPost
      lock: lockPost
      unlock: unlockPost
      resolve_report: resolveReport
      dismiss_report: dismissReport
    arguments:
      post_id: { rename: post }
      comment_id: { description: A comment's id from find_content. }
      report_id: { description: An id under open_reports in find_content. }
    next:
      - if: "${{ starts_with(inputs.action, 'hide') }}"
        tool: find_content
        arguments: { post: "${{ inputs.post || result.post.id }}", reported: true }
        why: Hiding closes no report. See whether one is still open.
    undo:
      if: "${{ starts_with(inputs.action, 'hide') }}"
      tool: moderate_content
      arguments:
        action: "${{ replace(inputs.action, 'hide', 'restore') }}"
        post: "${{ inputs.post }}"
        comment_id: "${{ inputs.comment_id }}"
      why: Show it again.

  # Actions of different risk share a tool only when it declares the highest. Only `remove` asks to confirm.
  manage_membership:
    usecase: Add a member to a space, invite someone by email, change a role, or remove a member.
    actions:
      add: addSpaceMember
      invite: inviteMember
      set_role: updateSpaceMember
      remove: removeSpaceMember
    risk: destructive
    arguments:
      space_id: { rename: space }
      member_id: { rename: member }
    examples: [{ action: add, space: Rust, member: Hana Sato }]
    errors:
      - code: membership_exists
        message: They are in this space already.
        suggestion: To change their role, use the action set_role.
    undo:
      if: "${{ inputs.action == 'add' }}"
      tool: manage_membership
      arguments: { action: remove, space: "${{ inputs.space }}", member: "${{ inputs.member }}" }
      why: Take them out again.

  # The spec has an Idempotency-Key header, so a retry never sends a message twice.
  send_direct_message:
    usecase: Send one member a private message.
    notFor: { several members: bulk_message }
    operation: sendMessage
    arguments:
      recipient_id: { rename: recipient, entity: member }
      body: { rename: message }
    examples: [{ recipient: Mira Okafor, message: Thanks for your talk. }]
    summary: "Sent the message to ${{ result.recipient.name }}."

  # Guards: a preview first above 10 recipients, and a refusal above 25.
  bulk_message:
    usecase: Send the same private message to several members, each by their first name.
    notFor: { a whole space: publish_content }
    inputs:
      recipients: { type: array, entity: member, required: true, minItems: 1 }
      message:
        type: string
        required: true
        maxLength: 1900
        description: "Plain text. {name} becomes each recipient's first name."
    examples: [{ recipients: [Ines Carvalho, Kofi Mensah], message: "Welcome, {name}!" }]
    steps:
      - id: members
        forEach: "${{ values(group_by(inputs.recipients[*].{id: @}, &to_string(id)))[*][0] }}" # each once
        operation: getMember
        with: { member_id: "${{ item.id }}" }
      - id: sent
        forEach: "${{ steps.members[?accepts_messages] }}"
        operation: sendMessage
        with:
          recipient_id: "${{ item.id }}"
          body: "${{ replace(inputs.message, '{name}', split(item.name, ' ')[0]) }}"
        result: "${{ answer.recipient }}"
    result:
      sent_to: "${{ steps.sent }}"
      messages_off: "${{ steps.members[?!accepts_messages].{id: id, name: name} }}"
    summary: "Sent the message to ${{ length(steps.sent) }} of ${{ length(steps.members) }} member(s)."
    confirm: "${{ length(inputs.recipients) > `10` }}"
    caps:
      - { count: recipients, max: 25, ask: the community's owner }

  watch_for_changes:
    usecase: Have new posts, comments, members or reports sent to a URL, or change or pause such a webhook.
    notFor: { what has happened already: find_content }
    actions: { start: createWebhook, change: updateWebhook }
    arguments:
      space_id: { rename: space }
    undo:
      if: "${{ inputs.action == 'start' }}"
      tool: watch_for_changes
      arguments: { action: change, webhook_id: "${{ result.id }}", active: false }
      why: Pause it.

  # The API answers 202, so the result offers the status call by itself.
  export_data:
    usecase: Start an export of members, posts, comments or events as a file.
    operation: createExport
    arguments:
      space_id: { rename: space }

  # A thing and its parts: the argument `include` picks them.
  get_export:
    usecase: See whether an export is ready, and read its file once it is.
    notFor: { starting one: export_data }
    operation: getExport
    include: { file: downloadExport }
    summary: "The export of ${{ result.dataset }} is ${{ result.status }}."
    next:
      - if: "${{ result.status != 'ready' }}"
        tool: get_export
        arguments: { export_id: "${{ result.id }}", include: "${{ inputs.include }}" }
        why: Not ready yet; ask again.
      - if: "${{ result.status == 'ready' && !result.file }}"
        tool: get_export
        arguments: { export_id: "${{ result.id }}", include: [file] }
        why: Read the file.

# With `true`, four more tools search and run the other operations, such as badges and suspensions.
# This server offers its 14 tools and no more; ../notes has the catalog on.
catalog: false
silence: [unreached-operation]

# Out of reach even with the catalog on.
exclude: [resetSandbox, deleteSpace, deleteMember]

# COMMUNITY_TOOLSETS=moderator serves only that set.
toolsets:
  analyst:
    - find_spaces
    - find_members
    - find_content
    - get_space_activity
    - get_space_events
    - get_space_members
    - export_data
    - get_export
  moderator: [find_content, find_members, moderate_content, manage_membership, send_direct_message]
  host: [find_spaces, get_space_events, get_space_members, publish_content, send_direct_message, bulk_message]

prompts:
  weekly_digest:
    description: Sum up the last seven days in a space.
    arguments:
      space: { description: The space's name., required: true }
    text: >-
      Write a short digest of the last 7 days in the ${{ inputs.space }} space: who joined, who was most
      active, what was discussed and which events are coming. Show it to me before you publish it.

resources:
  spaces:
    description: The spaces that are open, with their sizes.
    uri: community://spaces
    tool: find_spaces
    arguments: { archived: false }
  space_activity:
    description: A space's most active members in the last 30 days.
    uri: community://spaces/{space}/activity
    tool: get_space_activity
