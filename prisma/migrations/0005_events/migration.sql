CREATE TYPE webhook_format AS ENUM ('standard', 'slack');
CREATE TYPE delivery_status AS ENUM ('pending', 'succeeded', 'failed');

CREATE TABLE webhooks (
  id text PRIMARY KEY,
  account_id text NOT NULL REFERENCES accounts ON DELETE CASCADE ON UPDATE CASCADE,
  url text NOT NULL,
  format webhook_format NOT NULL DEFAULT 'standard',
  events text[],
  secret text NOT NULL,
  previous_secret text,
  previous_secret_until timestamptz(3),
  enabled boolean NOT NULL DEFAULT true,
  disabled_reason text,
  failing_since timestamptz(3),
  last_failed_at timestamptz(3),
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX webhooks_account_id_id_idx ON webhooks (account_id, id);

CREATE TABLE webhook_deliveries (
  id text PRIMARY KEY,
  webhook_id text NOT NULL,
  event_id text NOT NULL,
  body text NOT NULL,
  status delivery_status NOT NULL DEFAULT 'pending',
  next_attempt_at timestamptz(3) DEFAULT CURRENT_TIMESTAMP,
  attempts jsonb NOT NULL DEFAULT '[]'
);
CREATE INDEX webhook_deliveries_webhook_id_id_idx ON webhook_deliveries (webhook_id, id);
CREATE INDEX webhook_deliveries_pending_idx ON webhook_deliveries (webhook_id, next_attempt_at, id)
  WHERE next_attempt_at IS NOT NULL;

CREATE TABLE notices (
  id text PRIMARY KEY,
  account_id text NOT NULL REFERENCES accounts ON DELETE CASCADE ON UPDATE CASCADE,
  type text NOT NULL,
  subject_id text NOT NULL,
  message text NOT NULL,
  href text NOT NULL,
  closes_at timestamptz(3),
  mailed_at timestamptz(3),
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX notices_account_id_id_idx ON notices (account_id, id);
CREATE INDEX notices_account_id_type_mailed_at_idx ON notices (account_id, type, mailed_at);
CREATE INDEX notices_subject_id_idx ON notices (subject_id);
CREATE INDEX notices_closes_at_idx ON notices (closes_at);
CREATE INDEX notices_unmailed_idx ON notices (created_at) WHERE mailed_at IS NULL;

CREATE TABLE expiry_warnings (
  key_id text PRIMARY KEY REFERENCES api_keys ON DELETE CASCADE ON UPDATE CASCADE,
  warned_at timestamptz(3) NOT NULL
);
CREATE INDEX api_keys_expiring_idx ON api_keys (expires_at) WHERE expires_at IS NOT NULL AND revoked_at IS NULL;

CREATE TABLE invitation_mails (
  id text PRIMARY KEY,
  account_id text NOT NULL,
  inviter_hash text NOT NULL,
  recipient_hash text NOT NULL
);
CREATE INDEX invitation_mails_account_id_idx ON invitation_mails (account_id);
CREATE INDEX invitation_mails_inviter_hash_idx ON invitation_mails (inviter_hash);

-- Earlier leaks become notices, which are not mailed. A dismissed one stays hidden by its key's own flag.
INSERT INTO notices (id, account_id, type, subject_id, message, href, mailed_at, created_at)
SELECT 'ntc_' || lpad(to_hex((extract(epoch FROM revoked_at) * 1000)::bigint), 12, '0')
         || right(replace(gen_random_uuid()::text, '-', ''), 20),
       account_id, 'key.leaked', id,
       format('The key "%s" (%s) was revoked because %s.', name, preview,
              CASE leak_source WHEN 'github' THEN 'GitHub found it in public' ELSE 'someone reported it as leaked' END),
       '/settings/api-keys/' || id, revoked_at, revoked_at
FROM api_keys WHERE leak_source IS NOT NULL AND revoked_at IS NOT NULL;
