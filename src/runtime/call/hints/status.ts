import type { Hint } from "../../failure.js";
import type { Endpoint } from "../../plan/endpoint.js";
import { findMap } from "../../text/collections.js";
import { isRecord } from "../../text/json.js";
import type { Exchange } from "../context/exchange.js";
import { hintSameCall, type Invocation } from "../context/invocation.js";
import { findReference } from "./fill.js";
import { hintLinks, hintLocation } from "./linked.js";
import { type Origin, offerFor } from "./offer.js";
import { findRelated } from "./related.js";
import { findSubjects, type Subject } from "./subjects.js";
import { getTargets, toPlace } from "./targets.js";

const WHY = "See whether it has finished.";
const JOB = /\b(job|task|operation|status|progress|queue|execution|batch)$/;

const tellsStatus = ({ path }: Endpoint): boolean => /\/(status|progress)$/.test(path);

/** After a 202, the call that tells how the work is going. There is none where the API gives nothing to poll. */
export async function hintStatus(call: Invocation, source: Exchange): Promise<Hint | undefined> {
  const origin = { source, targets: await getTargets(call) };
  return (
    hintLocation(origin.targets, source.response, WHY) ??
    hintLinks(origin.targets, source, "accepted")[0] ??
    findMap(listJobs(origin, source), (job) => pollJob(origin, job)) ??
    (call.route.risk === "read" ? hintSameCall(call, "Ask again shortly.") : undefined)
  );
}

/** What in a response may stand for the work: a job that it names, the resource that it is, or the API's one kind of job. */
function listJobs({ targets }: Origin, source: Exchange): Subject[] {
  const { data } = source.response;
  if (!isRecord(data)) return [];
  const kinds = [...new Set(targets.all().map(({ resource }) => resource))].filter(
    (resource) => JOB.test(resource) && findRelated(targets, resource).reads.length > 0,
  );
  const named = kinds.flatMap((resource) => {
    const record = findReference(data, resource);
    return record ? [{ resource, record, count: 1 }] : [];
  });
  const returned = findSubjects(source).filter(({ record }) => Object.keys(record).length > 0);
  const isItself = returned.length === 0 && kinds.length === 1 && (data.status ?? data.state) !== undefined;
  return [
    ...named,
    ...returned,
    ...(isItself ? kinds.map((resource) => ({ resource, record: data, count: 1 })) : []),
  ];
}

function pollJob(origin: Origin, job: Subject): Hint | undefined {
  const { reads } = findRelated(origin.targets, job.resource);
  const statuses = reads.flatMap(({ path }) => origin.targets.below(toPlace(path))).filter(tellsStatus);
  const { resource, record } = job;
  // A response that is the finished resource, as a fork's may be, is no work to wait for.
  const isUnderWay =
    JOB.test(resource) || Object.keys(record).length <= 3 || "status" in record || "state" in record;
  return findMap([...statuses, ...(isUnderWay ? reads : [])], (read) => offerFor(origin, job, read, WHY));
}
