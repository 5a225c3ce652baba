// Many APIs answer 200 to everything, and give the real result as `{ "code": 1001, "msg": "…", "data": null }`.

import { isRecord } from "../../text/json.js";

export interface ResultCode {
  code: string;
  message: string;
  /** The top-level keys that hold the code and the message. */
  keys: string[];
}

export const CODE_KEY =
  /^((err|error|ret|return|result|res|resp|response|rsp|status|biz)[_-]?)?(code|cd)$|^(errno|ret|rc|c[oó]digo|codice)$/i;
const MESSAGE_KEY =
  /(msg|message|mensaje|mensagem|messaggio|meldung|nachricht)$|^(info|reason|error)$|^(err|error|ret|result|resp|status)_?(desc|info|text)/i;
/** Some APIs put the code one level down, as in `meta.code` or `header.resultCode`. */
const HEADER_KEY = /^(meta|head(er)?|status|base_?resp(onse)?|response_?(header|status))$/i;

/** Finds the code and the message with which a body reports on the request itself. */
export function findResultCode(body: Record<string, unknown>): ResultCode | undefined {
  const keys = Object.keys(body);
  const codeKey =
    keys.find((key) => CODE_KEY.test(key) && isScalar(body[key])) ??
    // A `status` in words is the state of a resource as often as not, and is judged apart.
    keys.find((key) => /^status$/i.test(key) && isScalar(body[key]) && /^-?\d+$/.test(String(body[key])));
  if (codeKey) {
    const messageKey = keys.find((key) => MESSAGE_KEY.test(key) && typeof body[key] === "string") ?? "";
    return {
      code: String(body[codeKey]),
      message: String(body[messageKey] ?? ""),
      keys: [codeKey, messageKey],
    };
  }
  for (const key of keys) {
    const header = body[key];
    const found = isRecord(header) && HEADER_KEY.test(key) ? findResultCode(header) : undefined;
    if (found) return { ...found, keys: [key] };
  }
  return undefined;
}

const isScalar = (value: unknown): boolean =>
  typeof value === "number" || (typeof value === "string" && value !== "");

/** `unsure` is for 1, 100, 10000 and the like, which mean success to some APIs and failure to others. */
export function classifyCode(code: string): "success" | "zero" | "error" | "unsure" | "other" {
  if (/^[A-Z]{0,2}0+$/i.test(code)) return "zero";
  if (/^(2\d\d|ok|s|y|succe\w*)$/i.test(code)) return "success";
  if (/^([45]\d\d|-\d+)$|^e(rr)?[_-]?\d{3,}$|error|fail|invalid|denied|not_?found|unauth/i.test(code))
    return "error";
  return /^(10*|20{3,})$/.test(code) ? "unsure" : "other";
}

const FAILURE_WORDS =
  /fail|(?<!\b(no|without) )error|invalid|denied|unable|unsuccessful|\b(not|cannot)\b|fehl|nicht|[ée]chec|erreur|\berro\b|fall[oói]|inv[aá]lid|gagal|hata|ошибк|не ?уда|неверн|失[败敗]|错误|錯誤|异常|无效|不[存能足正成]|未能|エラー|できま|실패|오류|lỗi|thất bại/i;
const SUCCESS_WORDS =
  /\b(ok|okay|done|normal|sent|created|added|saved|updated|deleted|removed|accepted|queued|completed?)\b|succe|succès|réussi|suces|[ée]xito|correctamente|erfolg|gelukt|sukces|berhasil|sukses|başarılı|успе[шх]|成功|完成|正常|完了|성공|정상|thành công|สำเร็จ|نجاح/i;

/** What a message says of the outcome, in the languages that we can tell it in. The code decides in the rest. */
export function classifyMessage(message: string): "success" | "failure" | undefined {
  if (FAILURE_WORDS.test(message)) return "failure";
  return SUCCESS_WORDS.test(message) && !/already|已经?存在/i.test(message) ? "success" : undefined;
}
