import { randomBytes } from "node:crypto";
import { singleton } from "@/lib/base/singleton";

/**
 * Next.js hides the socket from route handlers, so its peer travels in a header. The name is a
 * secret of this process, so a client cannot send it, even on hosts where nothing overwrites it.
 */
export const peerHeader = singleton("peerHeader", () => `x-peer-${randomBytes(12).toString("hex")}`);
