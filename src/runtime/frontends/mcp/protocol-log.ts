import type { Observer } from "../../telemetry/observer.js";

/** The SDK's errors go on to quote the message, whose values are logged only on request. */
export function protocolLog(observer: Observer): (error: Error) => void {
  return ({ name, message }) => {
    const reason = observer.logValues ? message : message.split(/[[{]/)[0] || name;
    observer.log("warn", "A protocol message was not served.", { reason });
  };
}
