# What people ask of twelve APIs, with the operations that would do it (any one of them). Model-labelled.
# The drafting rules are not tuned on these, so the figure estimates what an unseen API gets.
# `never` holds operations that no owner would list among a dozen tools.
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
