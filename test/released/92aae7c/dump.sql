-- migration 0001_initial 37e938678a22721e37c0ed50dfdbe5d711cee065a49a371a8248b86d3c18b289
CREATE TABLE _prisma_migrations (id character varying(36), checksum character varying(64), finished_at timestamp with time zone, migration_name character varying(255), logs text, rolled_back_at timestamp with time zone, started_at timestamp with time zone DEFAULT now(), applied_steps_count integer DEFAULT 0, PRIMARY KEY (id));
SET session_replication_role = replica;

INSERT INTO _prisma_migrations (id, checksum, finished_at, migration_name, logs, rolled_back_at, started_at, applied_steps_count) VALUES
('5cf5445a-d357-4004-bfa9-dca0b6c723a7', '37e938678a22721e37c0ed50dfdbe5d711cee065a49a371a8248b86d3c18b289', '2026-12-20 20:37:22.776914+00', '0001_initial', NULL, NULL, '2026-12-20 20:37:22.776914+00', '1');

INSERT INTO accounts (id, firebase_uid, email, name, plan, signed_out_at, created_at) VALUES
('acct_01a2952c6573770fbb5d9298ff3afe19', 'owner', 'owner@example.com', 'The owner', 'pro', NULL, '2026-12-20 20:37:24.473+00'),
('acct_01a2952c6fc57345bc188ae2ec98d412', 'signed-out', 'signed-out@example.com', NULL, 'free', '2026-12-20 20:37:28+00', '2026-12-20 20:37:27.11+00');

INSERT INTO api_keys (id, account_id, name, environment, kind, hash, preview, scopes, allowed_origins, allowed_ips, expires_at, paused_at, revoked_at, successor_id, sunset_at, leak_source, leak_url, leak_dismissed, created_at) VALUES
('key_01a2952c66fb71b78273bb3a31d831d8', 'acct_01a2952c6573770fbb5d9298ff3afe19', E'Zoë''s "production" \\ 鍵 🔑', 'live', 'secret', '65270ac14b053bc456f34c7397ad82f687f01d2f660cf34ac315f743479666d6', 'av_live_...qTiC', '{conversations:read,conversations:write,messages:write,avatars:read,tts:write}', '{}', '{}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', '2026-12-20 20:37:24.87+00'),
('key_01a2952c677071588959021406a17a2f', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'Sandbox', 'test', 'secret', '43f7bd234bf81b47dbb17e094559e021d79bc7dc8edb59d34e0e14ea7875c316', 'av_test_...1cpB', '{conversations:read,conversations:write,messages:write,avatars:read,tts:write}', '{}', '{}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', '2026-12-20 20:37:24.983+00'),
('key_01a2952c67ad731cb6f84aa544d2fde4', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'Shop', 'test', 'browser', '195a776fb28bf5f974e6dd96ba55ea5e19ca8a7923d2fa91b39e79da810d96d6', 'av_test_...hymj', '{conversations:read,conversations:write,messages:write,avatars:read,tts:write}', '{https://shop.example.com,https://*.example.org}', '{}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', '2026-12-20 20:37:25.039+00'),
('key_01a2952c67e075fdb67a6b480af1680e', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'Office', 'test', 'secret', '18916822dd764f28709b64e4d5b30b20fe7ba6dda66dc854b4bcc9b56e5257b9', 'av_test_...t7t1', '{avatars:read}', '{}', '{10.1.0.0/16}', '2027-01-19 20:37:24.782+00', NULL, NULL, NULL, NULL, NULL, NULL, 'false', '2026-12-20 20:37:25.09+00'),
('key_01a2952c680872adb8331446073a5d23', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'Expired', 'test', 'secret', 'aa07059edb9ef9b8960f81a87887cbbeb74d8f94fbebf5a7852cda93f475533d', 'av_test_...hasE', '{conversations:read,conversations:write,messages:write,avatars:read,tts:write}', '{}', '{}', '2026-12-20 20:37:28.112+00', NULL, NULL, NULL, NULL, NULL, NULL, 'false', '2026-12-20 20:37:25.13+00'),
('key_01a2952c684377d1bd6e53ed2c44d0e5', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'Paused', 'test', 'secret', 'cf6f927bcc0001c96aaef2946575401f417e9202ab7d1db4a8b6049c21e18c46', 'av_test_...5l7H', '{conversations:read,conversations:write,messages:write,avatars:read,tts:write}', '{}', '{}', NULL, '2026-12-20 20:37:25.577+00', NULL, NULL, NULL, NULL, NULL, 'false', '2026-12-20 20:37:25.187+00'),
('key_01a2952c68937783aad038f5e41ae15c', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'revoked', 'test', 'secret', '361cc0f8d258179825d335d0e91724690b802759e83e48179033d5d6b0404fa3', 'av_test_...OIU1', '{conversations:read,conversations:write,messages:write,avatars:read,tts:write}', '{}', '{}', NULL, NULL, '2026-12-20 20:37:25.607+00', NULL, NULL, NULL, NULL, 'false', '2026-12-20 20:37:25.267+00'),
('key_01a2952c68c7776b8e8e1a693cf24138', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'inGrace', 'test', 'secret', '20078046878e5cf44e3db9f30e6de75ded6c911c1f35140f35617bb70e52f13c', 'av_test_...CFEN', '{conversations:read,conversations:write,messages:write,avatars:read,tts:write}', '{}', '{}', NULL, NULL, NULL, 'key_01a2952c6a0b739d9120e8e3ea46f0d1', '2026-12-21 20:37:25.647+00', NULL, NULL, 'false', '2026-12-20 20:37:25.32+00'),
('key_01a2952c68f8721f9e98a50e60cf68b5', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'pastGrace', 'test', 'secret', 'ad99833be1a6a466cddf8a8ae3f8e688ff38f54466c6188bd9fc4068dc9f3546', 'av_test_...BiDr', '{conversations:read,conversations:write,messages:write,avatars:read,tts:write}', '{}', '{}', NULL, NULL, '2026-12-20 20:37:25.707+00', 'key_01a2952c6a4375c5b3ee2d341c49d02a', '2026-12-20 20:37:25.707+00', NULL, NULL, 'false', '2026-12-20 20:37:25.368+00'),
('key_01a2952c69567038b7998352f5cfb629', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'found', 'test', 'secret', '2ed18c1098839f4b9e1d448eb66842d18a427916b9031adf0b9c11a7d618dd0e', 'av_test_...FoIV', '{conversations:read,conversations:write,messages:write,avatars:read,tts:write}', '{}', '{}', NULL, NULL, '2026-12-20 20:37:25.78+00', NULL, NULL, 'finder', NULL, 'true', '2026-12-20 20:37:25.466+00'),
('key_01a2952c699271fd9358b3b8fad11f58', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'scanned', 'test', 'secret', 'd614693eeab5af468146f358f429d4de77605d002573123d7ab6f3fc52f865e6', 'av_test_...56qL', '{conversations:read,conversations:write,messages:write,avatars:read,tts:write}', '{}', '{}', NULL, NULL, '2026-12-20 20:37:25.851+00', NULL, NULL, 'github', 'https://example.com/shop/blob/main/.env', 'false', '2026-12-20 20:37:25.522+00'),
('key_01a2952c6a0b739d9120e8e3ea46f0d1', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'inGrace', 'test', 'secret', '2488f0009e11da09667fd26d33310d1811a64cb5e17b17e52ebf680bff097d8d', 'av_test_...tpk5', '{conversations:read,conversations:write,messages:write,avatars:read,tts:write}', '{}', '{}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', '2026-12-20 20:37:25.643+00'),
('key_01a2952c6a4375c5b3ee2d341c49d02a', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'pastGrace', 'test', 'secret', '55c78b593e2508d11894560672a7a1f239d950c13cff80400bb356c52670b7f9', 'av_test_...Rh6k', '{conversations:read,conversations:write,messages:write,avatars:read,tts:write}', '{}', '{}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', '2026-12-20 20:37:25.699+00'),
('key_01a2952c6ff5773db70b5e1fe256cf60', 'acct_01a2952c6fc57345bc188ae2ec98d412', 'A key', 'test', 'secret', '4fec1f8c0eb8e6cbf03eb0732416a8c1b0a7c32f882f43a62b1ab5df7c059cb6', 'av_test_...UqMs', '{conversations:read,conversations:write,messages:write,avatars:read,tts:write}', '{}', '{}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'false', '2026-12-20 20:37:27.157+00');

INSERT INTO audit_events (id, account_id, action, actor_type, actor, address, user_agent, target_id, target_name, details, created_at) VALUES
('evt_01a2952c657c77f086be1f471bc65b56', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'account.created', 'user', 'owner@example.com', '10.248.250.91', 'node', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'owner@example.com', '{}', '2026-12-20 20:37:24.483+00'),
('evt_01a2952c6715726ba4382f6d900defc7', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.created', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c66fb71b78273bb3a31d831d8', E'Zoë''s "production" \\ 鍵 🔑', E'{"kind": "secret", "name": "Zoë''s \\"production\\" \\\\ 鍵 🔑", "scopes": ["conversations:read", "conversations:write", "messages:write", "avatars:read", "tts:write"], "pausedAt": null, "expiresAt": null, "allowedIps": [], "environment": "live", "allowedOrigins": []}', '2026-12-20 20:37:24.891+00'),
('evt_01a2952c677c727ab7f34cffdb8f3897', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.created', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c677071588959021406a17a2f', 'Sandbox', '{"kind": "secret", "name": "Sandbox", "scopes": ["conversations:read", "conversations:write", "messages:write", "avatars:read", "tts:write"], "pausedAt": null, "expiresAt": null, "allowedIps": [], "environment": "test", "allowedOrigins": []}', '2026-12-20 20:37:24.996+00'),
('evt_01a2952c67b271b28c806ef0a7056643', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.created', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c67ad731cb6f84aa544d2fde4', 'Shop', '{"kind": "browser", "name": "Shop", "scopes": ["conversations:read", "conversations:write", "messages:write", "avatars:read", "tts:write"], "pausedAt": null, "expiresAt": null, "allowedIps": [], "environment": "test", "allowedOrigins": ["https://shop.example.com", "https://*.example.org"]}', '2026-12-20 20:37:25.046+00'),
('evt_01a2952c67e7764c866f9768d3d8cda4', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.created', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c67e075fdb67a6b480af1680e', 'Office', '{"kind": "secret", "name": "Office", "scopes": ["avatars:read"], "pausedAt": null, "expiresAt": "2027-01-19T20:37:24.782Z", "allowedIps": ["10.1.0.0/16"], "environment": "test", "allowedOrigins": []}', '2026-12-20 20:37:25.097+00'),
('evt_01a2952c681474799565ba97119ac6e3', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.created', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c680872adb8331446073a5d23', 'Expired', '{"kind": "secret", "name": "Expired", "scopes": ["conversations:read", "conversations:write", "messages:write", "avatars:read", "tts:write"], "pausedAt": null, "expiresAt": "2026-12-20T20:37:28.112Z", "allowedIps": [], "environment": "test", "allowedOrigins": []}', '2026-12-20 20:37:25.141+00'),
('evt_01a2952c68477513a39eba56f494cb97', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.created', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c684377d1bd6e53ed2c44d0e5', 'paused', '{"kind": "secret", "name": "paused", "scopes": ["conversations:read", "conversations:write", "messages:write", "avatars:read", "tts:write"], "pausedAt": null, "expiresAt": null, "allowedIps": [], "environment": "test", "allowedOrigins": []}', '2026-12-20 20:37:25.195+00'),
('evt_01a2952c68957759aea1d9b5bc359db0', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.created', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c68937783aad038f5e41ae15c', 'revoked', '{"kind": "secret", "name": "revoked", "scopes": ["conversations:read", "conversations:write", "messages:write", "avatars:read", "tts:write"], "pausedAt": null, "expiresAt": null, "allowedIps": [], "environment": "test", "allowedOrigins": []}', '2026-12-20 20:37:25.271+00'),
('evt_01a2952c68ca775c8bf13044a955cb78', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.created', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c68c7776b8e8e1a693cf24138', 'inGrace', '{"kind": "secret", "name": "inGrace", "scopes": ["conversations:read", "conversations:write", "messages:write", "avatars:read", "tts:write"], "pausedAt": null, "expiresAt": null, "allowedIps": [], "environment": "test", "allowedOrigins": []}', '2026-12-20 20:37:25.324+00'),
('evt_01a2952c68fc733e90202a2015f6fcbc', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.created', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c68f8721f9e98a50e60cf68b5', 'pastGrace', '{"kind": "secret", "name": "pastGrace", "scopes": ["conversations:read", "conversations:write", "messages:write", "avatars:read", "tts:write"], "pausedAt": null, "expiresAt": null, "allowedIps": [], "environment": "test", "allowedOrigins": []}', '2026-12-20 20:37:25.379+00'),
('evt_01a2952c695d70febe9113f9872efdf6', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.created', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c69567038b7998352f5cfb629', 'found', '{"kind": "secret", "name": "found", "scopes": ["conversations:read", "conversations:write", "messages:write", "avatars:read", "tts:write"], "pausedAt": null, "expiresAt": null, "allowedIps": [], "environment": "test", "allowedOrigins": []}', '2026-12-20 20:37:25.47+00'),
('evt_01a2952c69947239ac04dbaa9fab71e2', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.created', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c699271fd9358b3b8fad11f58', 'scanned', '{"kind": "secret", "name": "scanned", "scopes": ["conversations:read", "conversations:write", "messages:write", "avatars:read", "tts:write"], "pausedAt": null, "expiresAt": null, "allowedIps": [], "environment": "test", "allowedOrigins": []}', '2026-12-20 20:37:25.527+00'),
('evt_01a2952c69d171c487fd048cecfbfc84', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.updated', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c684377d1bd6e53ed2c44d0e5', 'Paused', '{"name": {"to": "Paused", "from": "paused"}}', '2026-12-20 20:37:25.585+00'),
('evt_01a2952c69d273928790179d7070fb03', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.paused', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c684377d1bd6e53ed2c44d0e5', 'Paused', '{}', '2026-12-20 20:37:25.587+00'),
('evt_01a2952c69eb718fa497f23064c1492d', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.revoked', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c68937783aad038f5e41ae15c', 'revoked', '{}', '2026-12-20 20:37:25.612+00'),
('evt_01a2952c6a0d764bb0f298faeb8f043b', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.created', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c6a0b739d9120e8e3ea46f0d1', 'inGrace', '{"kind": "secret", "name": "inGrace", "scopes": ["conversations:read", "conversations:write", "messages:write", "avatars:read", "tts:write"], "pausedAt": null, "expiresAt": null, "allowedIps": [], "environment": "test", "allowedOrigins": []}', '2026-12-20 20:37:25.646+00'),
('evt_01a2952c6a1671bcb3b16d1d9fe526e9', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.rotated', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c68c7776b8e8e1a693cf24138', 'inGrace', '{"sunsetAt": "2026-12-21T20:37:25.647Z", "revokedAt": null, "successorId": "key_01a2952c6a0b739d9120e8e3ea46f0d1"}', '2026-12-20 20:37:25.659+00'),
('evt_01a2952c6a45724e8b4b4821fed889af', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.created', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c6a4375c5b3ee2d341c49d02a', 'pastGrace', '{"kind": "secret", "name": "pastGrace", "scopes": ["conversations:read", "conversations:write", "messages:write", "avatars:read", "tts:write"], "pausedAt": null, "expiresAt": null, "allowedIps": [], "environment": "test", "allowedOrigins": []}', '2026-12-20 20:37:25.701+00'),
('evt_01a2952c6a557111825f4ccb8a2ff220', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.rotated', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c68f8721f9e98a50e60cf68b5', 'pastGrace', '{"sunsetAt": "2026-12-20T20:37:25.707Z", "revokedAt": "2026-12-20T20:37:25.707Z", "successorId": "key_01a2952c6a4375c5b3ee2d341c49d02a"}', '2026-12-20 20:37:25.718+00'),
('evt_01a2952c6a9a724893c5809cbfcfbac3', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.leaked', 'finder', 'Someone who found the key', '10.166.157.175', 'node', 'key_01a2952c69567038b7998352f5cfb629', 'found', '{"url": null}', '2026-12-20 20:37:25.788+00'),
('evt_01a2952c6abb729bb6a697a406d34722', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.updated', 'user', 'owner@example.com', '10.248.250.91', 'node', 'key_01a2952c69567038b7998352f5cfb629', 'found', '{"leakDismissed": {"to": true, "from": false}}', '2026-12-20 20:37:25.82+00'),
('evt_01a2952c6add77cba1e1cbc5567057ae', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key.leaked', 'github', 'GitHub secret scanning', '10.222.71.232', 'node', 'key_01a2952c699271fd9358b3b8fad11f58', 'scanned', '{"url": "https://example.com/shop/blob/main/.env"}', '2026-12-20 20:37:25.856+00'),
('evt_01a2952c6fc7722baf53556d829249a7', 'acct_01a2952c6fc57345bc188ae2ec98d412', 'account.created', 'user', 'signed-out@example.com', '10.78.53.95', 'node', 'acct_01a2952c6fc57345bc188ae2ec98d412', 'signed-out@example.com', '{}', '2026-12-20 20:37:27.112+00'),
('evt_01a2952c6ff7765ca402d659354c3ec4', 'acct_01a2952c6fc57345bc188ae2ec98d412', 'key.created', 'user', 'signed-out@example.com', '10.78.53.95', 'node', 'key_01a2952c6ff5773db70b5e1fe256cf60', 'A key', '{"kind": "secret", "name": "A key", "scopes": ["conversations:read", "conversations:write", "messages:write", "avatars:read", "tts:write"], "pausedAt": null, "expiresAt": null, "allowedIps": [], "environment": "test", "allowedOrigins": []}', '2026-12-20 20:37:27.16+00'),
('evt_01a2952c701d74feb8f9e8c846b1a34e', 'acct_01a2952c6fc57345bc188ae2ec98d412', 'account.signed_out_everywhere', 'user', 'signed-out@example.com', '10.78.53.95', 'node', 'acct_01a2952c6fc57345bc188ae2ec98d412', 'signed-out@example.com', '{}', '2026-12-20 20:37:27.198+00');

INSERT INTO avatars (id, account_id, short_id, name, preset, greeting, system_prompt, provider, model, voice, published, page_environment, password_hash, allowed_origins, access_version, created_at) VALUES
('avt_01a2952c6b1a715b98cddd95e8a2af24', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'Z97aV91s3t8', 'Guide', 'aria-001', 'Grüß dich!', 'Be brief;
be kind.', 'groq', 'small-model', 'rms', 'true', 'live', NULL, '{https://shop.example.com}', '0', '2026-12-20 20:37:25.916+00'),
('avt_01a2952c6c7972eda8cf596e60c746fb', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'OreypsRNLxz', 'Staff', 'aria-001', NULL, NULL, NULL, NULL, NULL, 'true', 'test', 'scrypt$32768$8$3$gtx0gJi6l2Q5ttONgiep+g==$jPomIPRy0mVN0RCTwIhq7ONJRZoW7W24ZF6mqdEgXZ4=', '{}', '0', '2026-12-20 20:37:26.267+00'),
('avt_01a2952c6c8c74e39a2ff134bba7f396', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'GNljStxnjaV', 'Draft', 'aria-001', NULL, NULL, NULL, NULL, NULL, 'false', NULL, NULL, '{}', '0', '2026-12-20 20:37:26.285+00');

INSERT INTO client_tokens (id, hash, account_id, key_id, avatar_id, access_version, environment, scopes, expires_at) VALUES
('ct_01a2952c6ca171dca9206990f3116225', '3f497fea5217954f66035446fde1a008dc0d185ac04395364aa042d91471f721', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c66fb71b78273bb3a31d831d8', 'avt_01a2952c6b1a715b98cddd95e8a2af24', NULL, 'live', '{conversations:read,conversations:write,messages:write,avatars:read,tts:write}', '2026-12-20 21:37:26.305+00'),
('ct_01a2952c6cba72e987ccbf6053cf80a7', '285f9958bd128874a128a704d5fb3c9e00b82b6036158d44e71c1667315d4227', 'acct_01a2952c6573770fbb5d9298ff3afe19', NULL, 'avt_01a2952c6b1a715b98cddd95e8a2af24', '0', 'live', '{conversations:read,conversations:write,messages:write,avatars:read,tts:write}', '2026-12-20 21:37:26.328+00'),
('ct_01a2952c6dd87049982830cf3f6f6236', '66a3f2545762d40b41abd8c66414d723734144e6b2ddee3ea9dbb1b8744aea52', 'acct_01a2952c6573770fbb5d9298ff3afe19', NULL, 'avt_01a2952c6c7972eda8cf596e60c746fb', '0', 'test', '{conversations:read,conversations:write,messages:write,avatars:read,tts:write}', '2026-12-20 21:37:26.615+00');

INSERT INTO conversations (id, "position", account_id, environment, avatar_id, started_by, provider, system_prompt, title, message_count, turn_id, turn_ends_at, ended_at, created_at) VALUES
('02d2aebb-a89f-4f53-8403-de86c8a6be51', 'pos_01a2952c6e86740c84418a77607c1e4e', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'test', 'aria-001', 'key_01a2952c67ad731cb6f84aa544d2fde4', NULL, NULL, E'Hello from browser: it''s 5 € \\ "naïve"
日本語 🙂', '2', NULL, NULL, NULL, '2026-12-20 20:37:26.791+00'),
('086b27b7-1c1f-4c66-958a-6b87d2d2648f', 'pos_01a2952c6ee875998bdccb62d166fd43', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'live', 'avt_01a2952c6b1a715b98cddd95e8a2af24', 'ct_01a2952c6cba72e987ccbf6053cf80a7', NULL, NULL, E'Hello from visitor: it''s 5 € \\ "naïve"
日本語 🙂', '2', NULL, NULL, NULL, '2026-12-20 20:37:26.888+00'),
('85e2758f-0e29-48e3-b8d6-13cdd8b47cea', 'pos_01a2952c6de47059ba83aa7e1e5f6e2b', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'live', 'aria-001', 'key_01a2952c66fb71b78273bb3a31d831d8', 'openai', 'Rhyme.', E'Hello from live: it''s 5 € \\ "naïve"
日本語 🙂', '4', NULL, NULL, NULL, '2026-12-20 20:37:26.63+00'),
('96bc0d9c-1be7-4579-8751-51e07b5041df', 'pos_01a2952c6ea472b9918a68169f6c4412', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'live', 'avt_01a2952c6b1a715b98cddd95e8a2af24', 'ct_01a2952c6ca171dca9206990f3116225', NULL, NULL, E'Hello from clientToken: it''s 5 € \\ "naïve"
日本語 🙂', '2', NULL, NULL, NULL, '2026-12-20 20:37:26.821+00'),
('c4e67761-c446-4ea5-91cf-dc0b1e0c9792', 'pos_01a2952c6e5f715ea7b1a5c5b64879e4', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'test', 'aria-001', 'key_01a2952c677071588959021406a17a2f', NULL, NULL, E'Hello from sandbox: it''s 5 € \\ "naïve"
日本語 🙂', '2', NULL, NULL, NULL, '2026-12-20 20:37:26.752+00'),
('eabbf383-307a-46c9-91d4-0dcd7fd9e44b', 'pos_01a2952c6f1974ea80cf6b107660fb53', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'test', 'avt_01a2952c6c7972eda8cf596e60c746fb', 'ct_01a2952c6dd87049982830cf3f6f6236', NULL, NULL, E'Hello from staffVisitor: it''s 5 € \\ "naïve"
日本語 🙂', '2', NULL, NULL, NULL, '2026-12-20 20:37:26.938+00'),
('efbcc26c-9188-4592-8f4c-1beed8e42aba', 'pos_01a2952c6f40761d82cd85e5ef4a08fe', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'live', 'aria-001', NULL, NULL, NULL, 'Goodbye', '2', NULL, NULL, '2026-12-20 20:37:27.043+00', '2026-12-20 20:37:26.977+00');

INSERT INTO deleted_accounts (uid_hash, signed_out_at) VALUES
('1185f37d33b0f89e331f101a51bb8e51165c7efda15950b86a3ebcbb363f898e', '2026-12-20 20:37:29+00');

INSERT INTO idempotent_calls (account_id, key_hash, request_hash, request_id, finished, content_type, body, expires_at) VALUES
('acct_01a2952c6573770fbb5d9298ff3afe19', '478f40337fe7471087a8b3b7aff7ae2ae1a10d6ba08336a0f89f4a21d84e2fb4', 'd098766c7f6dccae997b566f0b5b0f16867969e6f8c522b74ee7b4258e9c9b9a', 'req_01a2952c6f8f75eaa9f88099f126457e', 'true', NULL, E'\\x7b2264617461223a7b226964223a226d73675f3031613239353263366662323734666239326339313435386461656435303762222c22636f6e766572736174696f6e4964223a2238356532373538662d306532392d343865332d623864362d313363646438623437636561222c22726f6c65223a22617373697374616e74222c22636f6e74656e74223a2252653a204f6e6365222c22637265617465644174223a22323032362d31322d32305432303a33373a32372e3039305a222c2273616e64626f78223a66616c73657d7d', '2026-12-21 20:37:27.093+00');

INSERT INTO key_activity (key_id, last_used_at, last_address, last_origin, last_user_agent, seen_in_browser_at, used_scopes) VALUES
('key_01a2952c66fb71b78273bb3a31d831d8', '2026-12-20 20:37:27.055+00', '10.75.200.113', NULL, 'node', NULL, '{conversations:write,messages:write}'),
('key_01a2952c677071588959021406a17a2f', '2026-12-20 20:37:26.76+00', '10.234.227.32', NULL, 'node', '2026-12-20 20:37:25.892+00', '{conversations:write,messages:write}'),
('key_01a2952c67ad731cb6f84aa544d2fde4', '2026-12-20 20:37:26.799+00', '10.136.248.178', 'https://shop.example.com', 'node', NULL, '{conversations:write,messages:write}'),
('key_01a2952c67e075fdb67a6b480af1680e', '2026-12-20 20:37:25.883+00', '10.1.2.3', NULL, 'node', NULL, '{}'),
('key_01a2952c684377d1bd6e53ed2c44d0e5', '2026-12-20 20:37:25.23+00', '10.18.208.254', NULL, 'node', NULL, '{}'),
('key_01a2952c68937783aad038f5e41ae15c', '2026-12-20 20:37:25.29+00', '10.160.130.205', NULL, 'node', NULL, '{}'),
('key_01a2952c68c7776b8e8e1a693cf24138', '2026-12-20 20:37:25.342+00', '10.78.89.84', NULL, 'node', NULL, '{}'),
('key_01a2952c68f8721f9e98a50e60cf68b5', '2026-12-20 20:37:25.394+00', '10.98.161.100', NULL, 'node', NULL, '{}'),
('key_01a2952c69567038b7998352f5cfb629', '2026-12-20 20:37:25.505+00', '10.150.60.61', NULL, 'node', NULL, '{}'),
('key_01a2952c699271fd9358b3b8fad11f58', '2026-12-20 20:37:25.548+00', '10.190.114.190', NULL, 'node', NULL, '{}');

INSERT INTO messages (conversation_id, "position", id, role, content, created_at) VALUES
('02d2aebb-a89f-4f53-8403-de86c8a6be51', '0', 'msg_01a2952c6e96718ab43ed1f1ca70c86a', 'user', E'Hello from browser: it''s 5 € \\ "naïve"
日本語 🙂', '2026-12-20 20:37:26.804+00'),
('02d2aebb-a89f-4f53-8403-de86c8a6be51', '1', 'msg_01a2952c6e9777df85a9ab00e7c2feca', 'assistant', E'This is a sandbox reply from Aria, so no AI model was called. You said: "Hello from browser: it''s 5 € \\ "naïve"
日本語 🙂"', '2026-12-20 20:37:26.807+00'),
('086b27b7-1c1f-4c66-958a-6b87d2d2648f', '0', 'msg_01a2952c6f0b73af9878a645ec3f23d7', 'user', E'Hello from visitor: it''s 5 € \\ "naïve"
日本語 🙂', '2026-12-20 20:37:26.906+00'),
('086b27b7-1c1f-4c66-958a-6b87d2d2648f', '1', 'msg_01a2952c6f0d71ab876d043c781e023d', 'assistant', E'Re: Hello from visitor: it''s 5 € \\ "naïve"
日本語 🙂', '2026-12-20 20:37:26.925+00'),
('85e2758f-0e29-48e3-b8d6-13cdd8b47cea', '0', 'msg_01a2952c6e5174598341252c611d83fc', 'user', E'Hello from live: it''s 5 € \\ "naïve"
日本語 🙂', '2026-12-20 20:37:26.699+00'),
('85e2758f-0e29-48e3-b8d6-13cdd8b47cea', '1', 'msg_01a2952c6e53718fa9cc19dcab4079d8', 'assistant', E'Re: Hello from live: it''s 5 € \\ "naïve"
日本語 🙂', '2026-12-20 20:37:26.739+00'),
('85e2758f-0e29-48e3-b8d6-13cdd8b47cea', '2', 'msg_01a2952c6fb1762eb11010e0cbfae89b', 'user', 'Once', '2026-12-20 20:37:27.07+00'),
('85e2758f-0e29-48e3-b8d6-13cdd8b47cea', '3', 'msg_01a2952c6fb274fb92c91458daed507b', 'assistant', 'Re: Once', '2026-12-20 20:37:27.09+00'),
('96bc0d9c-1be7-4579-8751-51e07b5041df', '0', 'msg_01a2952c6ed1708b8ccb052fea20aa2e', 'user', E'Hello from clientToken: it''s 5 € \\ "naïve"
日本語 🙂', '2026-12-20 20:37:26.848+00'),
('96bc0d9c-1be7-4579-8751-51e07b5041df', '1', 'msg_01a2952c6ed4705dbf3d6c54ca278e58', 'assistant', E'Re: Hello from clientToken: it''s 5 € \\ "naïve"
日本語 🙂', '2026-12-20 20:37:26.868+00'),
('c4e67761-c446-4ea5-91cf-dc0b1e0c9792', '0', 'msg_01a2952c6e757108987507896c041201', 'user', E'Hello from sandbox: it''s 5 € \\ "naïve"
日本語 🙂', '2026-12-20 20:37:26.771+00'),
('c4e67761-c446-4ea5-91cf-dc0b1e0c9792', '1', 'msg_01a2952c6e7676bebc5cecca38664823', 'assistant', E'This is a sandbox reply from Aria, so no AI model was called. You said: "Hello from sandbox: it''s 5 € \\ "naïve"
日本語 🙂"', '2026-12-20 20:37:26.774+00'),
('eabbf383-307a-46c9-91d4-0dcd7fd9e44b', '0', 'msg_01a2952c6f2f76cc9b5f408482e1177c', 'user', E'Hello from staffVisitor: it''s 5 € \\ "naïve"
日本語 🙂', '2026-12-20 20:37:26.956+00'),
('eabbf383-307a-46c9-91d4-0dcd7fd9e44b', '1', 'msg_01a2952c6f33735ab564bf37dc74fd16', 'assistant', E'This is a sandbox reply from Staff, so no AI model was called. You said: "Hello from staffVisitor: it''s 5 € \\ "naïve"
日本語 🙂"', '2026-12-20 20:37:26.964+00'),
('efbcc26c-9188-4592-8f4c-1beed8e42aba', '0', 'msg_01a2952c6f70758ca8967777bffeb69c', 'user', 'Goodbye', '2026-12-20 20:37:26.999+00'),
('efbcc26c-9188-4592-8f4c-1beed8e42aba', '1', 'msg_01a2952c6f7270f4b7987f258750aa45', 'assistant', 'Re: Goodbye', '2026-12-20 20:37:27.026+00');

INSERT INTO quota_usage (account_id, month, used) VALUES
('acct_01a2952c6573770fbb5d9298ff3afe19', '2026-12', '5');

INSERT INTO request_logs (id, account_id, key_id, endpoint, status, error_code, reason, address, origin, user_agent, duration_ms, created_at) VALUES
('req_01a2952c686e71fd9c1810b5ba2abc41', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c684377d1bd6e53ed2c44d0e5', 'GET /v1/me', '200', NULL, NULL, '10.18.208.254', NULL, 'node', '14', '2026-12-20 20:37:25.23+00'),
('req_01a2952c68aa76c9a7ba617efab800f1', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c68937783aad038f5e41ae15c', 'GET /v1/me', '200', NULL, NULL, '10.160.130.205', NULL, 'node', '3', '2026-12-20 20:37:25.29+00'),
('req_01a2952c68de72fdb1f57a6f4c2c7751', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c68c7776b8e8e1a693cf24138', 'GET /v1/me', '200', NULL, NULL, '10.78.89.84', NULL, 'node', '3', '2026-12-20 20:37:25.342+00'),
('req_01a2952c69127200af8d3e26e4943366', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c68f8721f9e98a50e60cf68b5', 'GET /v1/me', '200', NULL, NULL, '10.98.161.100', NULL, 'node', '2', '2026-12-20 20:37:25.394+00'),
('req_01a2952c698170ad88383ed3772587f2', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c69567038b7998352f5cfb629', 'GET /v1/me', '200', NULL, NULL, '10.150.60.61', NULL, 'node', '2', '2026-12-20 20:37:25.505+00'),
('req_01a2952c69ac76e891c97797ec0b2c0a', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c699271fd9358b3b8fad11f58', 'GET /v1/me', '200', NULL, NULL, '10.190.114.190', NULL, 'node', '2', '2026-12-20 20:37:25.548+00'),
('req_01a2952c6aec72be9a71a078d50ce09b', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c68937783aad038f5e41ae15c', 'GET /v1/me', '401', 'INVALID_API_KEY', 'The key was revoked at 2026-12-20T20:37:25.607Z.', '10.160.130.205', NULL, 'node', '3', '2026-12-20 20:37:25.868+00'),
('req_01a2952c6afb74e89e4e2166909c306b', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c67e075fdb67a6b480af1680e', 'GET /v1/conversations', '403', 'INSUFFICIENT_SCOPE', 'This credential lacks the scope conversations:read.', '10.1.2.3', NULL, 'node', '3', '2026-12-20 20:37:25.883+00'),
('req_01a2952c6b04736f86c999cc8bb68aed', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c677071588959021406a17a2f', 'GET /v1/me', '200', NULL, NULL, '10.234.227.32', 'https://shop.example.com', 'node', '2', '2026-12-20 20:37:25.892+00'),
('req_01a2952c6c9c717e9b0af48211afacb2', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c66fb71b78273bb3a31d831d8', 'POST /v1/client-tokens', '201', NULL, NULL, '10.75.200.113', NULL, 'node', '10', '2026-12-20 20:37:26.3+00'),
('req_01a2952c6de2764f947892515bac74fc', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c66fb71b78273bb3a31d831d8', 'POST /v1/conversations', '201', NULL, NULL, '10.75.200.113', NULL, 'node', '8', '2026-12-20 20:37:26.626+00'),
('req_01a2952c6e19718ab486567a6e775940', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c66fb71b78273bb3a31d831d8', 'POST /v1/conversations/{id}/messages', '201', NULL, NULL, '10.75.200.113', NULL, 'node', '63', '2026-12-20 20:37:26.681+00'),
('req_01a2952c6e5d705ea0fa76a946588a07', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c677071588959021406a17a2f', 'POST /v1/conversations', '201', NULL, NULL, '10.234.227.32', NULL, 'node', '5', '2026-12-20 20:37:26.749+00'),
('req_01a2952c6e6873d3b07bbe8ffcc9907a', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c677071588959021406a17a2f', 'POST /v1/conversations/{id}/messages', '201', NULL, NULL, '10.234.227.32', NULL, 'node', '16', '2026-12-20 20:37:26.76+00'),
('req_01a2952c6e8471a9a94b67cc25e54f5d', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c67ad731cb6f84aa544d2fde4', 'POST /v1/conversations', '201', NULL, NULL, '10.136.248.178', 'https://shop.example.com', 'node', '5', '2026-12-20 20:37:26.788+00'),
('req_01a2952c6e8f738d9d4aea009b1ec044', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c67ad731cb6f84aa544d2fde4', 'POST /v1/conversations/{id}/messages', '201', NULL, NULL, '10.136.248.178', 'https://shop.example.com', 'node', '10', '2026-12-20 20:37:26.799+00'),
('req_01a2952c6e9e708da4e8161d581c0ab6', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c66fb71b78273bb3a31d831d8', 'POST /v1/conversations', '201', NULL, NULL, '10.39.249.4', NULL, 'node', '10', '2026-12-20 20:37:26.814+00'),
('req_01a2952c6eb075e387d4b371ea374f23', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c66fb71b78273bb3a31d831d8', 'POST /v1/conversations/{id}/messages', '201', NULL, NULL, '10.39.249.4', NULL, 'node', '39', '2026-12-20 20:37:26.832+00'),
('req_01a2952c6f8f75eaa9f88099f126457e', 'acct_01a2952c6573770fbb5d9298ff3afe19', 'key_01a2952c66fb71b78273bb3a31d831d8', 'POST /v1/conversations/{id}/messages', '201', NULL, NULL, '10.75.200.113', NULL, 'node', '40', '2026-12-20 20:37:27.055+00');

INSERT INTO usage_batches (id) VALUES
('batch_01a2952c687d72a8a74404be58d8beaa'),
('batch_01a2952c6ca677a9b027be692aabb801');

INSERT INTO usage_counts (key_id, hour, endpoint, status, count) VALUES
('key_01a2952c66fb71b78273bb3a31d831d8', '2026-12-20 20:00:00+00', 'POST /v1/client-tokens', '201', '1'),
('key_01a2952c66fb71b78273bb3a31d831d8', '2026-12-20 20:00:00+00', 'POST /v1/conversations', '201', '2'),
('key_01a2952c66fb71b78273bb3a31d831d8', '2026-12-20 20:00:00+00', 'POST /v1/conversations/{id}/messages', '201', '3'),
('key_01a2952c677071588959021406a17a2f', '2026-12-20 20:00:00+00', 'GET /v1/me', '200', '1'),
('key_01a2952c677071588959021406a17a2f', '2026-12-20 20:00:00+00', 'POST /v1/conversations', '201', '1'),
('key_01a2952c677071588959021406a17a2f', '2026-12-20 20:00:00+00', 'POST /v1/conversations/{id}/messages', '201', '1'),
('key_01a2952c67ad731cb6f84aa544d2fde4', '2026-12-20 20:00:00+00', 'POST /v1/conversations', '201', '1'),
('key_01a2952c67ad731cb6f84aa544d2fde4', '2026-12-20 20:00:00+00', 'POST /v1/conversations/{id}/messages', '201', '1'),
('key_01a2952c67e075fdb67a6b480af1680e', '2026-12-20 20:00:00+00', 'GET /v1/conversations', '403', '1'),
('key_01a2952c684377d1bd6e53ed2c44d0e5', '2026-12-20 20:00:00+00', 'GET /v1/me', '200', '1'),
('key_01a2952c68937783aad038f5e41ae15c', '2026-12-20 20:00:00+00', 'GET /v1/me', '200', '1'),
('key_01a2952c68937783aad038f5e41ae15c', '2026-12-20 20:00:00+00', 'GET /v1/me', '401', '1'),
('key_01a2952c68c7776b8e8e1a693cf24138', '2026-12-20 20:00:00+00', 'GET /v1/me', '200', '1'),
('key_01a2952c68f8721f9e98a50e60cf68b5', '2026-12-20 20:00:00+00', 'GET /v1/me', '200', '1'),
('key_01a2952c69567038b7998352f5cfb629', '2026-12-20 20:00:00+00', 'GET /v1/me', '200', '1'),
('key_01a2952c699271fd9358b3b8fad11f58', '2026-12-20 20:00:00+00', 'GET /v1/me', '200', '1');
