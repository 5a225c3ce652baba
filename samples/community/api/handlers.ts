import { ApiError, type Call, type Fields, type Handlers } from "../../support/handler.js";
import { daysAgo } from "../../support/table.js";
import { type Database, ME } from "./database.js";
import { byCursor, byLastId, byLink, byOffset, byPage, whole } from "./paging.js";
import { queryHandlers } from "./queries.js";
import { seed } from "./seed.js";
import { Verbs } from "./verbs.js";

/** A handler for each operation in openapi.yaml. */
export function communityHandlers(database: Database): Handlers {
  const to = new Verbs(database);
  const { tables } = database;

  function newPost({ path }: Call): Fields {
    const { archived, name } = tables.space.get(path.space_id);
    if (archived) throw new ApiError(409, "space_archived", `${name} is archived.`);
    return { author_id: ME };
  }

  function newComment({ path }: Call): Fields {
    const { locked, space_id } = tables.post.get(path.post_id);
    if (locked) throw new ApiError(409, "post_locked", "The post is locked.");
    return { author_id: ME, space_id };
  }

  function newMessage({ body }: Call): Fields {
    const { accepts_messages, name } = tables.member.get(body.recipient_id);
    if (!accepts_messages) throw new ApiError(403, "messages_off", `${name} has turned messages off.`);
    return { sender_id: ME };
  }

  return {
    ...queryHandlers(to),
    getCommunity: to.get("community"),
    updateCommunity: to.update("community"),
    resetSandbox: () => seed(database),

    listSpaces: to.list("space", byPage),
    createSpace: to.create("space"),
    getSpace: to.get("space"),
    updateSpace: to.update("space"),
    deleteSpace: to.remove("space"),
    archiveSpace: to.update("space", { archived: true }),
    reopenSpace: to.update("space", { archived: false }),

    listSpaceMembers: to.list("membership", byPage),
    addSpaceMember: to.create("membership", () => ({ joined_at: daysAgo(0) })),
    getSpaceMember: to.get("membership"),
    updateSpaceMember: to.update("membership"),
    removeSpaceMember: to.remove("membership"),
    listModerators: to.list("membership", whole, { role: "moderator" }),
    listInvitations: to.list("invitation", byPage),
    inviteMember: to.create("invitation", () => ({ sent_at: daysAgo(0) })),
    getInvitation: to.get("invitation"),
    resendInvitation: to.update("invitation", () => ({ sent_at: daysAgo(0) })),
    revokeInvitation: to.update("invitation", { status: "revoked" }),

    listMembers: to.list("member", byPage),
    createMember: to.create("member"),
    findMemberByEmail: to.get("member"),
    getMember: to.get("member"),
    updateMember: to.update("member"),
    deleteMember: to.remove("member"),
    listMemberSpaces: to.list("membership", whole),
    listMemberEvents: to.list("attendee", byLink),

    listBadges: to.list("badge", whole),
    createBadge: to.create("badge"),
    getBadge: to.get("badge"),
    updateBadge: to.update("badge"),
    deleteBadge: to.remove("badge"),
    listMemberBadges: to.list("award", whole),
    awardBadge: to.create("award"),
    revokeBadge: to.remove("award"),

    listPosts: to.list("post", byCursor),
    createPost: to.once(to.create("post", newPost)),
    getPost: to.get("post"),
    updatePost: to.update("post"),
    deletePost: to.remove("post"),
    listReactions: to.list("reaction", whole),
    addReaction: to.create("reaction", { member_id: ME }),
    removeReaction: to.remove("reaction"),

    listSpaceComments: to.list("comment", byLink),
    listPostComments: to.list("comment", byLink),
    createComment: to.once(to.create("comment", newComment)),
    getComment: to.get("comment"),
    updateComment: to.update("comment"),
    deleteComment: to.remove("comment"),

    listSpaceEvents: to.list("event", byOffset),
    createEvent: to.create("event"),
    getEvent: to.get("event"),
    updateEvent: to.update("event"),
    cancelEvent: to.update("event", { status: "cancelled" }),
    listAttendees: to.list("attendee", byLink),
    registerAttendee: to.create("attendee"),
    removeAttendee: to.remove("attendee"),
    checkInAttendee: to.update("attendee", { status: "attended" }),

    listMessages: to.list("message", byLastId),
    sendMessage: to.once(to.create("message", newMessage)),
    getMessage: to.get("message"),
    deleteMessage: to.remove("message"),

    hidePost: to.moderate("hide", "post", { status: "hidden" }),
    restorePost: to.moderate("restore", "post", { status: "published" }),
    pinPost: to.moderate("pin", "post", { pinned: true }),
    unpinPost: to.moderate("unpin", "post", { pinned: false }),
    lockPost: to.moderate("lock", "post", { locked: true }),
    unlockPost: to.moderate("unlock", "post", { locked: false }),
    hideComment: to.moderate("hide", "comment", { status: "hidden" }),
    restoreComment: to.moderate("restore", "comment", { status: "published" }),
    suspendMember: to.moderate("suspend", "member", ({ body }) => ({
      status: "suspended",
      suspension_reason: body.reason,
    })),
    reinstateMember: to.moderate("reinstate", "member", { status: "active", suspension_reason: null }),
    listReports: to.list("report", byPage),
    createReport: to.create("report", { reporter_id: ME }),
    getReport: to.get("report"),
    resolveReport: to.moderate("resolve", "report", { status: "resolved" }),
    dismissReport: to.moderate("dismiss", "report", { status: "dismissed" }),
    listModerationLog: to.list("log", byLastId),

    listWebhooks: to.list("webhook", whole),
    createWebhook: to.create("webhook"),
    getWebhook: to.get("webhook"),
    updateWebhook: to.update("webhook"),
    deleteWebhook: to.remove("webhook"),
    pingWebhook: to.create("delivery", { topic: "ping" }),
    listDeliveries: to.list("delivery", byLastId),

    listExports: to.list("export", byPage),
    deleteExport: to.remove("export"),
  };
}
