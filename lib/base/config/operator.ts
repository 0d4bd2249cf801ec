import { z } from "zod";

const addresses = z
  .string()
  .transform((value): string[] => value.toLowerCase().match(/[^\s,;]+/g) ?? [])
  .pipe(z.array(z.string().regex(/^[^@*<>"]+@[^@*<>"]+$/, "must list whole email addresses, not domains")));

export const OperatorSettings = z.object({
  OPERATOR_EMAILS: addresses.default([]),
  METRICS_TOKEN: z
    .string()
    .regex(/^[!-~]+$/, "must be ASCII with no spaces, since it is sent in a header")
    .optional(),
});

export interface OperatorConfig {
  /** In lower case. */
  operatorEmails: string[];
  metricsToken?: string;
}

export function readOperator(settings: z.output<typeof OperatorSettings>): OperatorConfig {
  return { operatorEmails: settings.OPERATOR_EMAILS, metricsToken: settings.METRICS_TOKEN };
}
