import { spawn } from "node:child_process";

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ["open"],
  // `start` would need a shell, which reads the `&` in a URL.
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

/** Opens a page with the program in `BROWSER`, or with the system's. The URL is also printed, so a failure is ignored. */
export function openBrowser(url: URL): void {
  if (!/^https?:$/.test(url.protocol)) return;
  const [command = "xdg-open", ...args] = process.env.BROWSER
    ? [process.env.BROWSER]
    : (OPENERS[process.platform] ?? []);
  spawn(command, [...args, url.href], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
}
