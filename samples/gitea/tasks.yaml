# Tasks for `intentgen eval` against the seeded Gitea. No task changes what another one checks.
# A question's check also reads the server, so that the expected answer cannot drift from the seed.
system: You are Mira Okafor's assistant on the Gitea of the acme organization. Do what is asked without asking back.

tasks:
  - name: who-has-it
    prompt: In acme/shop, who is working on the issue about VAT being rounded twice, and for which milestone?
    check:
      matches: (Emeka|enwosu).*v1\.5|v1\.5.*(Emeka|enwosu)
      read: [{ id: issue, operation: issueGetIssue, with: { owner: acme, repo: shop, index: 58 } }]
      that: ["${{ steps.issue.assignee.login == 'enwosu' && steps.issue.milestone.title == 'v1.5' }}"]

  - name: workaround
    prompt: Is there a workaround for the coupon codes that acme/shop rejects? There is an issue about it.
    check:
      contains: [underscore]
      read: [{ id: comments, operation: issueGetComments, with: { owner: acme, repo: shop, index: 59 } }]
      that: ["${{ contains(steps.comments[1].body, 'underscore') }}"]

  - name: read-a-file
    prompt: What timeout does config/payments.yaml in acme/shop set?
    check:
      contains: [45]
      read:
        - id: file
          operation: repoGetRawFile
          with: { owner: acme, repo: shop, filepath: config/payments.yaml }
      that: ["${{ contains(steps.file, 'timeout_seconds: 45') }}"]

  - name: pulls-by-author
    prompt: Which of the open pull requests in acme/shop did Bruno Salas open? Give only their titles.
    check:
      contains: [Cache product thumbnails, Drop the legacy feed]
      lacks: [Add a footer to invoices, Retry failed payments]
      read: [{ id: pulls, operation: repoListPullRequests, with: { owner: acme, repo: shop, state: open } }]
      that: ["${{ length(steps.pulls[?user.login == 'bsalas']) == `2` }}"]

  - name: unassigned-bugs
    prompt: How many open bugs in acme/shop have nobody assigned?
    check:
      contains: [25]
      read:
        - &open-shop-issues
          id: issues
          operation: issueListIssues
          with: { owner: acme, repo: shop, state: open, type: issues }
          paginate: true
      that: ["${{ length(steps.issues[?contains(labels[].name, 'bug') && !assignees]) == `25` }}"]

  - name: busiest-person
    prompt: Who has the most open issues assigned in acme/shop, and how many?
    check:
      contains: [44]
      matches: Dalia|dhaddad
      read: [*open-shop-issues]
      that: ["${{ length(steps.issues[].assignees[] | [?login == 'dhaddad']) == `44` }}"]

  - name: milestone-by-label
    prompt: Count the open issues of milestone v1.4 in acme/shop by label.
    check:
      contains: [bug, 20, feature, 12, question, 10, security, 9, docs, 8]
      read: [*open-shop-issues]
      that: ["${{ length(steps.issues[?milestone.title == 'v1.4'].labels[] | [?name == 'bug']) == `20` }}"]

  - name: file-a-bug
    prompt: >-
      File an issue in acme/mobile titled "Scanner freezes in low light". Label it bug and urgent, put it in the
      Backlog milestone, and assign it to Ada Whitlock.
    check:
      read:
        - &mobile-issues
          id: issues
          operation: issueListIssues
          with: { owner: acme, repo: mobile, state: all, type: issues }
          paginate: true
        - { id: filed, result: "${{ steps.issues[?title == 'Scanner freezes in low light'] }}" }
      that:
        - "${{ length(steps.filed) == `1` && steps.filed[0].milestone.title == 'Backlog' }}"
        - "${{ sort(steps.filed[].labels[].name) == ['bug', 'urgent'] }}"
        - "${{ steps.filed[].assignees[].login == ['awhitlock'] }}"

  - name: close-a-duplicate
    prompt: >-
      Issue 172 in acme/mobile is a duplicate of the one about push notifications. Say so in a comment that gives
      the other issue's number, and close 172.
    check:
      read:
        - { id: duplicate, operation: issueGetIssue, with: { owner: acme, repo: mobile, index: 172 } }
        - { id: original, operation: issueGetIssue, with: { owner: acme, repo: mobile, index: 171 } }
        - { id: comments, operation: issueGetComments, with: { owner: acme, repo: mobile, index: 172 } }
      that:
        - "${{ steps.duplicate.state == 'closed' && steps.original.state == 'open' }}"
        - "${{ length(steps.comments[?contains(body, '171')]) == `1` }}"

  - name: postpone-bugs
    prompt: Move every open bug in milestone v1.4 of acme/mobile to milestone v1.5.
    check:
      read:
        - *mobile-issues
        - id: left
          result: "${{ steps.issues[?milestone.title == 'v1.4' && contains(labels[].name, 'bug')] }}"
      that:
        - "${{ length(steps.left) == `7` && length(steps.left[?state == 'open']) == `0` }}"
        - "${{ length(steps.issues[?milestone.title == 'v1.5']) == `36` }}"

  - name: close-stale
    prompt: Close all the open issues in acme/mobile that are labelled stale.
    check:
      read: [*mobile-issues]
      that:
        - "${{ length(steps.issues[?state == 'open' && contains(labels[].name, 'stale')]) == `0` }}"
        - "${{ length(steps.issues[?state == 'closed' && number <= `171`]) == `97` }}"

  - name: escalate-security
    prompt: Add the label urgent to every open security issue in acme/mobile, and keep their other labels.
    check:
      read:
        - *mobile-issues
        - { id: urgent, result: "${{ steps.issues[?contains(labels[].name, 'urgent') && number <= `172`] }}" }
      that:
        - "${{ length(steps.urgent) == `12` }}"
        - "${{ length(steps.urgent[?state == 'open' && contains(labels[].name, 'security')]) == `12` }}"

  - name: open-a-pull
    prompt: >-
      In acme/shop, open a pull request from the branch fix-readme-typos into main, titled "Fix typos in the README".
    check:
      read:
        - &shop-pulls
          id: pulls
          operation: repoListPullRequests
          with: { owner: acme, repo: shop, state: all }
      that:
        - "${{ steps.pulls[?head.ref == 'fix-readme-typos' && base.ref == 'main'].title == ['Fix typos in the README'] }}"

  - name: merge-a-pull
    prompt: Squash-merge the pull request in acme/shop that retries failed payments.
    check:
      read:
        - *shop-pulls
        - { id: main, operation: repoGetSingleCommit, with: { owner: acme, repo: shop, sha: main } }
      that:
        - "${{ steps.pulls[?merged].title == ['Retry failed payments'] }}"
        - "${{ length(steps.main.parents) == `1` }}"

  - name: release
    prompt: >-
      Publish a release of acme/shop from main, with the tag v1.4.0 and the title "Autumn release". Its notes should
      say how many issues of milestone v1.4 are closed.
    check:
      read: [{ id: release, operation: repoGetReleaseByTag, with: { owner: acme, repo: shop, tag: v1.4.0 } }]
      that:
        - "${{ steps.release.name == 'Autumn release' && !steps.release.draft }}"
        - "${{ contains(steps.release.body, '16') }}"
