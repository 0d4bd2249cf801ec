import { z } from "zod";
import { Plan, Timestamp, text } from "@/lib/base/fields";
import { PageQuery } from "@/lib/base/paging";

export const OperatorFilters = PageQuery.extend({
  q: text(320).trim().optional().describe("An account's id, or part of its name or of a member's email"),
});

export const OperatorChanges = z
  .strictObject({ plan: Plan.optional(), suspended: z.boolean().optional() })
  .meta({ title: "Operator changes" });
export type OperatorChanges = z.output<typeof OperatorChanges>;

export const OperatorAccount = z
  .object({
    id: z.string(),
    name: z.string().nullable(),
    owners: z.array(z.string()).describe("Their email addresses"),
    plan: Plan,
    suspended: z.boolean(),
    requests: z.int().describe("In this UTC month"),
    paidCalls: z.int().describe("In this UTC month"),
    createdAt: Timestamp,
  })
  .meta({ title: "Operator account" });
export type OperatorAccount = z.output<typeof OperatorAccount>;
