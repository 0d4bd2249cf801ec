import type { Transporter } from "nodemailer";
import { config } from "@/lib/base/config/config";
import type { MailSettings } from "@/lib/base/config/events";
import { log } from "@/lib/base/telemetry/log";
import { SECOND } from "@/lib/base/time";

export interface Mail {
  to: string[];
  /** Our own words alone. */
  subject: string;
  text: string;
}

export async function openTransport({ url }: MailSettings): Promise<Transporter> {
  const { createTransport } = await import("nodemailer");
  return createTransport({
    url,
    connectionTimeout: 10 * SECOND,
    greetingTimeout: 10 * SECOND,
    socketTimeout: 30 * SECOND,
  });
}

/** A refused sender or password is the operator's to mend, and the mail waits for that. */
function isRefusedForGood({ command = "", responseCode = 0 }): boolean {
  return responseCode >= 500 && ["RCPT TO", "DATA"].includes(command);
}

/** Throws if it is worth trying again. */
export async function sendMail({ to, subject, text }: Mail): Promise<void> {
  const { mail } = config();
  if (!mail) throw new Error("SMTP_URL and MAIL_FROM must be set wherever jobs are run");
  const transport = await openTransport(mail);
  await transport
    .sendMail({
      from: mail.from,
      // As objects, so that no address is parsed as a list of them.
      to: to.map((address) => ({ name: "", address })),
      subject,
      text,
      headers: { "Auto-Submitted": "auto-generated" },
    })
    .catch((error) => {
      if (!isRefusedForGood(error)) throw error;
      log().warn({ err: error }, "The mail server refused a mail for good");
    })
    .finally(() => transport.close());
}
