CREATE TYPE "member_role" AS ENUM ('viewer', 'developer', 'owner');
ALTER TYPE "key_kind" ADD VALUE 'management';

CREATE TABLE "users" (
    "id" TEXT NOT NULL,
    "firebase_uid" TEXT NOT NULL,
    "email" TEXT,
    "name" TEXT,
    "own_account_id" TEXT,
    "signed_out_at" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "users_pkey" PRIMARY KEY ("id")
);
CREATE UNIQUE INDEX "users_firebase_uid_key" ON "users"("firebase_uid");
CREATE UNIQUE INDEX "users_own_account_id_key" ON "users"("own_account_id");
CREATE INDEX "users_email_idx" ON "users"("email");
ALTER TABLE "users" ADD CONSTRAINT "users_own_account_id_fkey" FOREIGN KEY ("own_account_id") REFERENCES "accounts"("id") ON DELETE SET NULL ON UPDATE CASCADE;

CREATE TABLE "members" (
    "id" TEXT NOT NULL,
    "account_id" TEXT NOT NULL,
    "user_id" TEXT NOT NULL,
    "role" "member_role" NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "members_pkey" PRIMARY KEY ("id")
);
CREATE INDEX "members_account_id_idx" ON "members"("account_id");
CREATE UNIQUE INDEX "members_user_id_account_id_key" ON "members"("user_id", "account_id");
ALTER TABLE "members" ADD CONSTRAINT "members_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "accounts"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "members" ADD CONSTRAINT "members_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CREATE TABLE "invitations" (
    "id" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "account_id" TEXT NOT NULL,
    "inviter_id" TEXT NOT NULL,
    "role" "member_role" NOT NULL,
    "email" TEXT,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "invitations_pkey" PRIMARY KEY ("id")
);
CREATE UNIQUE INDEX "invitations_hash_key" ON "invitations"("hash");
CREATE INDEX "invitations_account_id_id_idx" ON "invitations"("account_id", "id");
CREATE INDEX "invitations_inviter_id_idx" ON "invitations"("inviter_id");
ALTER TABLE "invitations" ADD CONSTRAINT "invitations_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "accounts"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "invitations" ADD CONSTRAINT "invitations_inviter_id_fkey" FOREIGN KEY ("inviter_id") REFERENCES "members"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Each account so far was one person. That person becomes a user, and the account's owner.
INSERT INTO "users" ("id", "firebase_uid", "email", "name", "own_account_id", "signed_out_at", "created_at")
SELECT 'usr_' || substr("id", 6), "firebase_uid", "email", "name", "id", "signed_out_at", "created_at" FROM "accounts";

INSERT INTO "members" ("id", "account_id", "user_id", "role", "created_at")
SELECT 'mem_' || substr("id", 6), "id", 'usr_' || substr("id", 6), 'owner', "created_at" FROM "accounts";

ALTER TABLE "api_keys"
    ADD COLUMN "external_id" TEXT,
    ADD COLUMN "metadata" JSONB NOT NULL DEFAULT '{}',
    ADD COLUMN "rate_per_minute" INTEGER,
    ADD COLUMN "rate_burst" INTEGER,
    ADD COLUMN "monthly_budget" INTEGER,
    ADD COLUMN "ancestor_id" TEXT,
    ADD COLUMN "creator_id" TEXT,
    ADD COLUMN "creator_name" TEXT;
UPDATE "api_keys" k SET "creator_id" = 'mem_' || substr(a."id", 6), "creator_name" = coalesce(a."email", a."firebase_uid")
FROM "accounts" a WHERE a."id" = k."account_id";
CREATE INDEX "api_keys_account_id_external_id_idx" ON "api_keys"("account_id", "external_id") WHERE (external_id IS NOT NULL);

DROP INDEX "accounts_email_idx";
ALTER TABLE "accounts"
    DROP COLUMN "firebase_uid",
    DROP COLUMN "signed_out_at",
    ADD COLUMN "suspended_at" TIMESTAMPTZ(3),
    ADD COLUMN "webhook_events" TEXT[] DEFAULT ARRAY[]::TEXT[];

-- For counting the keys that still work, however many have ended. Prisma's schema cannot describe it.
CREATE INDEX "api_keys_living_idx" ON "api_keys"("account_id", coalesce(least("expires_at", "sunset_at"), 'infinity'))
WHERE "revoked_at" IS NULL;
