import type { Answer } from "../../http/client.js";
import type { Endpoint, Values } from "../../plan/endpoint.js";

export interface Sent {
  endpoint: Endpoint;
  values: Values;
}

export interface Exchange extends Sent {
  answer: Answer;
}
