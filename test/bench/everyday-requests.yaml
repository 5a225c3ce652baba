# What people ask of fourteen APIs, with the operations that would do it (any one of them). Model-labelled.
# The drafting rules were tuned with these in view. `never` holds operations that no owner would list.
github:
  requests:
    find a repository:
      ["GET /search/repositories", "GET /user/repos", "GET /orgs/{org}/repos", "GET /users/{username}/repos"]
    which issues are open: ["GET /repos/{owner}/{repo}/issues", "GET /search/issues"]
    what pull requests need review: ["GET /repos/{owner}/{repo}/pulls", "GET /search/issues"]
    read a file in the repository: ["GET /repos/{owner}/{repo}/contents/{path}"]
    report a bug: ["POST /repos/{owner}/{repo}/issues"]
    comment on an issue: ["POST /repos/{owner}/{repo}/issues/{issue_number}/comments"]
    open a pull request: ["POST /repos/{owner}/{repo}/pulls"]
    merge a pull request: ["PUT /repos/{owner}/{repo}/pulls/{pull_number}/merge"]
  never:
    [
      "GET /meta",
      "GET /zen",
      "POST /app/installations/{installation_id}/access_tokens",
      "PUT /repos/{owner}/{repo}/actions/secrets/{secret_name}",
      "POST /orgs/{org}/actions/runners/registration-token",
    ]
discourse.local.json:
  requests:
    search the forum: ["GET /search.json"]
    what are the latest topics: ["GET /latest.json"]
    read this topic: ["GET /t/{id}.json", "GET /t/{id}/posts.json"]
    what categories are there: ["GET /categories.json"]
    look up a user: ["GET /u/{username}.json", "GET /admin/users/{id}.json"]
    reply to a topic: ["POST /posts.json"]
    fix a typo in my post: ["PUT /posts/{id}.json"]
    close a topic: ["PUT /t/{id}/status.json"]
  never:
    [
      "POST /uploads/abort-multipart.json",
      "POST /session/forgot_password.json",
      "POST /uploads/generate-presigned-put.json",
      "PUT /users/password-reset/{token}.json",
    ]
vimeo.com.json:
  requests:
    show my videos: ["GET /me/videos", "GET /users/{user_id}/videos"]
    search for videos about sailing: ["GET /videos"]
    how many plays does this video have: ["GET /videos/{video_id}"]
    read the comments on my video: ["GET /videos/{video_id}/comments"]
    upload a video: ["POST /me/videos", "POST /users/{user_id}/videos"]
    make this video private: ["PATCH /videos/{video_id}"]
    make an album: ["POST /me/albums", "POST /users/{user_id}/albums"]
    add a video to an album:
      [
        "PUT /me/albums/{album_id}/videos/{video_id}",
        "PUT /users/{user_id}/albums/{album_id}/videos/{video_id}",
      ]
  never: ["POST /oauth/access_token", "GET /oauth/verify", "DELETE /tokens", "GET /", "GET /creativecommons"]
xero.com/xero_accounting.json:
  requests:
    which invoices are overdue: ["GET /Invoices"]
    look up a supplier: ["GET /Contacts"]
    how much profit did we make last quarter: ["GET /Reports/ProfitAndLoss"]
    show recent bank transactions: ["GET /BankTransactions"]
    raise an invoice: ["PUT /Invoices", "POST /Invoices"]
    email the invoice to the customer: ["POST /Invoices/{InvoiceID}/Email"]
    record a payment: ["PUT /Payments", "POST /Payments"]
    add a contact: ["PUT /Contacts", "POST /Contacts"]
  never:
    [
      "POST /Setup",
      "GET /Organisation/Actions",
      "PUT /Overpayments/{OverpaymentID}/History",
      "POST /BrandingThemes/{BrandingThemeID}/PaymentServices",
    ]
twitter.com/current.json:
  requests:
    what are people saying about our launch: ["GET /2/tweets/search/recent", "GET /2/tweets/search/all"]
    look up someone by their handle: ["GET /2/users/by/username/{username}", "GET /2/users/by"]
    what has this user tweeted: ["GET /2/users/{id}/tweets"]
    who mentioned me: ["GET /2/users/{id}/mentions"]
    post a tweet: ["POST /2/tweets"]
    like a tweet: ["POST /2/users/{id}/likes"]
    follow an account: ["POST /2/users/{id}/following"]
    delete a tweet: ["DELETE /2/tweets/{id}"]
  never:
    [
      "GET /2/openapi.json",
      "GET /2/tweets/firehose/stream",
      "GET /2/users/compliance/stream",
      "POST /2/compliance/jobs",
      "GET /2/tweets/sample10/stream",
    ]
pocketsmith.com.json:
  requests:
    what did I spend last week: ["GET /users/{id}/transactions", "GET /accounts/{id}/transactions"]
    what are my balances: ["GET /users/{id}/accounts", "GET /users/{id}/transaction_accounts"]
    am I over budget: ["GET /users/{id}/budget", "GET /users/{id}/budget_summary"]
    list my categories: ["GET /users/{id}/categories"]
    recategorise a transaction: ["PUT /transactions/{id}"]
    add a cash transaction: ["POST /transaction_accounts/{id}/transactions"]
    make a new category: ["POST /users/{id}/categories"]
  never: ["DELETE /users/{id}/forecast_cache", "GET /time_zones"]
telegram.org.json:
  requests:
    any new messages for the bot: ["POST /getUpdates"]
    tell me about this chat: ["POST /getChat"]
    send a message: ["POST /sendMessage"]
    send a photo: ["POST /sendPhoto"]
    correct what I just sent: ["POST /editMessageText"]
    delete a message: ["POST /deleteMessage"]
    pin a message in the chat: ["POST /pinChatMessage"]
  never: ["POST /setPassportDataErrors", "POST /answerPreCheckoutQuery", "POST /logOut", "POST /setWebhook"]
gitlab.com.json:
  requests:
    find a project: ["GET /v3/projects", "GET /v3/projects/search/{query}", "GET /v3/projects/visible"]
    show the open issues: ["GET /v3/projects/{id}/issues", "GET /v3/issues"]
    which merge requests are open: ["GET /v3/projects/{id}/merge_requests"]
    why did the build fail: ["GET /v3/projects/{id}/builds/{build_id}/trace", "GET /v3/projects/{id}/builds"]
    create an issue: ["POST /v3/projects/{id}/issues"]
    close an issue: ["PUT /v3/projects/{id}/issues/{issue_id}"]
    open a merge request: ["POST /v3/projects/{id}/merge_requests"]
    accept a merge request:
      [
        "PUT /v3/projects/{id}/merge_requests/{merge_request_id}/merge",
        "PUT /v3/projects/{id}/merge_request/{merge_request_id}/merge",
      ]
  never:
    [
      "POST /v3/internal/allowed",
      "POST /v3/session",
      "GET /v3/sidekiq/job_stats",
      "PUT /v3/projects/{id}/services/irker",
      "POST /v3/projects/{id}/services/slack_slash_commands/trigger",
    ]
linode.com.json:
  requests:
    what servers are running: ["GET /linode/instances"]
    what is my balance: ["GET /account", "GET /account/invoices"]
    show a domain's DNS records: ["GET /domains/{domainId}/records"]
    list our Kubernetes clusters: ["GET /lke/clusters"]
    create a server: ["POST /linode/instances"]
    reboot a server: ["POST /linode/instances/{linodeId}/reboot"]
    make a server bigger: ["POST /linode/instances/{linodeId}/resize"]
    add a DNS record: ["POST /domains/{domainId}/records"]
  never:
    [
      "POST /profile/tfa-enable-confirm",
      "POST /account/oauth-clients",
      "POST /profile/tokens",
      "POST /account/events/{eventId}/seen",
      "GET /managed/credentials/sshkey",
    ]
googleapis.com/calendar.json:
  requests:
    what's on my calendar today: ["GET /calendars/{calendarId}/events"]
    which calendars do I have: ["GET /users/me/calendarList"]
    when is Sam free: ["POST /freeBusy"]
    book a meeting: ["POST /calendars/{calendarId}/events", "POST /calendars/{calendarId}/events/quickAdd"]
    push the meeting back an hour:
      ["PATCH /calendars/{calendarId}/events/{eventId}", "PUT /calendars/{calendarId}/events/{eventId}"]
    cancel an event: ["DELETE /calendars/{calendarId}/events/{eventId}"]
  never:
    [
      "POST /channels/stop",
      "POST /calendars/{calendarId}/acl/watch",
      "POST /users/me/settings/watch",
      "GET /colors",
    ]
googleapis.com/drive.json:
  requests:
    find the budget spreadsheet: ["GET /files"]
    read this document: ["GET /files/{fileId}/export", "GET /files/{fileId}"]
    who can see this file: ["GET /files/{fileId}/permissions"]
    make a folder: ["POST /files"]
    rename a file: ["PATCH /files/{fileId}"]
    share a file with Sam: ["POST /files/{fileId}/permissions"]
    make a copy of this file: ["POST /files/{fileId}/copy"]
  never:
    ["POST /channels/stop", "GET /changes/startPageToken", "POST /changes/watch", "GET /files/generateIds"]
dev.to.json:
  requests:
    find articles about Rust: ["GET /api/articles"]
    read an article: ["GET /api/articles/{id}", "GET /api/articles/{username}/{slug}"]
    show my drafts: ["GET /api/articles/me/unpublished", "GET /api/articles/me/all", "GET /api/articles/me"]
    what comments did my article get: ["GET /api/comments"]
    publish an article: ["POST /api/articles"]
    edit my article: ["PUT /api/articles/{id}"]
  never: ["POST /api/admin/users", "GET /api/profile_images/{username}"]
increase.com.json:
  requests:
    list our accounts: ["GET /accounts"]
    what's the balance: ["POST /balance_lookups", "GET /accounts/{account_id}"]
    show recent transactions: ["GET /transactions"]
    did the ACH transfer go out: ["GET /ach_transfers", "GET /ach_transfers/{ach_transfer_id}"]
    pay a vendor by ACH: ["POST /ach_transfers"]
    send a wire: ["POST /wire_transfers"]
    issue a card: ["POST /cards"]
  never:
    [
      "POST /simulations/card_authorizations",
      "POST /simulations/inbound_ach_transfers",
      "POST /real_time_decisions/{real_time_decision_id}/action",
      "POST /event_subscriptions",
      "GET /oauth_connections",
    ]
drchrono.com.json:
  requests:
    look up a patient: ["GET /api/patients", "GET /api/patients_summary"]
    what appointments are there today: ["GET /api/appointments"]
    what medications is this patient on: ["GET /api/medications"]
    what tasks are waiting for me: ["GET /api/tasks"]
    book an appointment: ["POST /api/appointments"]
    reschedule an appointment: ["PATCH /api/appointments/{id}", "PUT /api/appointments/{id}"]
    register a new patient: ["POST /api/patients", "POST /api/patients_summary"]
  never: ["GET /api/patients/{id}/qrda1", "GET /api/clinical_note_field_types", "POST /api/sublabs"]
