import type { Observer } from "../../telemetry/observer.js";

/** The SDK's errors quote the protocol message. That part is cut unless the operator asked to log values. */
export function protocolLog(observer: Observer): (error: Error) => void {
  return ({ name, message }) => {
    const reason = observer.logValues ? message : message.split(/[[{]/)[0] || name;
    observer.log("warn", "A protocol message was not served.", { reason });
  };
}
