# yaml-language-server: $schema=../../manifest.schema.json
#
# Everyday work on Gitea's 467 operations. The spec comes from your own server: see README.md.
version: 1
name: gitea
instructions: >-
  A repo is written as owner/name. Issues and pull requests share one series of numbers.
  Give labels, milestones and people by name.

auth:
  AuthorizationHeaderToken: { prefix: "token " }
settings: { maskSecrets: true }

arguments:
  repo: { split: "{owner}/{repo}" }

entities:
  label: { search: issueListLabels, labels: [name] }
  milestone: { search: issueGetMilestonesList, labels: [title], with: { state: all } }
  user:
    search: userSearch
    query: q
    id: login
    labels: [login, full_name]
    me: userGetCurrent
    holds: [assignees, reviewers, created_by, assigned_by, poster]

tools:
  find_repos:
    usecase: Find repositories by name.
    operation: repoSearch
    maxArguments: 3
    fields: [full_name, description, default_branch, open_issues_count]

  find_issues:
    usecase: Find or count a repository's issues by text, label, milestone or person.
    notFor: { pull requests: find_pulls }
    operation: issueListIssues
    maxArguments: 15
    aggregate: true
    arguments:
      type: { fixed: issues }
      labels: { separator: ",", description: An issue must have all of these labels. }
      milestones: { separator: ",", description: An issue may be in any of these milestones. }
      assigned_by: { rename: assignee, description: The person who has the issue. }
      limit: { default: 50 }
    fields: &issue_fields [number, title, state, labels.name, milestone.title, assignees.full_name]
    hints: [get_issue]

  get_issue:
    usecase: Read one issue with its comments.
    operation: issueGetIssue
    include: { comments: issueGetComments }
    arguments:
      include: { default: [comments] }
    fields:
      [
        number,
        title,
        state,
        body,
        user.login,
        labels.name,
        milestone.title,
        assignees.login,
        comments.user.login,
        comments.body,
      ]
    hints: false

  create_issue:
    usecase: File a new issue, with its labels, milestone and assignees.
    operation: issueCreateIssue
    arguments: &no_rare_fields
      assignee: { hidden: true }
      ref: { hidden: true }
    fields: *issue_fields
    hints: false

  update_issues:
    usecase: Close, reopen, reassign, reschedule, label or comment on one issue or many.
    actions: { edit: issueEditIssue, add_labels: issueAddLabel, comment: issueCreateComment }
    many: index
    arguments:
      <<: *no_rare_fields
      state: { enum: [open, closed] }
    fields: *issue_fields
    hints: false

  find_pulls:
    usecase: List or count a repository's pull requests.
    operation: repoListPullRequests
    aggregate: true
    fields: [number, title, state, user.login, head.ref, mergeable]
    hints: false

  open_pull:
    usecase: Open a pull request from one branch into another.
    operation: repoCreatePullRequest
    arguments:
      assignee: { hidden: true }
      title: { required: true }
      head: { required: true, description: The branch with the changes. }
      base: { required: true, description: The branch to merge into. }
    fields: [number, title, state, mergeable]
    hints: false

  merge_pull:
    usecase: Merge, squash or rebase a pull request into its base branch.
    operation: repoMergePullRequest
    arguments:
      Do: { rename: method }
    maxArguments: 5
    hints: false

  read_file:
    usecase: Read a file from a repository.
    operation: repoGetRawFile
    instructions: Returns the file's text.

  publish_release:
    usecase: Publish a release, and create its tag.
    operation: repoCreateRelease
    arguments:
      name: { description: The release's title. }
      body: { description: The release's notes. }
      target_commitish: { description: The branch or commit to tag. }
    fields: [id, tag_name, name, body, draft]
    hints: false

catalog: true
exclude: ["* /admin/*"]
