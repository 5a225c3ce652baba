# As search-phrases.yaml, but written after the ranking and its synonyms were settled, for other APIs. Model-labelled.
trello.com:
  put a card on the board: [POST /cards]
  move a card to another list: ["PUT /cards/{idCard}", "PUT /cards/{idCard}/idList"]
  columns of a board: ["GET /boards/{idBoard}/lists"]
  write a comment on a card: ["POST /cards/{idCard}/actions/comments"]
  set a deadline on a card: ["PUT /cards/{idCard}/due", "PUT /cards/{idCard}"]
  boards I belong to: ["GET /members/{idMember}/boards"]
  add a checklist: [POST /checklists, "POST /cards/{idCard}/checklists"]
bitbucket.org:
  raise a pull request: ["POST /repositories/{workspace}/{repo_slug}/pullrequests"]
  reject a PR: ["POST /repositories/{workspace}/{repo_slug}/pullrequests/{pull_request_id}/decline"]
  kick off a pipeline: ["POST /repositories/{workspace}/{repo_slug}/pipelines"]
  repos in a workspace: ["GET /repositories/{workspace}"]
  list branches: ["GET /repositories/{workspace}/{repo_slug}/refs/branches"]
  contents of a source file: ["GET /repositories/{workspace}/{repo_slug}/src/{commit}/{path}"]
  which account am I using: [GET /user]
googleapis.com/drive:
  find a spreadsheet by name: [GET /files]
  share a document with someone: ["POST /files/{fileId}/permissions"]
  empty the bin: [DELETE /files/trash]
  save a doc as PDF: ["GET /files/{fileId}/export"]
  rename a file: ["PATCH /files/{fileId}"]
  how much storage is left: [GET /about]
  answer a comment: ["POST /files/{fileId}/comments/{commentId}/replies"]
hetzner.cloud:
  rent a new VM: [POST /servers]
  switch a server off: ["POST /servers/{id}/actions/poweroff", "POST /servers/{id}/actions/shutdown"]
  mount a disk on a server: ["POST /volumes/{id}/actions/attach"]
  CPU usage of a server: ["GET /servers/{id}/metrics"]
  what does it cost: [GET /pricing]
  snapshot a server: ["POST /servers/{id}/actions/create_image"]
  forgot the root password: ["POST /servers/{id}/actions/reset_password"]
twitter.com/current:
  post a tweet: [POST /2/tweets]
  who follows a user: ["GET /2/users/{id}/followers"]
  like a tweet: ["POST /2/users/{id}/likes"]
  search recent tweets: [GET /2/tweets/search/recent]
  find a user by handle: ["GET /2/users/by/username/{username}", GET /2/users/by]
  message someone privately:
    ["POST /2/dm_conversations/with/{participant_id}/messages", POST /2/dm_conversations]
  make a list: [POST /2/lists]
notion.com:
  rows of a database: ["POST /v1/databases/{id}/query"]
  add text to a page: ["PATCH /v1/blocks/{id}/children"]
  read a page: ["GET /v1/pages/{id}"]
ebay.com/sell-fulfillment:
  orders waiting to ship: [GET /order]
  mark an order as shipped: ["POST /order/{orderId}/shipping_fulfillment"]
  pay the buyer back: ["POST /order/{order_id}/issue_refund"]
  fight a dispute: ["POST /payment_dispute/{payment_dispute_id}/contest"]
vimeo.com:
  upload a clip: [POST /me/videos, "POST /users/{user_id}/videos"]
  change a video's title: ["PATCH /videos/{video_id}"]
  subtitles of a video: ["GET /videos/{video_id}/texttracks"]
  videos I liked: [GET /me/likes, "GET /users/{user_id}/likes"]
  follow someone:
    [
      "PUT /me/following/{follow_user_id}",
      POST /me/following,
      "PUT /users/{user_id}/following/{follow_user_id}",
    ]
  delete video: ["DELETE /videos/{video_id}"]
amazonaws.com/lambda:
  call a function: ["POST /2015-03-31/functions/{FunctionName}/invocations"]
  deploy new code: ["PUT /2015-03-31/functions/{FunctionName}/code"]
  raise a function's timeout: ["PUT /2015-03-31/functions/{FunctionName}/configuration"]
  all my functions: [GET /2015-03-31/functions/]
