ALTER TABLE "accounts"
    ADD COLUMN "chosen_name" TEXT,
    ADD COLUMN "retention_days" INTEGER,
    ADD COLUMN "live_kept_from" TIMESTAMPTZ(3),
    ADD COLUMN "test_kept_from" TIMESTAMPTZ(3),
    ADD COLUMN "deleted_at" TIMESTAMPTZ(3);

ALTER TABLE "avatars"
    ADD COLUMN "monthly_budget" INTEGER,
    ADD COLUMN "visitor_daily_limit" INTEGER,
    ADD COLUMN "visitors_per_address" INTEGER NOT NULL DEFAULT 1;

CREATE TABLE "budget_usage" (
    "account_id" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "period" TEXT NOT NULL,
    "used" INTEGER NOT NULL,

    CONSTRAINT "budget_usage_pkey" PRIMARY KEY ("account_id","subject","period")
);
CREATE INDEX "budget_usage_period_idx" ON "budget_usage"("period");
ALTER TABLE "budget_usage" ADD CONSTRAINT "budget_usage_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "accounts"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CREATE TABLE "budget_alerts" (
    "account_id" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "month" TEXT NOT NULL,
    "type" TEXT NOT NULL,

    CONSTRAINT "budget_alerts_pkey" PRIMARY KEY ("account_id","subject","month","type")
);
ALTER TABLE "budget_alerts" ADD CONSTRAINT "budget_alerts_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "accounts"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "conversations" ADD COLUMN "token_key_id" TEXT, ADD COLUMN "visitor_hash" TEXT;
UPDATE "conversations" c SET "token_key_id" = t."key_id"
FROM "client_tokens" t WHERE t."id" = c."started_by" AND t."key_id" IS NOT NULL;
CREATE INDEX "conversations_account_id_environment_avatar_id_position_idx" ON "conversations"("account_id", "environment", "avatar_id", "position");
CREATE INDEX "conversations_account_id_environment_created_at_idx" ON "conversations"("account_id", "environment", "created_at");

ALTER TABLE "idempotent_calls" ADD COLUMN "holder" TEXT;
UPDATE "idempotent_calls" SET "holder" = 'owner' WHERE length("body") > 65536;
CREATE INDEX "idempotent_calls_account_id_idx" ON "idempotent_calls"("account_id") WHERE (holder IS NOT NULL);

-- Each row of the log gets its key's environment as its source.
DROP INDEX "request_logs_account_id_id_idx", "request_logs_account_id_status_id_idx", "request_logs_key_id_id_idx";
ALTER TABLE "request_logs"
    DROP CONSTRAINT "request_logs_key_id_fkey",
    ADD COLUMN "source" TEXT NOT NULL DEFAULT 'live',
    ADD COLUMN "avatar_id" TEXT,
    ALTER COLUMN "key_id" DROP NOT NULL;
UPDATE "request_logs" r SET "source" = 'test' FROM "api_keys" k WHERE k."id" = r."key_id" AND k."environment" = 'test';
ALTER TABLE "request_logs" ALTER COLUMN "source" DROP DEFAULT;
CREATE INDEX "request_logs_account_id_source_id_idx" ON "request_logs"("account_id", "source", "id");
CREATE INDEX "request_logs_failed_idx" ON "request_logs"("account_id", "source", "id") WHERE (status >= 400);
CREATE INDEX "request_logs_key_id_id_idx" ON "request_logs"("key_id", "id") WHERE (key_id IS NOT NULL);
CREATE INDEX "request_logs_avatar_id_source_id_idx" ON "request_logs"("avatar_id", "source", "id") WHERE (avatar_id IS NOT NULL);

-- The counts of keys stay, and are summed for their accounts.
ALTER TABLE "usage_counts" DROP CONSTRAINT "usage_counts_key_id_fkey";
ALTER TABLE "usage_counts" RENAME COLUMN "key_id" TO "subject";
ALTER TABLE "usage_counts" ADD COLUMN "account_id" TEXT, ADD COLUMN "paid_calls" INTEGER NOT NULL DEFAULT 0;
UPDATE "usage_counts" u SET "account_id" = k."account_id" FROM "api_keys" k WHERE k."id" = u."subject";
ALTER TABLE "usage_counts" ALTER COLUMN "account_id" SET NOT NULL;
CREATE INDEX "usage_counts_account_id_hour_idx" ON "usage_counts"("account_id", "hour");

CREATE TABLE "usage_days" (
    "account_id" TEXT NOT NULL,
    "day" TIMESTAMPTZ(3) NOT NULL,
    "subject" TEXT NOT NULL,
    "count" INTEGER NOT NULL,
    "paid_calls" INTEGER NOT NULL,

    CONSTRAINT "usage_days_pkey" PRIMARY KEY ("account_id","day","subject")
);
CREATE INDEX "usage_days_day_idx" ON "usage_days"("day");

CREATE TABLE "usage_months" (
    "account_id" TEXT NOT NULL,
    "month" TEXT NOT NULL,
    "count" BIGINT NOT NULL,

    CONSTRAINT "usage_months_pkey" PRIMARY KEY ("account_id","month")
);
CREATE INDEX "usage_months_month_idx" ON "usage_months"("month");

INSERT INTO "usage_days" ("account_id", "day", "subject", "count", "paid_calls")
SELECT "account_id", date_trunc('day', "hour", 'UTC'), "subject", sum("count"), 0 FROM "usage_counts" GROUP BY 1, 2, 3;

INSERT INTO "usage_months" ("account_id", "month", "count")
SELECT "account_id", to_char("hour" AT TIME ZONE 'UTC', 'YYYY-MM'), sum("count") FROM "usage_counts" GROUP BY 1, 2;

INSERT INTO "usage_counts" ("subject", "account_id", "hour", "endpoint", "status", "count")
SELECT k."account_id" || '/' || k."environment", k."account_id", u."hour", u."endpoint", u."status", sum(u."count")
FROM "usage_counts" u JOIN "api_keys" k ON k."id" = u."subject" GROUP BY 1, 2, 3, 4, 5;
