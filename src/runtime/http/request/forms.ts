// https://spec.openapis.org/oas/v3.2.0#encoding-object

import type { Serialization } from "../../plan/endpoint.js";
import { isRecord } from "../../text/json.js";
import { Upload } from "../files.js";
import { isJson, parseEssence } from "../media-type.js";
import {
  joinPairs,
  type Pair,
  percentEncode,
  queryPairs,
  stringifyDocument,
  stringifyValue,
  toPairs,
  verbatim,
} from "./styles.js";

/** One property of a form, with how the spec says to write it. */
export interface FormMember extends Serialization {
  name: string;
  value: unknown;
}

interface FormPart {
  name: string;
  content: string | Upload;
  mediaType?: string;
}

const hasStyle = ({ style, explode, allowReserved }: FormMember): boolean =>
  style !== undefined || explode !== undefined || allowReserved !== undefined;

/** Without a style, a list is repeated and an object is JSON. */
function splitIntoParts(member: FormMember): FormPart[] {
  const { name, value } = member;
  const declared = member.mediaType?.includes("*") ? undefined : member.mediaType?.split(",")[0];
  const items = Array.isArray(value) ? value : [value];
  if (items.length > 0 && items.every((item) => item instanceof Upload)) {
    return items.map((content) => ({ name, content, mediaType: content.mediaType }));
  }
  if (declared && isJson(parseEssence(declared))) {
    // Specs often type a JSON part as a string, which then holds the document already.
    const isDocument = typeof value === "string" && /^\s*[{[]/.test(value);
    return [{ name, content: isDocument ? value : stringifyDocument(value, declared), mediaType: declared }];
  }
  if (hasStyle(member)) {
    return toPairs({ ...member, mediaType: undefined }, value, verbatim).map(([name, content]) => ({
      name,
      content,
    }));
  }
  return items.map((item) => ({
    name,
    content: stringifyValue(item),
    mediaType: isRecord(item) || Array.isArray(item) ? "application/json" : declared,
  }));
}

export function formPairs(members: FormMember[]): Pair[] {
  return members.flatMap((member): Pair[] => {
    if (member.value === null || hasStyle(member)) {
      const pairs = queryPairs({ ...member, mediaType: undefined }, member.value);
      // A form has no null and no empty list; APIs take an empty value for "clear this".
      return pairs.length > 0 ? pairs : [[percentEncode(member.name), ""]];
    }
    return splitIntoParts(member).map(({ name, content }) => [
      percentEncode(name),
      percentEncode(stringifyValue(content)),
    ]);
  });
}

export const encodeForm = (members: FormMember[]): Buffer => Buffer.from(joinPairs(formPairs(members)));

/** Escapes a name as browsers do: https://html.spec.whatwg.org/#multipart-form-data */
const quoted = (text: string): string => `"${text.replace(/["\r\n\\]/g, percentEncode)}"`;

/** `FormData` is not used, because it rewrites line endings and cannot give a plain part a media type. */
export function encodeMultipart(members: FormMember[], boundary: string): Buffer {
  const chunks = members.flatMap(splitIntoParts).flatMap(({ name, content, mediaType }) => {
    const isFile = content instanceof Upload;
    const head = [
      `--${boundary}`,
      `Content-Disposition: form-data; name=${quoted(name)}${isFile ? `; filename=${quoted(content.name)}` : ""}`,
      ...(mediaType ? [`Content-Type: ${mediaType.replace(/[\r\n]/g, "")}`] : []),
    ];
    return [`${head.join("\r\n")}\r\n\r\n`, isFile ? content.bytes : content, "\r\n"];
  });
  return Buffer.concat(
    [...chunks, `--${boundary}--\r\n`].map((chunk) =>
      typeof chunk === "string" ? Buffer.from(chunk) : chunk,
    ),
  );
}
