openapi: "3.1.0"
info:
  title: Community
  version: "1.0.0"
  description: A made-up community platform, with made-up people. api.ts serves it from memory.
servers:
  - { url: http://127.0.0.1:4020 }
security:
  - { token: [] }
tags:
  - { name: community, description: The community as a whole. }
  - { name: spaces, description: Topic areas that hold posts and events. }
  - { name: memberships, description: "Who is in which space, and who is invited." }
  - { name: members, description: People's accounts. }
  - { name: badges, description: Recognition for members. }
  - { name: posts, description: What members publish in a space. }
  - { name: comments, description: Replies to posts. }
  - { name: events, description: "Workshops, meetups and question sessions." }
  - { name: attendance, description: "Who registered for an event, and who came." }
  - { name: messages, description: Direct messages from the token's owner. }
  - { name: moderation, description: "Reports, and what moderators do about them." }
  - { name: webhooks, description: Notice of changes. The sample queues deliveries and never sends one. }
  - { name: exports, description: "Files of the community's data, made in the background." }
paths:
  /community:
    get:
      operationId: getCommunity
      summary: Get the community's settings
      tags: [community]
      responses:
        "200": { $ref: "#/components/responses/Community" }
    patch:
      operationId: updateCommunity
      summary: Update the community's settings
      tags: [community]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/CommunityFields" } } }
      responses:
        "200": { $ref: "#/components/responses/Community" }
        "422": { $ref: "#/components/responses/Error" }
  /community/stats:
    get:
      operationId: getCommunityStats
      summary: Count the community's members and content
      tags: [community]
      responses:
        "200": { $ref: "#/components/responses/Stats" }
  /search:
    get:
      operationId: searchContent
      summary: Search posts and comments
      description: Newest first.
      tags: [community]
      parameters:
        - { name: q, in: query, description: Text in the title or body., schema: { type: string } }
        - { name: type, in: query, schema: { type: string, enum: [post, comment] } }
        - { name: space_id, in: query, description: Only in this space., schema: { type: integer } }
        - { name: author_id, in: query, description: Only by this member., schema: { type: integer } }
        - name: post_id
          in: query
          description: Only this post and its comments.
          schema: { type: integer }
        - { name: status, in: query, schema: { type: string, enum: [published, hidden] } }
        - name: reported
          in: query
          description: Whether it has an open report.
          schema: { type: boolean }
        - name: created_after
          in: query
          description: Only from this time on.
          schema: { type: string, format: date-time }
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/limit"
      responses:
        "200": { $ref: "#/components/responses/SearchResultPage" }
  /sandbox/reset:
    post:
      operationId: resetSandbox
      summary: Reset the sandbox
      description: Drops every change and seeds the data again.
      tags: [community]
      responses:
        "204": { description: Done. }
  /spaces:
    get:
      operationId: listSpaces
      summary: List spaces
      tags: [spaces]
      parameters:
        - name: q
          in: query
          description: Text in the name, slug or description.
          schema: { type: string }
        - { name: visibility, in: query, schema: { type: string, enum: [public, private] } }
        - { name: archived, in: query, schema: { type: boolean } }
        - $ref: "#/components/parameters/page"
        - $ref: "#/components/parameters/per_page"
      responses:
        "200": { $ref: "#/components/responses/SpacePage" }
    post:
      operationId: createSpace
      summary: Create a space
      tags: [spaces]
      requestBody:
        required: true
        content:
          application/json:
            schema: { allOf: [{ $ref: "#/components/schemas/SpaceFields" }], required: [name, slug] }
      responses:
        "201": { $ref: "#/components/responses/Space" }
        "409": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /spaces/{space_id}:
    parameters:
      - $ref: "#/components/parameters/space_id"
    get:
      operationId: getSpace
      summary: Get a space
      tags: [spaces]
      responses:
        "200": { $ref: "#/components/responses/Space" }
        "404": { $ref: "#/components/responses/Error" }
    patch:
      operationId: updateSpace
      summary: Update a space
      tags: [spaces]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/SpaceFields" } } }
      responses:
        "200": { $ref: "#/components/responses/Space" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteSpace
      summary: Delete a space and all that is in it
      tags: [spaces]
      responses:
        "204": { description: Done. }
        "404": { $ref: "#/components/responses/Error" }
  /spaces/{space_id}/archive:
    parameters:
      - $ref: "#/components/parameters/space_id"
    post:
      operationId: archiveSpace
      summary: Archive a space
      tags: [spaces]
      responses:
        "200": { $ref: "#/components/responses/Space" }
        "404": { $ref: "#/components/responses/Error" }
  /spaces/{space_id}/reopen:
    parameters:
      - $ref: "#/components/parameters/space_id"
    post:
      operationId: reopenSpace
      summary: Reopen an archived space
      tags: [spaces]
      responses:
        "200": { $ref: "#/components/responses/Space" }
        "404": { $ref: "#/components/responses/Error" }
  /spaces/{space_id}/stats:
    parameters:
      - $ref: "#/components/parameters/space_id"
    get:
      operationId: getSpaceStats
      summary: Count a space's members and content
      tags: [spaces]
      responses:
        "200": { $ref: "#/components/responses/Stats" }
        "404": { $ref: "#/components/responses/Error" }
  /spaces/{space_id}/members:
    parameters:
      - $ref: "#/components/parameters/space_id"
    get:
      operationId: listSpaceMembers
      summary: List a space's members
      tags: [memberships]
      parameters:
        - { name: role, in: query, schema: { type: string, enum: [member, moderator] } }
        - name: joined_after
          in: query
          description: Only those who joined the space from this time on.
          schema: { type: string, format: date-time }
        - $ref: "#/components/parameters/page"
        - $ref: "#/components/parameters/per_page"
      responses:
        "200": { $ref: "#/components/responses/MembershipPage" }
        "404": { $ref: "#/components/responses/Error" }
    post:
      operationId: addSpaceMember
      summary: Add a member to a space
      tags: [memberships]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [member_id]
              properties:
                member_id: { type: integer, examples: [1013] }
                role: { type: string, enum: [member, moderator] }
      responses:
        "201": { $ref: "#/components/responses/Membership" }
        "404": { $ref: "#/components/responses/Error" }
        "409": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /spaces/{space_id}/members/{member_id}:
    parameters:
      - $ref: "#/components/parameters/space_id"
      - $ref: "#/components/parameters/member_id"
    get:
      operationId: getSpaceMember
      summary: Get a member's place in a space
      tags: [memberships]
      responses:
        "200": { $ref: "#/components/responses/Membership" }
        "404": { $ref: "#/components/responses/Error" }
    patch:
      operationId: updateSpaceMember
      summary: Change a member's role in a space
      tags: [memberships]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [role]
              properties:
                role: { type: string, enum: [member, moderator] }
      responses:
        "200": { $ref: "#/components/responses/Membership" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
    delete:
      operationId: removeSpaceMember
      summary: Remove a member from a space
      tags: [memberships]
      responses:
        "204": { description: Done. }
        "404": { $ref: "#/components/responses/Error" }
  /spaces/{space_id}/moderators:
    parameters:
      - $ref: "#/components/parameters/space_id"
    get:
      operationId: listModerators
      summary: List a space's moderators
      tags: [memberships]
      responses:
        "200": { $ref: "#/components/responses/MembershipList" }
        "404": { $ref: "#/components/responses/Error" }
  /spaces/{space_id}/invitations:
    parameters:
      - $ref: "#/components/parameters/space_id"
    get:
      operationId: listInvitations
      summary: List a space's invitations
      tags: [memberships]
      parameters:
        - { name: status, in: query, schema: { type: string, enum: [pending, revoked] } }
        - $ref: "#/components/parameters/page"
        - $ref: "#/components/parameters/per_page"
      responses:
        "200": { $ref: "#/components/responses/InvitationPage" }
        "404": { $ref: "#/components/responses/Error" }
    post:
      operationId: inviteMember
      summary: Invite someone to a space by email
      tags: [memberships]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [email]
              properties:
                email: { type: string, format: email, examples: [alex.marsh@example.com] }
                note: { type: string, description: Shown in the invitation. }
      responses:
        "201": { $ref: "#/components/responses/Invitation" }
        "404": { $ref: "#/components/responses/Error" }
        "409": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /invitations/{invitation_id}:
    parameters:
      - $ref: "#/components/parameters/invitation_id"
    get:
      operationId: getInvitation
      summary: Get an invitation
      tags: [memberships]
      responses:
        "200": { $ref: "#/components/responses/Invitation" }
        "404": { $ref: "#/components/responses/Error" }
  /invitations/{invitation_id}/resend:
    parameters:
      - $ref: "#/components/parameters/invitation_id"
    post:
      operationId: resendInvitation
      summary: Send an invitation again
      tags: [memberships]
      responses:
        "200": { $ref: "#/components/responses/Invitation" }
        "404": { $ref: "#/components/responses/Error" }
  /invitations/{invitation_id}/revoke:
    parameters:
      - $ref: "#/components/parameters/invitation_id"
    post:
      operationId: revokeInvitation
      summary: Revoke an invitation
      tags: [memberships]
      responses:
        "200": { $ref: "#/components/responses/Invitation" }
        "404": { $ref: "#/components/responses/Error" }
  /members:
    get:
      operationId: listMembers
      summary: List members
      tags: [members]
      parameters:
        - name: q
          in: query
          description: Text in the name, email or headline.
          schema: { type: string }
        - { name: status, in: query, schema: { type: string, enum: [active, suspended] } }
        - name: created_after
          in: query
          description: Only accounts created from this time on.
          schema: { type: string, format: date-time }
        - $ref: "#/components/parameters/page"
        - $ref: "#/components/parameters/per_page"
      responses:
        "200": { $ref: "#/components/responses/MemberPage" }
    post:
      operationId: createMember
      summary: Create a member
      tags: [members]
      requestBody:
        required: true
        content:
          application/json:
            schema: { allOf: [{ $ref: "#/components/schemas/MemberFields" }], required: [name, email] }
      responses:
        "201": { $ref: "#/components/responses/Member" }
        "409": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /members/lookup:
    get:
      operationId: findMemberByEmail
      summary: Find a member by email
      tags: [members]
      parameters:
        - name: email
          in: query
          required: true
          schema: { type: string, format: email, examples: [mira.okafor@example.com] }
      responses:
        "200": { $ref: "#/components/responses/Member" }
        "404": { $ref: "#/components/responses/Error" }
  /members/{member_id}:
    parameters:
      - $ref: "#/components/parameters/member_id"
    get:
      operationId: getMember
      summary: Get a member
      tags: [members]
      responses:
        "200": { $ref: "#/components/responses/Member" }
        "404": { $ref: "#/components/responses/Error" }
    patch:
      operationId: updateMember
      summary: Update a member
      tags: [members]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/MemberFields" } } }
      responses:
        "200": { $ref: "#/components/responses/Member" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteMember
      summary: Delete a member and all that they wrote
      tags: [members]
      responses:
        "204": { description: Done. }
        "404": { $ref: "#/components/responses/Error" }
  /members/{member_id}/stats:
    parameters:
      - $ref: "#/components/parameters/member_id"
    get:
      operationId: getMemberStats
      summary: Count a member's posts, comments and events
      tags: [members]
      parameters:
        - { name: space_id, in: query, description: Only in this space., schema: { type: integer } }
      responses:
        "200": { $ref: "#/components/responses/MemberStats" }
        "404": { $ref: "#/components/responses/Error" }
  /members/{member_id}/spaces:
    parameters:
      - $ref: "#/components/parameters/member_id"
    get:
      operationId: listMemberSpaces
      summary: List the spaces that a member is in
      tags: [members]
      responses:
        "200": { $ref: "#/components/responses/MembershipList" }
        "404": { $ref: "#/components/responses/Error" }
  /members/{member_id}/events:
    parameters:
      - $ref: "#/components/parameters/member_id"
    get:
      operationId: listMemberEvents
      summary: List the events that a member registered for
      tags: [members]
      parameters:
        - { name: status, in: query, schema: { type: string, enum: [registered, attended] } }
        - $ref: "#/components/parameters/page"
        - $ref: "#/components/parameters/per_page"
      responses:
        "200": { $ref: "#/components/responses/AttendeePage" }
        "404": { $ref: "#/components/responses/Error" }
  /badges:
    get:
      operationId: listBadges
      summary: List badges
      tags: [badges]
      responses:
        "200": { $ref: "#/components/responses/BadgeList" }
    post:
      operationId: createBadge
      summary: Create a badge
      tags: [badges]
      requestBody:
        required: true
        content:
          application/json:
            schema: { allOf: [{ $ref: "#/components/schemas/BadgeFields" }], required: [name] }
      responses:
        "201": { $ref: "#/components/responses/Badge" }
        "409": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /badges/{badge_id}:
    parameters:
      - $ref: "#/components/parameters/badge_id"
    get:
      operationId: getBadge
      summary: Get a badge
      tags: [badges]
      responses:
        "200": { $ref: "#/components/responses/Badge" }
        "404": { $ref: "#/components/responses/Error" }
    patch:
      operationId: updateBadge
      summary: Update a badge
      tags: [badges]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/BadgeFields" } } }
      responses:
        "200": { $ref: "#/components/responses/Badge" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteBadge
      summary: Delete a badge
      tags: [badges]
      responses:
        "204": { description: Done. }
        "404": { $ref: "#/components/responses/Error" }
  /members/{member_id}/badges:
    parameters:
      - $ref: "#/components/parameters/member_id"
    get:
      operationId: listMemberBadges
      summary: List a member's badges
      tags: [badges]
      responses:
        "200": { $ref: "#/components/responses/AwardList" }
        "404": { $ref: "#/components/responses/Error" }
    post:
      operationId: awardBadge
      summary: Award a badge to a member
      tags: [badges]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [badge_id]
              properties:
                badge_id: { type: integer, examples: [72] }
      responses:
        "201": { $ref: "#/components/responses/Award" }
        "404": { $ref: "#/components/responses/Error" }
        "409": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /members/{member_id}/badges/{badge_id}:
    parameters:
      - $ref: "#/components/parameters/member_id"
      - $ref: "#/components/parameters/badge_id"
    delete:
      operationId: revokeBadge
      summary: Take a badge from a member
      tags: [badges]
      responses:
        "204": { description: Done. }
        "404": { $ref: "#/components/responses/Error" }
  /posts:
    get:
      operationId: listPosts
      summary: List posts
      tags: [posts]
      parameters:
        - { name: space_id, in: query, description: Only in this space., schema: { type: integer } }
        - { name: author_id, in: query, description: Only by this member., schema: { type: integer } }
        - { name: status, in: query, schema: { type: string, enum: [published, hidden] } }
        - { name: pinned, in: query, schema: { type: boolean } }
        - name: created_after
          in: query
          description: Only from this time on.
          schema: { type: string, format: date-time }
        - name: created_before
          in: query
          description: Only before this time.
          schema: { type: string, format: date-time }
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/limit"
      responses:
        "200": { $ref: "#/components/responses/PostPage" }
  /spaces/{space_id}/posts:
    parameters:
      - $ref: "#/components/parameters/space_id"
    post:
      operationId: createPost
      summary: Publish a post
      tags: [posts]
      parameters:
        - $ref: "#/components/parameters/idempotency_key"
      requestBody:
        required: true
        content:
          application/json:
            schema: { allOf: [{ $ref: "#/components/schemas/PostFields" }], required: [title, body] }
      responses:
        "201":
          description: The post.
          content: { application/json: { schema: { $ref: "#/components/schemas/Post" } } }
          links:
            Read:
              operationId: getPost
              parameters:
                post_id: "$response.body#/id"
              description: Read the post.
            Comments:
              operationId: listPostComments
              parameters:
                post_id: "$response.body#/id"
              description: See the replies.
        "404": { $ref: "#/components/responses/Error" }
        "409": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /posts/{post_id}:
    parameters:
      - $ref: "#/components/parameters/post_id"
    get:
      operationId: getPost
      summary: Get a post
      tags: [posts]
      responses:
        "200": { $ref: "#/components/responses/Post" }
        "404": { $ref: "#/components/responses/Error" }
    patch:
      operationId: updatePost
      summary: Edit a post
      tags: [posts]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/PostFields" } } }
      responses:
        "200": { $ref: "#/components/responses/Post" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
    delete:
      operationId: deletePost
      summary: Delete a post and its comments
      tags: [posts]
      responses:
        "204": { description: Done. }
        "404": { $ref: "#/components/responses/Error" }
  /posts/{post_id}/reactions:
    parameters:
      - $ref: "#/components/parameters/post_id"
    get:
      operationId: listReactions
      summary: List a post's reactions
      tags: [posts]
      responses:
        "200": { $ref: "#/components/responses/ReactionList" }
        "404": { $ref: "#/components/responses/Error" }
    post:
      operationId: addReaction
      summary: React to a post
      tags: [posts]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [emoji]
              properties:
                emoji: { type: string, enum: [like, thanks, insightful] }
      responses:
        "201": { $ref: "#/components/responses/Reaction" }
        "404": { $ref: "#/components/responses/Error" }
        "409": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /reactions/{reaction_id}:
    parameters:
      - $ref: "#/components/parameters/reaction_id"
    delete:
      operationId: removeReaction
      summary: Remove a reaction
      tags: [posts]
      responses:
        "204": { description: Done. }
        "404": { $ref: "#/components/responses/Error" }
  /spaces/{space_id}/comments:
    parameters:
      - $ref: "#/components/parameters/space_id"
    get:
      operationId: listSpaceComments
      summary: List the comments in a space
      tags: [comments]
      parameters:
        - { name: status, in: query, schema: { type: string, enum: [published, hidden] } }
        - name: created_after
          in: query
          description: Only from this time on.
          schema: { type: string, format: date-time }
        - $ref: "#/components/parameters/page"
        - $ref: "#/components/parameters/per_page"
      responses:
        "200": { $ref: "#/components/responses/CommentPage" }
        "404": { $ref: "#/components/responses/Error" }
  /posts/{post_id}/comments:
    parameters:
      - $ref: "#/components/parameters/post_id"
    get:
      operationId: listPostComments
      summary: List a post's comments
      tags: [comments]
      parameters:
        - $ref: "#/components/parameters/page"
        - $ref: "#/components/parameters/per_page"
      responses:
        "200": { $ref: "#/components/responses/CommentPage" }
        "404": { $ref: "#/components/responses/Error" }
    post:
      operationId: createComment
      summary: Comment on a post
      tags: [comments]
      parameters:
        - $ref: "#/components/parameters/idempotency_key"
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/CommentFields" } } }
      responses:
        "201": { $ref: "#/components/responses/Comment" }
        "404": { $ref: "#/components/responses/Error" }
        "409": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /comments/{comment_id}:
    parameters:
      - $ref: "#/components/parameters/comment_id"
    get:
      operationId: getComment
      summary: Get a comment
      tags: [comments]
      responses:
        "200": { $ref: "#/components/responses/Comment" }
        "404": { $ref: "#/components/responses/Error" }
    patch:
      operationId: updateComment
      summary: Edit a comment
      tags: [comments]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/CommentFields" } } }
      responses:
        "200": { $ref: "#/components/responses/Comment" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteComment
      summary: Delete a comment
      tags: [comments]
      responses:
        "204": { description: Done. }
        "404": { $ref: "#/components/responses/Error" }
  /spaces/{space_id}/events:
    parameters:
      - $ref: "#/components/parameters/space_id"
    get:
      operationId: listSpaceEvents
      summary: List a space's events
      tags: [events]
      parameters:
        - { name: kind, in: query, schema: { type: string, enum: [workshop, meetup, ama] } }
        - { name: status, in: query, schema: { type: string, enum: [scheduled, cancelled] } }
        - name: starts_after
          in: query
          description: Only from this time on.
          schema: { type: string, format: date-time }
        - name: starts_before
          in: query
          description: Only before this time.
          schema: { type: string, format: date-time }
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/limit"
      responses:
        "200": { $ref: "#/components/responses/EventPage" }
        "404": { $ref: "#/components/responses/Error" }
    post:
      operationId: createEvent
      summary: Schedule an event
      tags: [events]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf:
                - $ref: "#/components/schemas/EventFields"
              required: [title, kind, starts_at]
      responses:
        "201":
          description: The event.
          content: { application/json: { schema: { $ref: "#/components/schemas/Event" } } }
          links:
            Attendees:
              operationId: listAttendees
              parameters:
                event_id: "$response.body#/id"
              description: See who registers.
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /events/{event_id}:
    parameters:
      - $ref: "#/components/parameters/event_id"
    get:
      operationId: getEvent
      summary: Get an event
      tags: [events]
      responses:
        "200": { $ref: "#/components/responses/Event" }
        "404": { $ref: "#/components/responses/Error" }
    patch:
      operationId: updateEvent
      summary: Update an event
      tags: [events]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/EventFields" } } }
      responses:
        "200": { $ref: "#/components/responses/Event" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /events/{event_id}/cancel:
    parameters:
      - $ref: "#/components/parameters/event_id"
    post:
      operationId: cancelEvent
      summary: Cancel an event
      tags: [events]
      responses:
        "200": { $ref: "#/components/responses/Event" }
        "404": { $ref: "#/components/responses/Error" }
  /events/{event_id}/attendees:
    parameters:
      - $ref: "#/components/parameters/event_id"
    get:
      operationId: listAttendees
      summary: List an event's attendees
      tags: [attendance]
      parameters:
        - { name: status, in: query, schema: { type: string, enum: [registered, attended] } }
        - $ref: "#/components/parameters/page"
        - $ref: "#/components/parameters/per_page"
      responses:
        "200": { $ref: "#/components/responses/AttendeePage" }
        "404": { $ref: "#/components/responses/Error" }
    post:
      operationId: registerAttendee
      summary: Register a member for an event
      tags: [attendance]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [member_id]
              properties:
                member_id: { type: integer, examples: [1001] }
      responses:
        "201": { $ref: "#/components/responses/Attendee" }
        "404": { $ref: "#/components/responses/Error" }
        "409": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /events/{event_id}/attendees/{member_id}:
    parameters:
      - $ref: "#/components/parameters/event_id"
      - $ref: "#/components/parameters/member_id"
    delete:
      operationId: removeAttendee
      summary: Remove a member's registration
      tags: [attendance]
      responses:
        "204": { description: Done. }
        "404": { $ref: "#/components/responses/Error" }
  /events/{event_id}/attendees/{member_id}/check-in:
    parameters:
      - $ref: "#/components/parameters/event_id"
      - $ref: "#/components/parameters/member_id"
    post:
      operationId: checkInAttendee
      summary: Record that a member came
      tags: [attendance]
      responses:
        "200": { $ref: "#/components/responses/Attendee" }
        "404": { $ref: "#/components/responses/Error" }
  /messages:
    get:
      operationId: listMessages
      summary: List sent messages
      tags: [messages]
      parameters:
        - { name: recipient_id, in: query, description: Only to this member., schema: { type: integer } }
        - name: created_after
          in: query
          description: Only from this time on.
          schema: { type: string, format: date-time }
        - $ref: "#/components/parameters/starting_after"
        - $ref: "#/components/parameters/limit"
      responses:
        "200": { $ref: "#/components/responses/MessagePage" }
    post:
      operationId: sendMessage
      summary: Send a direct message
      tags: [messages]
      parameters:
        - $ref: "#/components/parameters/idempotency_key"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [recipient_id, body]
              properties:
                recipient_id: { type: integer, examples: [1002] }
                body:
                  type: string
                  minLength: 1
                  maxLength: 2000
                  examples: [Thanks for your talk.]
                  description: Plain text.
      responses:
        "201": { $ref: "#/components/responses/Message" }
        "403": { $ref: "#/components/responses/Error" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /messages/{message_id}:
    parameters:
      - $ref: "#/components/parameters/message_id"
    get:
      operationId: getMessage
      summary: Get a message
      tags: [messages]
      responses:
        "200": { $ref: "#/components/responses/Message" }
        "404": { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteMessage
      summary: Delete a message for both sides
      tags: [messages]
      responses:
        "204": { description: Done. }
        "404": { $ref: "#/components/responses/Error" }
  /posts/{post_id}/hide:
    parameters:
      - $ref: "#/components/parameters/post_id"
    post:
      operationId: hidePost
      summary: Hide a post from members
      tags: [moderation]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                reason: { type: string, description: For the moderation log. }
      responses:
        "200": { $ref: "#/components/responses/Post" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /posts/{post_id}/restore:
    parameters:
      - $ref: "#/components/parameters/post_id"
    post:
      operationId: restorePost
      summary: Show a hidden post again
      tags: [moderation]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                reason: { type: string, description: For the moderation log. }
      responses:
        "200": { $ref: "#/components/responses/Post" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /posts/{post_id}/pin:
    parameters:
      - $ref: "#/components/parameters/post_id"
    post:
      operationId: pinPost
      summary: Pin a post to the top of its space
      tags: [moderation]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                reason: { type: string, description: For the moderation log. }
      responses:
        "200": { $ref: "#/components/responses/Post" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /posts/{post_id}/unpin:
    parameters:
      - $ref: "#/components/parameters/post_id"
    post:
      operationId: unpinPost
      summary: Unpin a post
      tags: [moderation]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                reason: { type: string, description: For the moderation log. }
      responses:
        "200": { $ref: "#/components/responses/Post" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /posts/{post_id}/lock:
    parameters:
      - $ref: "#/components/parameters/post_id"
    post:
      operationId: lockPost
      summary: Close a post to new comments
      tags: [moderation]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                reason: { type: string, description: For the moderation log. }
      responses:
        "200": { $ref: "#/components/responses/Post" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /posts/{post_id}/unlock:
    parameters:
      - $ref: "#/components/parameters/post_id"
    post:
      operationId: unlockPost
      summary: Open a post to comments again
      tags: [moderation]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                reason: { type: string, description: For the moderation log. }
      responses:
        "200": { $ref: "#/components/responses/Post" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /comments/{comment_id}/hide:
    parameters:
      - $ref: "#/components/parameters/comment_id"
    post:
      operationId: hideComment
      summary: Hide a comment from members
      tags: [moderation]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                reason: { type: string, description: For the moderation log. }
      responses:
        "200": { $ref: "#/components/responses/Comment" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /comments/{comment_id}/restore:
    parameters:
      - $ref: "#/components/parameters/comment_id"
    post:
      operationId: restoreComment
      summary: Show a hidden comment again
      tags: [moderation]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                reason: { type: string, description: For the moderation log. }
      responses:
        "200": { $ref: "#/components/responses/Comment" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /members/{member_id}/suspend:
    parameters:
      - $ref: "#/components/parameters/member_id"
    post:
      operationId: suspendMember
      summary: Suspend a member
      tags: [moderation]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [reason]
              properties:
                reason:
                  type: string
                  minLength: 1
                  examples: [Repeated spam.]
                  description: Shown to the member.
      responses:
        "200": { $ref: "#/components/responses/Member" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /members/{member_id}/reinstate:
    parameters:
      - $ref: "#/components/parameters/member_id"
    post:
      operationId: reinstateMember
      summary: Reinstate a suspended member
      tags: [moderation]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                reason: { type: string, description: For the moderation log. }
      responses:
        "200": { $ref: "#/components/responses/Member" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /reports:
    get:
      operationId: listReports
      summary: List reports
      tags: [moderation]
      parameters:
        - { name: status, in: query, schema: { type: string, enum: [open, resolved, dismissed] } }
        - name: post_id
          in: query
          description: Only about this post or its comments.
          schema: { type: integer }
        - $ref: "#/components/parameters/page"
        - $ref: "#/components/parameters/per_page"
      responses:
        "200": { $ref: "#/components/responses/ReportPage" }
  /posts/{post_id}/reports:
    parameters:
      - $ref: "#/components/parameters/post_id"
    post:
      operationId: createReport
      summary: Report a post or one of its comments
      tags: [moderation]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [reason]
              properties:
                reason: { type: string, enum: [spam, abuse, off_topic] }
                comment_id:
                  type: integer
                  examples: [3001]
                  description: The comment at fault, if it is not the post.
      responses:
        "201": { $ref: "#/components/responses/Report" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /reports/{report_id}:
    parameters:
      - $ref: "#/components/parameters/report_id"
    get:
      operationId: getReport
      summary: Get a report
      tags: [moderation]
      responses:
        "200": { $ref: "#/components/responses/Report" }
        "404": { $ref: "#/components/responses/Error" }
  /reports/{report_id}/resolve:
    parameters:
      - $ref: "#/components/parameters/report_id"
    post:
      operationId: resolveReport
      summary: Close a report as acted on
      tags: [moderation]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                reason: { type: string, description: For the moderation log. }
      responses:
        "200": { $ref: "#/components/responses/Report" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /reports/{report_id}/dismiss:
    parameters:
      - $ref: "#/components/parameters/report_id"
    post:
      operationId: dismissReport
      summary: Close a report as unfounded
      tags: [moderation]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                reason: { type: string, description: For the moderation log. }
      responses:
        "200": { $ref: "#/components/responses/Report" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
  /moderation/log:
    get:
      operationId: listModerationLog
      summary: List what moderators did
      tags: [moderation]
      parameters:
        - name: created_after
          in: query
          description: Only from this time on.
          schema: { type: string, format: date-time }
        - $ref: "#/components/parameters/starting_after"
        - $ref: "#/components/parameters/limit"
      responses:
        "200": { $ref: "#/components/responses/LogEntryPage" }
  /webhooks:
    get:
      operationId: listWebhooks
      summary: List webhooks
      tags: [webhooks]
      responses:
        "200": { $ref: "#/components/responses/WebhookList" }
    post:
      operationId: createWebhook
      summary: Create a webhook
      tags: [webhooks]
      requestBody:
        required: true
        content:
          application/json:
            schema: { allOf: [{ $ref: "#/components/schemas/WebhookFields" }], required: [url, topics] }
      responses:
        "201":
          description: The webhook.
          content: { application/json: { schema: { $ref: "#/components/schemas/Webhook" } } }
          links:
            Ping:
              operationId: pingWebhook
              parameters:
                webhook_id: "$response.body#/id"
              description: Try it out.
        "422": { $ref: "#/components/responses/Error" }
  /webhooks/{webhook_id}:
    parameters:
      - $ref: "#/components/parameters/webhook_id"
    get:
      operationId: getWebhook
      summary: Get a webhook
      tags: [webhooks]
      responses:
        "200": { $ref: "#/components/responses/Webhook" }
        "404": { $ref: "#/components/responses/Error" }
    patch:
      operationId: updateWebhook
      summary: Change or pause a webhook
      tags: [webhooks]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/WebhookFields" } } }
      responses:
        "200": { $ref: "#/components/responses/Webhook" }
        "404": { $ref: "#/components/responses/Error" }
        "422": { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteWebhook
      summary: Delete a webhook
      tags: [webhooks]
      responses:
        "204": { description: Done. }
        "404": { $ref: "#/components/responses/Error" }
  /webhooks/{webhook_id}/ping:
    parameters:
      - $ref: "#/components/parameters/webhook_id"
    post:
      operationId: pingWebhook
      summary: Queue a test delivery
      tags: [webhooks]
      responses:
        "201": { $ref: "#/components/responses/Delivery" }
        "404": { $ref: "#/components/responses/Error" }
  /webhooks/{webhook_id}/deliveries:
    parameters:
      - $ref: "#/components/parameters/webhook_id"
    get:
      operationId: listDeliveries
      summary: List a webhook's deliveries
      tags: [webhooks]
      parameters:
        - $ref: "#/components/parameters/starting_after"
        - $ref: "#/components/parameters/limit"
      responses:
        "200": { $ref: "#/components/responses/DeliveryPage" }
        "404": { $ref: "#/components/responses/Error" }
  /exports:
    get:
      operationId: listExports
      summary: List exports
      tags: [exports]
      parameters:
        - $ref: "#/components/parameters/page"
        - $ref: "#/components/parameters/per_page"
      responses:
        "200": { $ref: "#/components/responses/ExportPage" }
    post:
      operationId: createExport
      summary: Start an export
      tags: [exports]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [dataset]
              properties:
                dataset: { type: string, enum: [members, posts, comments, events] }
                space_id: { type: integer, description: Only in this space. }
                format: { type: string, enum: [csv, json], default: csv }
      responses:
        "202":
          description: The export.
          content: { application/json: { schema: { $ref: "#/components/schemas/Export" } } }
          links:
            Status:
              operationId: getExport
              parameters:
                export_id: "$response.body#/id"
              description: See whether it is ready.
        "422": { $ref: "#/components/responses/Error" }
  /exports/{export_id}:
    parameters:
      - $ref: "#/components/parameters/export_id"
    get:
      operationId: getExport
      summary: Get an export's status
      tags: [exports]
      responses:
        "200": { $ref: "#/components/responses/Export" }
        "404": { $ref: "#/components/responses/Error" }
    delete:
      operationId: deleteExport
      summary: Delete an export
      tags: [exports]
      responses:
        "204": { description: Done. }
        "404": { $ref: "#/components/responses/Error" }
  /exports/{export_id}/file:
    parameters:
      - $ref: "#/components/parameters/export_id"
    get:
      operationId: downloadExport
      summary: Download a ready export
      tags: [exports]
      responses:
        "200":
          description: The rows.
          content:
            text/csv: { schema: { type: string } }
            application/json: { schema: { type: array, items: { type: object } } }
        "404": { $ref: "#/components/responses/Error" }
        "409": { $ref: "#/components/responses/Error" }
components:
  securitySchemes: { token: { type: http, scheme: bearer } }
  parameters:
    space_id: { name: space_id, in: path, required: true, schema: { type: integer, examples: [11] } }
    member_id: { name: member_id, in: path, required: true, schema: { type: integer, examples: [1002] } }
    invitation_id:
      name: invitation_id
      in: path
      required: true
      schema: { type: integer, examples: [601] }
    badge_id: { name: badge_id, in: path, required: true, schema: { type: integer, examples: [71] } }
    post_id: { name: post_id, in: path, required: true, schema: { type: integer, examples: [2001] } }
    comment_id: { name: comment_id, in: path, required: true, schema: { type: integer, examples: [3001] } }
    reaction_id: { name: reaction_id, in: path, required: true, schema: { type: integer, examples: [8001] } }
    event_id: { name: event_id, in: path, required: true, schema: { type: integer, examples: [402] } }
    message_id: { name: message_id, in: path, required: true, schema: { type: integer, examples: [5001] } }
    report_id: { name: report_id, in: path, required: true, schema: { type: integer, examples: [701] } }
    webhook_id: { name: webhook_id, in: path, required: true, schema: { type: integer, examples: [91] } }
    export_id: { name: export_id, in: path, required: true, schema: { type: integer, examples: [901] } }
    page: { name: page, in: query, schema: { type: integer, minimum: 1, default: 1 } }
    per_page: { name: per_page, in: query, schema: { type: integer, minimum: 1, maximum: 25, default: 10 } }
    offset: { name: offset, in: query, schema: { type: integer, minimum: 0, default: 0 } }
    limit: { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 25, default: 10 } }
    cursor:
      name: cursor
      in: query
      description: The `next_cursor` of the page before.
      schema: { type: string }
    starting_after:
      name: starting_after
      in: query
      description: The ID of the last item of the page before.
      schema: { type: integer }
    idempotency_key:
      name: Idempotency-Key
      in: header
      description: A request that repeats a key gets the first answer again and changes nothing.
      schema: { type: string }
  responses:
    Attendee:
      description: The attendee.
      content: { application/json: { schema: { $ref: "#/components/schemas/Attendee" } } }
    AttendeePage:
      description: A page of attendees.
      headers:
        Link: { description: 'The next page''s URL, as `rel="next"`.', schema: { type: string } }
      content:
        application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Attendee" } } }
    Award:
      description: The award.
      content: { application/json: { schema: { $ref: "#/components/schemas/Award" } } }
    AwardList:
      description: All awards.
      content:
        application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Award" } } }
    Badge:
      description: The badge.
      content: { application/json: { schema: { $ref: "#/components/schemas/Badge" } } }
    BadgeList:
      description: All badges.
      content:
        application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Badge" } } }
    Comment:
      description: The comment.
      content: { application/json: { schema: { $ref: "#/components/schemas/Comment" } } }
    CommentPage:
      description: A page of comments.
      headers:
        Link: { description: 'The next page''s URL, as `rel="next"`.', schema: { type: string } }
      content:
        application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Comment" } } }
    Community:
      description: The community.
      content: { application/json: { schema: { $ref: "#/components/schemas/Community" } } }
    Delivery:
      description: The delivery.
      content: { application/json: { schema: { $ref: "#/components/schemas/Delivery" } } }
    DeliveryPage:
      description: A page of deliveries.
      content:
        application/json:
          schema:
            type: object
            properties:
              data: { type: array, items: { $ref: "#/components/schemas/Delivery" } }
              has_more: { type: boolean }
    Error:
      description: What went wrong.
      content: { application/json: { schema: { $ref: "#/components/schemas/Error" } } }
    Event:
      description: The event.
      content: { application/json: { schema: { $ref: "#/components/schemas/Event" } } }
    EventPage:
      description: A page of events.
      content:
        application/json:
          schema:
            type: object
            properties:
              results: { type: array, items: { $ref: "#/components/schemas/Event" } }
              total: { type: integer }
              offset: { type: integer }
              limit: { type: integer }
    Export:
      description: The export.
      content: { application/json: { schema: { $ref: "#/components/schemas/Export" } } }
    ExportPage:
      description: A page of exports.
      content:
        application/json:
          schema:
            type: object
            properties:
              data: { type: array, items: { $ref: "#/components/schemas/Export" } }
              meta: { $ref: "#/components/schemas/PageMeta" }
    Invitation:
      description: The invitation.
      content: { application/json: { schema: { $ref: "#/components/schemas/Invitation" } } }
    InvitationPage:
      description: A page of invitations.
      content:
        application/json:
          schema:
            type: object
            properties:
              data: { type: array, items: { $ref: "#/components/schemas/Invitation" } }
              meta: { $ref: "#/components/schemas/PageMeta" }
    LogEntryPage:
      description: A page of log entries.
      content:
        application/json:
          schema:
            type: object
            properties:
              data: { type: array, items: { $ref: "#/components/schemas/LogEntry" } }
              has_more: { type: boolean }
    Member:
      description: The member.
      content: { application/json: { schema: { $ref: "#/components/schemas/Member" } } }
    MemberPage:
      description: A page of members.
      content:
        application/json:
          schema:
            type: object
            properties:
              data: { type: array, items: { $ref: "#/components/schemas/Member" } }
              meta: { $ref: "#/components/schemas/PageMeta" }
    MemberStats:
      description: The member stats.
      content: { application/json: { schema: { $ref: "#/components/schemas/MemberStats" } } }
    Membership:
      description: The membership.
      content: { application/json: { schema: { $ref: "#/components/schemas/Membership" } } }
    MembershipList:
      description: All memberships.
      content:
        application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Membership" } } }
    MembershipPage:
      description: A page of memberships.
      content:
        application/json:
          schema:
            type: object
            properties:
              data: { type: array, items: { $ref: "#/components/schemas/Membership" } }
              meta: { $ref: "#/components/schemas/PageMeta" }
    Message:
      description: The message.
      content: { application/json: { schema: { $ref: "#/components/schemas/Message" } } }
    MessagePage:
      description: A page of messages.
      content:
        application/json:
          schema:
            type: object
            properties:
              data: { type: array, items: { $ref: "#/components/schemas/Message" } }
              has_more: { type: boolean }
    Post:
      description: The post.
      content: { application/json: { schema: { $ref: "#/components/schemas/Post" } } }
    PostPage:
      description: A page of posts.
      content:
        application/json:
          schema:
            type: object
            properties:
              data: { type: array, items: { $ref: "#/components/schemas/Post" } }
              next_cursor: { type: [string, "null"] }
    Reaction:
      description: The reaction.
      content: { application/json: { schema: { $ref: "#/components/schemas/Reaction" } } }
    ReactionList:
      description: All reactions.
      content:
        application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Reaction" } } }
    Report:
      description: The report.
      content: { application/json: { schema: { $ref: "#/components/schemas/Report" } } }
    ReportPage:
      description: A page of reports.
      content:
        application/json:
          schema:
            type: object
            properties:
              data: { type: array, items: { $ref: "#/components/schemas/Report" } }
              meta: { $ref: "#/components/schemas/PageMeta" }
    SearchResultPage:
      description: A page of search results.
      content:
        application/json:
          schema:
            type: object
            properties:
              results: { type: array, items: { $ref: "#/components/schemas/SearchResult" } }
              total: { type: integer }
              offset: { type: integer }
              limit: { type: integer }
    Space:
      description: The space.
      content: { application/json: { schema: { $ref: "#/components/schemas/Space" } } }
    SpacePage:
      description: A page of spaces.
      content:
        application/json:
          schema:
            type: object
            properties:
              data: { type: array, items: { $ref: "#/components/schemas/Space" } }
              meta: { $ref: "#/components/schemas/PageMeta" }
    Stats:
      description: The stats.
      content: { application/json: { schema: { $ref: "#/components/schemas/Stats" } } }
    Webhook:
      description: The webhook.
      content: { application/json: { schema: { $ref: "#/components/schemas/Webhook" } } }
    WebhookList:
      description: All webhooks.
      content:
        application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Webhook" } } }
  schemas:
    MemberRef:
      type: object
      properties:
        id: { type: integer }
        name: { type: string }
    SpaceRef:
      type: object
      properties:
        id: { type: integer }
        name: { type: string }
    PostRef:
      type: object
      properties:
        id: { type: integer }
        title: { type: string }
    EventRef:
      type: object
      properties:
        id: { type: integer }
        title: { type: string }
    CommunityFields:
      type: object
      properties:
        name: { type: string, minLength: 1, examples: [Lantern] }
        tagline: { type: string }
        signups_open: { type: boolean, description: Whether anyone may create an account. }
    Community:
      allOf:
        - type: object
          properties:
            id: { type: integer }
            created_at: { type: string, format: date-time }
        - $ref: "#/components/schemas/CommunityFields"
    Stats:
      type: object
      properties:
        members: { type: integer }
        posts: { type: integer }
        comments: { type: integer }
        events: { type: integer }
    SpaceFields:
      type: object
      properties:
        name: { type: string, minLength: 1, examples: [Go] }
        slug: { type: string, pattern: "^[a-z0-9-]+$", examples: [go] }
        description: { type: string }
        visibility: { type: string, enum: [public, private] }
    Space:
      allOf:
        - type: object
          properties:
            id: { type: integer }
            archived: { type: boolean, description: An archived space takes no new posts. }
            member_count: { type: integer }
            post_count: { type: integer }
            created_at: { type: string, format: date-time }
        - $ref: "#/components/schemas/SpaceFields"
    Membership:
      type: object
      properties:
        space: { $ref: "#/components/schemas/SpaceRef" }
        member: { $ref: "#/components/schemas/MemberRef" }
        role: { type: string, enum: [member, moderator] }
        joined_at: { type: string, format: date-time }
    Invitation:
      type: object
      properties:
        id: { type: integer }
        space: { $ref: "#/components/schemas/SpaceRef" }
        email: { type: string, format: email }
        note: { type: string }
        status: { type: string, enum: [pending, revoked] }
        sent_at: { type: string, format: date-time }
        created_at: { type: string, format: date-time }
    MemberFields:
      type: object
      properties:
        name: { type: string, minLength: 1, examples: [Alex Marsh] }
        email: { type: string, format: email, examples: [alex.marsh@example.com] }
        headline: { type: string, description: One line about them. }
        accepts_messages: { type: boolean, description: Whether they take direct messages. }
    Member:
      allOf:
        - type: object
          properties:
            id: { type: integer }
            status: { type: string, enum: [active, suspended] }
            suspension_reason: { type: [string, "null"] }
            created_at: { type: string, format: date-time }
        - $ref: "#/components/schemas/MemberFields"
    MemberStats:
      type: object
      properties:
        member: { $ref: "#/components/schemas/MemberRef" }
        posts: { type: integer }
        comments: { type: integer }
        events_attended: { type: integer }
    BadgeFields:
      type: object
      properties:
        name: { type: string, minLength: 1, examples: [Bug hunter] }
        description: { type: string }
    Badge:
      allOf:
        - type: object
          properties:
            id: { type: integer }
            award_count: { type: integer }
            created_at: { type: string, format: date-time }
        - $ref: "#/components/schemas/BadgeFields"
    Award:
      type: object
      properties:
        member: { $ref: "#/components/schemas/MemberRef" }
        badge:
          type: object
          properties:
            id: { type: integer }
            name: { type: string }
        created_at: { type: string, format: date-time }
    PostFields:
      type: object
      properties:
        title: { type: string, minLength: 1, maxLength: 200, examples: [Release notes] }
        body: { type: string, minLength: 1, examples: [Version 2 is out.], description: Markdown. }
    Post:
      allOf:
        - type: object
          properties:
            id: { type: integer }
            space: { $ref: "#/components/schemas/SpaceRef" }
            author: { $ref: "#/components/schemas/MemberRef" }
            status: { type: string, enum: [published, hidden] }
            pinned: { type: boolean }
            locked: { type: boolean, description: A locked post takes no new comments. }
            comment_count: { type: integer }
            reaction_count: { type: integer }
            created_at: { type: string, format: date-time }
        - $ref: "#/components/schemas/PostFields"
    CommentFields:
      type: object
      required: [body]
      properties:
        body: { type: string, minLength: 1, examples: ["Thanks, that worked."], description: Markdown. }
    Comment:
      allOf:
        - type: object
          properties:
            id: { type: integer }
            post: { $ref: "#/components/schemas/PostRef" }
            space: { $ref: "#/components/schemas/SpaceRef" }
            author: { $ref: "#/components/schemas/MemberRef" }
            status: { type: string, enum: [published, hidden] }
            created_at: { type: string, format: date-time }
        - $ref: "#/components/schemas/CommentFields"
    SearchResult:
      type: object
      properties:
        type: { type: string, enum: [post, comment] }
        id: { type: integer, description: The post's or the comment's. }
        title: { type: string, description: Of a post. }
        post: { $ref: "#/components/schemas/PostRef" }
        body: { type: string }
        space: { $ref: "#/components/schemas/SpaceRef" }
        author: { $ref: "#/components/schemas/MemberRef" }
        status: { type: string, enum: [published, hidden] }
        pinned: { type: boolean }
        locked: { type: boolean }
        comment_count: { type: integer }
        reaction_count: { type: integer }
        open_reports:
          type: array
          items:
            type: object
            properties:
              id: { type: integer }
              reason: { type: string }
        created_at: { type: string, format: date-time }
    Reaction:
      type: object
      properties:
        id: { type: integer }
        post: { $ref: "#/components/schemas/PostRef" }
        member: { $ref: "#/components/schemas/MemberRef" }
        emoji: { type: string, enum: [like, thanks, insightful] }
        created_at: { type: string, format: date-time }
    EventFields:
      type: object
      properties:
        title: { type: string, minLength: 1, maxLength: 200, examples: [Intro to testing] }
        kind: { type: string, enum: [workshop, meetup, ama] }
        starts_at: { type: string, format: date-time, examples: ["2031-05-14T17:00:00Z"] }
        capacity: { type: integer, minimum: 1 }
    Event:
      allOf:
        - type: object
          properties:
            id: { type: integer }
            space: { $ref: "#/components/schemas/SpaceRef" }
            status: { type: string, enum: [scheduled, cancelled] }
            upcoming: { type: boolean, description: Whether it is yet to start. }
            registration_count: { type: integer }
            created_at: { type: string, format: date-time }
        - $ref: "#/components/schemas/EventFields"
    Attendee:
      type: object
      properties:
        event: { $ref: "#/components/schemas/EventRef" }
        member: { $ref: "#/components/schemas/MemberRef" }
        status: { type: string, enum: [registered, attended], description: "`attended` once checked in." }
        created_at: { type: string, format: date-time }
    Message:
      type: object
      properties:
        id: { type: integer }
        sender: { $ref: "#/components/schemas/MemberRef" }
        recipient: { $ref: "#/components/schemas/MemberRef" }
        body: { type: string }
        created_at: { type: string, format: date-time }
    Report:
      type: object
      properties:
        id: { type: integer }
        post: { $ref: "#/components/schemas/PostRef" }
        comment:
          type: object
          properties:
            id: { type: integer }
        reporter: { $ref: "#/components/schemas/MemberRef" }
        reason: { type: string, enum: [spam, abuse, off_topic] }
        status: { type: string, enum: [open, resolved, dismissed] }
        created_at: { type: string, format: date-time }
    LogEntry:
      type: object
      properties:
        id: { type: integer }
        action: { type: string, description: "What was done, such as `hide post`." }
        subject: { type: integer, description: The ID of what it was done to. }
        reason: { type: string }
        moderator: { $ref: "#/components/schemas/MemberRef" }
        created_at: { type: string, format: date-time }
    WebhookFields:
      type: object
      properties:
        url:
          type: string
          format: uri
          examples: [https://hooks.example.com/community]
          description: Where to POST.
        topics:
          type: array
          items: { type: string, enum: [post.created, comment.created, member.joined, report.created] }
          minItems: 1
        space_id: { type: integer, description: Only changes in this space. }
        active: { type: boolean, description: False pauses it. }
    Webhook:
      type: object
      properties:
        id: { type: integer }
        url: { type: string, format: uri }
        topics:
          type: array
          items: { type: string, enum: [post.created, comment.created, member.joined, report.created] }
        space: { $ref: "#/components/schemas/SpaceRef" }
        active: { type: boolean }
        created_at: { type: string, format: date-time }
    Delivery:
      type: object
      properties:
        id: { type: integer }
        webhook:
          type: object
          properties:
            id: { type: integer }
        topic: { type: string }
        status: { type: string, enum: [queued, delivered, failed] }
        created_at: { type: string, format: date-time }
    Export:
      type: object
      properties:
        id: { type: integer }
        dataset: { type: string, enum: [members, posts, comments, events] }
        space: { $ref: "#/components/schemas/SpaceRef" }
        format: { type: string, enum: [csv, json] }
        status: { type: string, enum: [queued, running, ready] }
        row_count: { type: integer }
        created_at: { type: string, format: date-time }
    PageMeta:
      type: object
      properties:
        page: { type: integer }
        per_page: { type: integer }
        total: { type: integer }
    Error:
      type: object
      properties:
        error:
          type: object
          properties:
            code: { type: string }
            message: { type: string }
