# What people ask of 26 APIs, with the operations that would do it (any one of them). Model-labelled.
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
box.com.json:
  requests:
    find the contract we signed last year: ["GET /search"]
    what's in this folder: ["GET /folders/{folder_id}/items", "GET /folders/{folder_id}"]
    show me a file's details: ["GET /files/{file_id}"]
    download a file: ["GET /files/{file_id}/content"]
    upload a document: ["POST /files/content"]
    make a new folder: ["POST /folders"]
    rename or move a file: ["PUT /files/{file_id}"]
    share a folder with a colleague:
      ["POST /collaborations", "PUT /folders/{folder_id}#add_shared_link", "PUT /folders/{folder_id}"]
  never:
    [
      "POST /oauth2/token",
      "GET /authorize",
      "PUT /skill_invocations/{skill_id}",
      "GET /metadata_query_indices",
      "POST /files/upload_sessions/{upload_session_id}/commit",
    ]
hetzner.cloud.json:
  requests:
    what servers do we have: ["GET /servers"]
    how busy is this server: ["GET /servers/{id}/metrics"]
    which volumes exist: ["GET /volumes"]
    show my firewalls: ["GET /firewalls"]
    create a small server: ["POST /servers"]
    reboot a server: ["POST /servers/{id}/actions/reboot", "POST /servers/{id}/actions/reset"]
    take a snapshot of a server: ["POST /servers/{id}/actions/create_image"]
    delete the test server: ["DELETE /servers/{id}"]
  never:
    [
      "GET /certificates/{id}/actions/{action_id}",
      "POST /load_balancers/{id}/actions/change_dns_ptr",
      "GET /isos/{id}",
      "POST /images/{id}/actions/change_protection",
    ]
mastodon.local.json:
  requests:
    what's new on my timeline: ["GET /api/v1/timelines/home"]
    any new notifications: ["GET /api/v1/notifications"]
    find someone's account: ["GET /api/v1/accounts/search", "GET /api/v2/search"]
    what has this person posted lately: ["GET /api/v1/accounts/{id}/statuses"]
    post a status: ["POST /api/v1/statuses"]
    boost this post: ["POST /api/v1/statuses/{id}/reblog"]
    follow this person: ["POST /api/v1/accounts/{id}/follow"]
    delete my last post: ["DELETE /api/v1/statuses/{id}"]
  never:
    [
      "POST /oauth/token",
      "POST /api/v1/apps",
      "GET /api/oembed",
      "POST /api/v1/push/subscription",
      "GET /api/proofs",
      "POST /api/v1/accounts",
    ]
bitbucket.org.json:
  requests:
    list our repositories: ["GET /repositories/{workspace}", "GET /repositories"]
    which pull requests are open:
      ["GET /repositories/{workspace}/{repo_slug}/pullrequests", "GET /pullrequests/{selected_user}"]
    what does this pull request change:
      [
        "GET /repositories/{workspace}/{repo_slug}/pullrequests/{pull_request_id}/diff",
        "GET /repositories/{workspace}/{repo_slug}/pullrequests/{pull_request_id}/diffstat",
        "GET /repositories/{workspace}/{repo_slug}/pullrequests/{pull_request_id}/patch",
      ]
    did the pipeline pass:
      [
        "GET /repositories/{workspace}/{repo_slug}/pipelines",
        "GET /repositories/{workspace}/{repo_slug}/pipelines/{pipeline_uuid}",
      ]
    open a pull request: ["POST /repositories/{workspace}/{repo_slug}/pullrequests"]
    approve a pull request:
      ["POST /repositories/{workspace}/{repo_slug}/pullrequests/{pull_request_id}/approve"]
    merge it: ["POST /repositories/{workspace}/{repo_slug}/pullrequests/{pull_request_id}/merge"]
    comment on a pull request:
      ["POST /repositories/{workspace}/{repo_slug}/pullrequests/{pull_request_id}/comments"]
  never:
    [
      "PUT /addon",
      "GET /addon/linkers",
      "GET /hook_events",
      "GET /workspaces/{workspace}/pipelines-config/identity/oidc/keys.json",
      "PUT /repositories/{workspace}/{repo_slug}/properties/{app_key}/{property_name}",
    ]
squareup.com.json:
  requests:
    show today's payments: ["GET /v2/payments", "GET /v1/{location_id}/payments"]
    look up a customer: ["GET /v2/customers", "POST /v2/customers/search"]
    find yesterday's orders: ["POST /v2/orders/search", "GET /v1/{location_id}/orders"]
    what items do we sell:
      ["GET /v2/catalog/list", "POST /v2/catalog/search", "POST /v2/catalog/search-catalog-items"]
    which locations do we have: ["GET /v2/locations"]
    add a customer: ["POST /v2/customers"]
    refund a payment: ["POST /v2/refunds", "POST /v1/{location_id}/refunds"]
    draft an invoice: ["POST /v2/invoices"]
  never:
    [
      "POST /oauth2/token",
      "POST /mobile/authorization-code",
      "POST /v2/apple-pay/domains",
      "POST /v2/gift-cards/from-nonce",
      "POST /v2/devices/codes",
    ]
googleapis.com/gmail.json:
  requests:
    find the emails from my landlord:
      ["GET /gmail/v1/users/{userId}/messages", "GET /gmail/v1/users/{userId}/threads"]
    read this email:
      ["GET /gmail/v1/users/{userId}/messages/{id}", "GET /gmail/v1/users/{userId}/threads/{id}"]
    what labels do I have: ["GET /gmail/v1/users/{userId}/labels"]
    show my drafts: ["GET /gmail/v1/users/{userId}/drafts"]
    send an email: ["POST /gmail/v1/users/{userId}/messages/send"]
    draft a reply: ["POST /gmail/v1/users/{userId}/drafts"]
    archive this and mark it read:
      [
        "POST /gmail/v1/users/{userId}/messages/{id}/modify",
        "POST /gmail/v1/users/{userId}/threads/{id}/modify",
        "POST /gmail/v1/users/{userId}/messages/batchModify",
      ]
    throw this email in the trash:
      [
        "POST /gmail/v1/users/{userId}/messages/{id}/trash",
        "POST /gmail/v1/users/{userId}/threads/{id}/trash",
      ]
  never:
    [
      "POST /gmail/v1/users/{userId}/watch",
      "POST /gmail/v1/users/{userId}/stop",
      "POST /gmail/v1/users/{userId}/settings/cse/keypairs",
      "POST /gmail/v1/users/{userId}/settings/sendAs/{sendAsEmail}/smimeInfo",
    ]
vercel.com.json:
  requests:
    list my projects: ["GET /v9/projects"]
    did the last deployment succeed: ["GET /v6/deployments", "GET /v13/deployments/{idOrUrl}"]
    show the build log of a deployment: ["GET /v2/deployments/{idOrUrl}/events"]
    which domains do we own: ["GET /v5/domains"]
    deploy the main branch: ["POST /v13/deployments"]
    cancel that deployment: ["PATCH /v12/deployments/{id}/cancel"]
    add an environment variable: ["POST /v10/projects/{idOrName}/env"]
    put my domain on this project: ["POST /v10/projects/{idOrName}/domains"]
  never:
    [
      "POST /registration",
      "GET /registration/verify",
      "POST /v8/artifacts/events",
      "PUT /v8/artifacts/{hash}",
      "POST /v3/user/tokens",
    ]
shipengine.com.json:
  requests:
    where is my parcel: ["GET /v1/tracking", "GET /v1/labels/{label_id}/track"]
    how much to ship this box:
      ["POST /v1/rates", "POST /v1/rates/estimate", "GET /v1/shipments/{shipment_id}/rates"]
    show this week's shipments: ["GET /v1/shipments"]
    which carriers can we use: ["GET /v1/carriers"]
    buy a shipping label:
      ["POST /v1/labels", "POST /v1/labels/rates/{rate_id}", "POST /v1/labels/shipment/{shipment_id}"]
    void a label: ["PUT /v1/labels/{label_id}/void"]
    is this address valid: ["POST /v1/addresses/validate"]
    create a shipment: ["POST /v1/shipments"]
  never:
    [
      "POST /v1/tokens/ephemeral",
      "POST /v1/environment/webhooks",
      "GET /v1/downloads/{dir}/{subdir}/{filename}",
      "POST /v1/connections/insurance/shipsurance",
    ]
jumpseller.com.json:
  requests:
    show new orders: ["GET /orders.json", "GET /orders/status/{status}.json"]
    what's in this order: ["GET /orders/{id}.json"]
    find a product: ["GET /products/search.json", "GET /products.json"]
    look up a customer: ["GET /customers.json", "GET /customers/email/{email}.json"]
    add a product: ["POST /products.json"]
    change the price or the stock:
      ["PUT /products/{id}.json", "PUT /products/{id}/variants/{variant_id}.json"]
    mark an order as shipped: ["PUT /orders/{id}.json"]
    set up a discount code: ["POST /promotions.json"]
  never:
    [
      "POST /jsapps.json",
      "POST /hooks.json",
      "GET /store/check_status.json",
      "POST /store/create.json",
      "GET /partners/stores.json",
    ]
soundcloud.com.json:
  requests:
    find a track: ["GET /tracks"]
    look up an artist: ["GET /users", "GET /users/{user_id}"]
    show my playlists: ["GET /me/playlists", "GET /users/{user_id}/playlists"]
    what have I liked: ["GET /me/likes/tracks", "GET /users/{user_id}/likes/tracks"]
    like this track: ["POST /likes/tracks/{track_id}"]
    make a playlist: ["POST /playlists"]
    add a track to my playlist: ["PUT /playlists/{playlist_id}"]
    comment on a track: ["POST /tracks/{track_id}/comments"]
  never: ["GET /connect", "POST /oauth2/token", "GET /me/connections/{connection_id}"]
salesloft.com.json:
  requests:
    find a prospect by email: ["GET /v2/people.json"]
    which accounts do I own: ["GET /v2/accounts.json"]
    what cadences do we run: ["GET /v2/cadences.json"]
    what tasks are due today: ["GET /v2/tasks.json", "GET /v2/actions.json"]
    add a new prospect: ["POST /v2/people.json", "POST /v2/person_upserts.json"]
    put this person on a cadence: ["POST /v2/cadence_memberships.json"]
    log a call: ["POST /v2/activities/calls.json"]
    leave a note on an account: ["POST /v2/notes.json"]
  never:
    [
      "POST /v2/webhook_subscriptions",
      "POST /v2/live_website_tracking_parameters.json",
      "POST /v2/bulk_jobs/{bulk_jobs_id}/job_data",
      "GET /v2/mime_email_payloads/{id}.json",
    ]
victorops.com.json:
  requests:
    what incidents are open: ["GET /api-public/v1/incidents", "GET /api-reporting/v2/incidents"]
    who is on call right now:
      ["GET /api-public/v1/oncall/current", "GET /api-public/v2/team/{team}/oncall/schedule"]
    when is my next shift: ["GET /api-public/v2/user/{user}/oncall/schedule"]
    who is in this team: ["GET /api-public/v1/team/{team}/members"]
    page the database team: ["POST /api-public/v1/incidents"]
    acknowledge an incident:
      ["PATCH /api-public/v1/incidents/ack", "PATCH /api-public/v1/incidents/byUser/ack"]
    resolve an incident:
      ["PATCH /api-public/v1/incidents/resolve", "PATCH /api-public/v1/incidents/byUser/resolve"]
    cover someone's shift with an override:
      ["POST /api-public/v1/overrides", "PATCH /api-public/v1/policies/{policy}/oncall/user"]
  never:
    [
      "GET /api-public/v1/policies/types/timeouts",
      "GET /api-public/v1/policies/types/contacts",
      "PUT /api-public/v1/user/{user}/contact-methods/devices/{contactId}",
    ]
