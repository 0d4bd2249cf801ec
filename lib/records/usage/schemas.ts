import { z } from "zod";
import { Timestamp, text } from "@/lib/base/fields";
import { PageQuery } from "@/lib/base/paging";

export const UsageRange = z.enum(["24h", "7d", "30d"]);
export type UsageRange = z.output<typeof UsageRange>;

export const Usage = z
  .object({
    total: z.int(),
    series: z.array(z.object({ time: Timestamp, succeeded: z.int(), failed: z.int(), rateLimited: z.int() })),
    byEndpoint: z.array(z.object({ endpoint: z.string(), count: z.int() })),
    byStatus: z.array(z.object({ status: z.int(), count: z.int() })),
  })
  .meta({ title: "Usage" });
export type Usage = z.output<typeof Usage>;

export const RequestFilters = PageQuery.extend({
  keyId: text(64).optional(),
  requestId: text(64).trim().optional(),
  status: z
    .string()
    .regex(/^[2-5](\d\d|xx)$/, "Must be a status such as 401, or a class such as 4xx")
    .optional(),
});

export const LoggedRequest = z
  .object({
    id: z.string(),
    requestId: z.string().describe("The same as `id`: the request's X-Request-Id"),
    keyId: z.string(),
    keyName: z.string(),
    endpoint: z.string(),
    status: z.int(),
    errorCode: z.string().nullable(),
    reason: z.string().nullable().describe("The true reason for a refusal"),
    address: z.string(),
    origin: z.string().nullable(),
    userAgent: z.string().nullable(),
    durationMs: z.int(),
    createdAt: Timestamp,
  })
  .meta({ title: "Request" });
export type LoggedRequest = z.output<typeof LoggedRequest>;
