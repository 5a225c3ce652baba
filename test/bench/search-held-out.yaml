# As search-phrases.yaml, for APIs that played no part in tuning the ranking. Model-labelled.
asana.com:
  add a todo: [POST /tasks]
  mark a task as complete: ["PUT /tasks/{task_gid}"]
  tasks in a project: ["GET /projects/{project_gid}/tasks", GET /tasks]
  comment on a task: ["POST /tasks/{task_gid}/stories"]
  break a task into subtasks: ["POST /tasks/{task_gid}/subtasks"]
  find tasks that mention a word: ["GET /workspaces/{workspace_gid}/tasks/search"]
  archive a project: ["PUT /projects/{project_gid}"]
  which workspaces do I have: [GET /workspaces]
  put a person on a team: ["POST /teams/{team_gid}/addUser"]
  clone a project: ["POST /projects/{project_gid}/duplicate"]
twilio.com/api:
  send a text: ["POST /2010-04-01/Accounts/{AccountSid}/Messages.json"]
  place a phone call: ["POST /2010-04-01/Accounts/{AccountSid}/Calls.json"]
  call log: ["GET /2010-04-01/Accounts/{AccountSid}/Calls.json"]
  buy a phone number: ["POST /2010-04-01/Accounts/{AccountSid}/IncomingPhoneNumbers.json"]
  how much credit is left: ["GET /2010-04-01/Accounts/{AccountSid}/Balance.json"]
  erase a recording: ["DELETE /2010-04-01/Accounts/{AccountSid}/Recordings/{Sid}.json"]
  mute someone in a conference:
    ["POST /2010-04-01/Accounts/{AccountSid}/Conferences/{ConferenceSid}/Participants/{CallSid}.json"]
  usage this month: ["GET /2010-04-01/Accounts/{AccountSid}/Usage/Records/ThisMonth.json"]
googleapis.com/calendar:
  book a meeting: ["POST /calendars/{calendarId}/events"]
  what events are on today: ["GET /calendars/{calendarId}/events"]
  when is someone free: [POST /freeBusy]
  cancel an appointment: ["DELETE /calendars/{calendarId}/events/{eventId}"]
  change the time of an event:
    ["PATCH /calendars/{calendarId}/events/{eventId}", "PUT /calendars/{calendarId}/events/{eventId}"]
  show my calendars: [GET /users/me/calendarList]
  share a calendar with a colleague: ["POST /calendars/{calendarId}/acl"]
linode.com:
  launch a new server: [POST /linode/instances]
  power off a linode: ["POST /linode/instances/{linodeId}/shutdown"]
  restart a linode: ["POST /linode/instances/{linodeId}/reboot"]
  contact support: [POST /support/tickets]
  my invoices: [GET /account/invoices]
  make a volume bigger: ["POST /volumes/{volumeId}/resize"]
  DNS records of a domain: ["GET /domains/{domainId}/records"]
  revoke an access token: ["DELETE /profile/tokens/{tokenId}"]
  pay my bill: [POST /account/payments]
sendgrid.com:
  send an email: [POST /mail/send]
  which emails bounced: [GET /suppression/bounces]
  make an API key: [POST /api_keys]
  add a subscriber: [PUT /marketing/contacts, POST /contactdb/recipients]
  delivery statistics: [GET /stats]
  show templates: [GET /templates]
  invite a coworker: [POST /teammates]
  who reported spam: [GET /suppression/spam_reports]
squareup.com:
  charge a card: [POST /v2/payments]
  give money back: [POST /v2/refunds]
  look up a client by phone: [POST /v2/customers/search]
  store locations: [GET /v2/locations]
  how many are in stock:
    [
      "GET /v2/inventory/{catalog_object_id}",
      POST /v2/inventory/counts/batch-retrieve,
      POST /v2/inventory/batch-retrieve-counts,
    ]
  place an order: [POST /v2/orders]
  fix a customer's email: ["PUT /v2/customers/{customer_id}"]
  end a subscription: ["POST /v2/subscriptions/{subscription_id}/cancel"]
  recent payments: [GET /v2/payments]
netlify.com:
  list my websites: [GET /sites]
  roll back a deploy: ["POST /sites/{site_id}/deploys/{deploy_id}/restore", "PUT /sites/{site_id}/rollback"]
  set an environment variable:
    [
      "POST /accounts/{account_id}/env",
      "PUT /accounts/{account_id}/env/{key}",
      "PATCH /accounts/{account_id}/env/{key}",
    ]
  trigger a build: ["POST /sites/{site_id}/builds"]
  what did people submit in the form: ["GET /forms/{form_id}/submissions", "GET /sites/{site_id}/submissions"]
  take down a site: ["DELETE /sites/{site_id}"]
  rename a site: ["PATCH /sites/{site_id}"]
