# What people ask of twelve APIs, with the operations that would do it (any one of them). Model-labelled.
# The drafting rules are not tuned on these, so the figure estimates what an unseen API gets.
# `never` holds operations that no owner would list among a dozen tools.
postmarkapp.com/server.json:
  requests:
    did my email to this customer go out: ["GET /messages/outbound"]
    which addresses bounced: ["GET /bounces"]
    how many emails did we send this week: ["GET /stats/outbound", "GET /stats/outbound/sends"]
    show our templates: ["GET /templates"]
    send an email: ["POST /email"]
    edit the welcome template: ["PUT /templates/{templateIdOrAlias}"]
    reactivate a bounced address: ["PUT /bounces/{bounceid}/activate"]
  never:
    [
      "GET /bounces/{bounceid}/dump",
      "GET /stats/outbound/clicks/browserfamilies",
      "PUT /messages/inbound/{messageid}/bypass",
    ]
googleapis.com/youtube.json:
  requests:
    search for videos about sourdough: ["GET /youtube/v3/search"]
    how many views does this video have: ["GET /youtube/v3/videos"]
    show my playlists: ["GET /youtube/v3/playlists"]
    read the comments on my video: ["GET /youtube/v3/commentThreads"]
    change a video's title: ["PUT /youtube/v3/videos"]
    make a playlist: ["POST /youtube/v3/playlists"]
    add a video to a playlist: ["POST /youtube/v3/playlistItems"]
    reply to a comment: ["POST /youtube/v3/comments"]
  never:
    [
      "POST /youtube/v3/tests",
      "GET /youtube/v3/i18nRegions",
      "POST /youtube/v3/thirdPartyLinks",
      "GET /youtube/v3/videoAbuseReportReasons",
    ]
traccar.org.json:
  requests:
    list our vehicles: ["GET /devices"]
    where is the van now: ["GET /positions"]
    what trips did it make yesterday: ["GET /reports/trips"]
    who are our drivers: ["GET /drivers"]
    add a new tracker: ["POST /devices"]
    draw a geofence around the depot: ["POST /geofences"]
    send a command to a device: ["POST /commands/send"]
  never: ["POST /session", "POST /notifications/test", "GET /notifications/types"]
billingo.hu.json:
  requests:
    which invoices are unpaid: ["GET /documents"]
    look up a client: ["GET /partners"]
    what products do we sell: ["GET /products"]
    issue an invoice: ["POST /documents"]
    email an invoice to the client: ["POST /documents/{id}/send"]
    mark an invoice as paid: ["PUT /documents/{id}/payments"]
    add a new client: ["POST /partners"]
    cancel an invoice: ["POST /documents/{id}/cancel"]
  never: ["GET /utils/convert-legacy-id/{id}", "GET /document-blocks"]
figshare.com.json:
  requests:
    search for datasets about coral: ["POST /articles/search"]
    show my articles: ["GET /account/articles", "POST /account/articles/search"]
    which files does an article have:
      ["GET /articles/{article_id}/files", "GET /account/articles/{article_id}/files"]
    list my projects: ["GET /account/projects"]
    start a new article: ["POST /account/articles"]
    fix an article's description: ["PUT /account/articles/{article_id}"]
    publish an article: ["POST /account/articles/{article_id}/publish"]
    make a collection: ["POST /account/collections"]
  never:
    [
      "POST /institution/hrfeed/upload",
      "PUT /account/articles/{article_id}/versions/{version_id}/update_thumb",
      "GET /item_types",
      "GET /account/institution/embargo_options",
    ]
exavault.com.json:
  requests:
    what's in this folder: ["GET /resources/list", "GET /resources/list/{id}"]
    which shares are open: ["GET /shares"]
    who has an account: ["GET /users"]
    who downloaded this file: ["GET /activity/session"]
    make a folder: ["POST /resources"]
    move these files: ["POST /resources/move"]
    share a folder with a client: ["POST /shares"]
    add a user: ["POST /users"]
  never: ["POST /webhooks/regenerate-token/{id}", "POST /email/referral", "POST /shares/complete-send/{id}"]
configcat.com.json:
  requests:
    which flags does this config have: ["GET /v1/configs/{configId}/settings"]
    is this flag on in production:
      [
        "GET /v1/environments/{environmentId}/settings/{settingId}/value",
        "GET /v1/configs/{configId}/environments/{environmentId}/values",
        "GET /v1/settings/{settingKeyOrId}/value",
      ]
    what environments do we have: ["GET /v1/products/{productId}/environments"]
    list our products: ["GET /v1/products"]
    create a flag: ["POST /v1/configs/{configId}/settings"]
    switch a flag on:
      [
        "PATCH /v1/environments/{environmentId}/settings/{settingId}/value",
        "PUT /v1/environments/{environmentId}/settings/{settingId}/value",
        "PATCH /v1/settings/{settingKeyOrId}/value",
        "PUT /v1/settings/{settingKeyOrId}/value",
      ]
    invite a colleague: ["POST /v1/products/{productId}/members/invite"]
  never:
    [
      "POST /v1/jira/Connect",
      "POST /v1/code-references",
      "GET /v1/integrationLink/{integrationLinkType}/{key}/details",
    ]
flat.io.json:
  requests:
    show my scores: ["GET /users/{user}/scores", "GET /collections/{collection}/scores"]
    what classes do I teach: ["GET /classes"]
    who has handed in the assignment: ["GET /classes/{class}/assignments/{assignment}/submissions"]
    read the comments on a score: ["GET /scores/{score}/comments"]
    start a new score: ["POST /scores"]
    share a score with a student: ["POST /scores/{score}/collaborators"]
    set an assignment: ["POST /classes/{class}/assignments"]
    grade a submission: ["PUT /classes/{class}/assignments/{assignment}/submissions/{submission}"]
  never: ["POST /organizations/lti/credentials", "GET /organizations/users/count"]
onsched.com/consumer.json:
  requests:
    what appointments are there tomorrow: ["GET /consumer/v1/appointments"]
    when is the next free slot: ["GET /consumer/v1/availability/{serviceId}/{startDate}/{endDate}"]
    what services do we offer: ["GET /consumer/v1/services"]
    look up a customer: ["GET /consumer/v1/customers"]
    book an appointment: ["POST /consumer/v1/appointments", "PUT /consumer/v1/appointments/{id}/book"]
    move an appointment to Friday: ["PUT /consumer/v1/appointments/{id}/reschedule"]
    cancel an appointment: ["PUT /consumer/v1/appointments/{id}/cancel"]
    add a customer: ["POST /consumer/v1/customers"]
  never:
    [
      "GET /consumer/v1/customers/countries",
      "GET /consumer/v1/customers/states",
      "GET /consumer/v1/appointments/bookingfields",
    ]
googleapis.com/classroom.json:
  requests:
    list my courses: ["GET /v1/courses"]
    what homework is due: ["GET /v1/courses/{courseId}/courseWork"]
    who has handed in the essay: ["GET /v1/courses/{courseId}/courseWork/{courseWorkId}/studentSubmissions"]
    which students are in this class: ["GET /v1/courses/{courseId}/students"]
    set an assignment: ["POST /v1/courses/{courseId}/courseWork"]
    post an announcement: ["POST /v1/courses/{courseId}/announcements"]
    grade a submission: ["PATCH /v1/courses/{courseId}/courseWork/{courseWorkId}/studentSubmissions/{id}"]
    create a course: ["POST /v1/courses"]
  never: ["POST /v1/registrations", "POST /v1/courses/{courseId}/aliases"]
appveyor.com.json:
  requests:
    list our projects: ["GET /projects"]
    did the last build pass:
      ["GET /projects/{accountName}/{projectSlug}", "GET /projects/{accountName}/{projectSlug}/history"]
    show the log of a job: ["GET /buildjobs/{jobId}/log"]
    what environments can we deploy to: ["GET /environments"]
    start a build: ["POST /builds"]
    run that build again: ["PUT /builds"]
    deploy to staging: ["POST /deployments"]
  never: ["POST /account/encrypt", "GET /projects/status/{statusBadgeId}", "PUT /user/join-account"]
fire.com.json:
  requests:
    what are our balances: ["GET /v1/accounts"]
    show an account's transactions: ["GET /v3/accounts/{ican}/transactions"]
    list our cards: ["GET /v1/cards"]
    which direct debits are coming: ["GET /v1/directdebits"]
    block a lost card: ["POST /v1/cards/{cardId}/block"]
    start a batch of payments: ["POST /v1/batches"]
    add a bank transfer to the batch: ["POST /v1/batches/{batchUuid}/banktransfers"]
    ask a customer to pay: ["POST /v1/paymentrequests"]
  never: ["POST /v1/apps/accesstokens", "POST /v1/apps", "GET /v1/aspsps"]
